package store

import (
	"cmp"
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// WithGrossMargin returns a reader whose margins take a stated gross margin for the stops that have no goods.
// Zero keeps the one that s has.
func (s *Reader) WithGrossMargin(stated model.GrossMargin) *Reader {
	reader := *s
	reader.grossMargin = stated.Or(s.grossMargin)
	return &reader
}

// GrossMargin is the stated gross margin by which the reader works, or zero.
func (s *Reader) GrossMargin() model.GrossMargin { return s.grossMargin }

// goodsFraction is the argument @goods_fraction. It is null unless a gross margin is stated.
func (s *Reader) goodsFraction() *string {
	if s.grossMargin == 0 {
		return nil
	}
	return new(s.grossMargin.GoodsFraction().String())
}

// minorRevenue and minorGoods are those of a stop in a currency with @decimals, as [model.Stop.Earnings] rounds them.
// Its goods are those of its file or else, given a @goods_fraction, that part of its revenue.
const (
	minorRevenue = `round(revenue * (SELECT power(10::numeric, @decimals::int)))`
	minorGoods   = `round(coalesce(goods * (SELECT power(10::numeric, @decimals::int)), ` + minorRevenue + ` * @goods_fraction::numeric))`
)

// earningsSums are the columns that [earningsTargets] scans. They read the revenue, goods and amount of a stop s.
const earningsSums = `
	coalesce(sum(` + minorRevenue + `), 0)::bigint AS revenue,
	coalesce(sum(` + minorGoods + `) FILTER (WHERE revenue IS NOT NULL), 0)::bigint AS goods,
	coalesce(sum(s.amount) FILTER (WHERE revenue IS NOT NULL), 0)::bigint AS revenue_cost,
	count(revenue) AS revenue_drops, count(revenue + goods) AS filed_drops`

// earningsTargets lists where the columns of earningsSums go. Pass the result through [Reader.countStated].
func earningsTargets(e *model.Earnings) []any {
	return []any{(*int64)(&e.Revenue), (*int64)(&e.Goods), (*int64)(&e.Cost), &e.Drops, &e.FiledDrops}
}

// countStated notes that the drops without goods of their own have got them from the stated gross margin, if there is one.
func (s *Reader) countStated(e model.Earnings) model.Earnings {
	if s.grossMargin != 0 && e.Drops > e.FiledDrops {
		e.StatedDrops = e.Drops - e.FiledDrops
		e.Stated = s.grossMargin
	}
	return e
}

// scanAllocation reads an allocation, and works out its margin.
func (s *Reader) scanAllocation(row pgx.CollectableRow) (Allocation, error) {
	scanned, err := pgx.RowToStructByNameLax[struct {
		Allocation
		FiledRevenue, FiledGoods  decimal.NullDecimal
		MinorAmount               int64
		Decimals                  int32
		WindowOpens, WindowCloses *float64
		Unitless                  bool
	}](row)
	a := scanned.Allocation
	a.WindowEnds = stopDemands{opens: scanned.WindowOpens, closes: scanned.WindowCloses}.window().Ends(scanned.Unitless)
	if err != nil || !scanned.FiledRevenue.Valid {
		return a, err
	}
	currency := model.Currency{Code: a.Currency, Decimals: scanned.Decimals}
	stop := model.Stop{Revenue: scanned.FiledRevenue, Goods: scanned.FiledGoods}
	a.Earnings, err = stop.Earnings(model.Money(scanned.MinorAmount), currency, s.grossMargin)
	a.Margin = new(currency.Format(a.Earnings.Margin()))
	a.GoodsFigures = currency.GoodsFigures(a.Earnings)
	return a, err
}

// TotalEarnings sums the earnings of those allocations that have a revenue.
func TotalEarnings(stops []Allocation) model.Earnings {
	var total model.Earnings
	for _, stop := range stops {
		total = total.Plus(stop.Earnings)
	}
	return total
}

// addStatedGoods gives a subject's weeks the goods of those stops that have none of their own.
// The totals can't hold them, since they depend on the gross margin and are rounded stop by stop.
func (s *Reader) addStatedGoods(ctx context.Context, own subjectStops, weeks []HistoryWeek) error {
	if s.grossMargin == 0 {
		return nil
	}
	lacking := map[int64]*HistoryWeek{}
	var runs []int64
	for i, week := range weeks {
		if week.Earnings.DropsWithoutGoods() > 0 {
			lacking[week.Run] = &weeks[i]
			runs = append(runs, week.Run)
		}
	}
	if len(runs) == 0 {
		return nil
	}

	var run int64
	var stop model.Stop
	var failure error
	err := each(ctx, s, []any{&run, &stop.Revenue}, func() {
		week := lacking[run]
		stated, err := stop.Earnings(0, week.currency, s.grossMargin)
		week.Earnings.Goods += stated.Goods
		failure = cmp.Or(failure, err)
	}, `
		SELECT run_id, revenue
		FROM stops s CROSS JOIN LATERAL (SELECT run_id FROM run_routes WHERE route_id = s.route_id OFFSET 0) rr
		WHERE `+own.condition()+` AND goods IS NULL AND run_id = ANY(@runs)`, pgx.NamedArgs{"subject": own.ids(), "runs": runs})
	for _, week := range lacking {
		week.setEarnings(s.countStated(week.Earnings))
	}
	return cmp.Or(err, failure)
}
