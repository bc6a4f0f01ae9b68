package report

import (
	"context"
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// WeekStatus is how far a week's figures can be relied on.
type WeekStatus string

// The statuses of a week.
const (
	// Closed weeks are of record, and Open ones may still be corrected.
	Closed WeekStatus = "closed"
	Open   WeekStatus = "open"
	// Incomplete weeks leave out drops whose route couldn't be computed.
	Incomplete WeekStatus = "incomplete"
	// Missing weeks have no finished run, or were withdrawn.
	Missing WeekStatus = "missing"
)

// WeekSource is the run behind a week's figures.
type WeekSource struct {
	Week   model.Week  `json:"week"`
	Status WeekStatus  `json:"status" enum:"closed,open,incomplete,missing"`
	Run    int64       `json:"run,omitempty"`
	Basis  model.Basis `json:"basis,omitempty"`
	Digest string      `json:"digest,omitempty"`
	model.Freshness
	model.PlanMark
}

// WeekFigures is a customer's figures in one week.
type WeekFigures struct {
	WeekSource
	Figures
	UnallocatedDrops int `json:"unallocated_drops" doc:"Drops that the figures leave out."`
}

// servedWeek is how the customer was served in one run.
type servedWeek struct {
	run store.Standing
	// routes are the allocated routes with a stop of the customer's.
	routes []*store.Record
	drops  []drop
	tally  store.Tally
	// unallocated counts the customer's stops on routes that failed.
	unallocated int
	rangeEnds
}

// drop is one of the customer's stops.
type drop struct {
	model.Stop
	route *store.Record
	tally store.Tally
}

func (b *builder) isOwn(stop model.Stop) bool { return stop.Customer == b.Customer }

func (b *builder) loadWeeks(ctx context.Context) error {
	b.weeks = make([]servedWeek, len(b.runs))
	err := b.each(ctx, len(b.runs), func(ctx context.Context, i int) (err error) {
		b.weeks[i], err = b.loadWeek(ctx, b.runs[i])
		return err
	})
	if err != nil {
		return err
	}
	b.total = tallyOfWeeks(b.weeks)
	unallocated := 0
	for _, week := range b.weeks {
		unallocated += week.unallocated
	}
	switch {
	case b.total.Drops > 0:
		return b.nameLocations(ctx)
	case unallocated > 0:
		return model.Errorf(model.ErrConflict,
			"every route that served %q in %s failed, so it has no cost; %s", b.whole.Label(), b.period.InWords(), seeWhyRoutesFailed)
	}
	return model.Errorf(model.ErrNotFound, "%q wasn't served in any computed week of %s", b.whole.Label(), b.period.InWords())
}

func (b *builder) loadWeek(ctx context.Context, run store.Standing) (servedWeek, error) {
	week := servedWeek{run: run}
	records, err := b.store.RecordsOf(ctx, run.ID, store.Subject{Customer: b.Customer})
	if err != nil {
		return week, err
	}
	for _, record := range records {
		if record.Failure == "" {
			week.routes = append(week.routes, record)
		}
		for i, stop := range record.Route.Stops {
			switch {
			case !b.isOwn(stop):
			case record.Failure != "":
				week.unallocated++
			default:
				tally, err := b.tallyOf(record, i)
				if err != nil {
					return week, err
				}
				week.drops = append(week.drops, drop{Stop: stop, route: record, tally: tally})
				week.tally.Add(tally)
			}
		}
	}
	if !b.ForCustomer {
		week.rangeEnds, err = b.rangeEndsOf(ctx, week)
	}
	return week, err
}

// tallyOf counts one stop as store.Accounts does. The customer's edition never learns of revenue.
func (b *builder) tallyOf(record *store.Record, i int) (t store.Tally, err error) {
	stop := record.Route.Stops[i]
	a := record.Split.Allocations[i]
	t = store.Tally{
		Drops:      1,
		Components: a.Components,
		Low:        a.Low,
		High:       a.High,
		Estimate:   record.Split.Estimate,
		Metres:     int64(math.RoundToEven(a.Share * record.Split.DrivenKm * 1000)),
	}
	if record.Route.Planned {
		t.PlannedDrops = 1
	}
	if stop.Quantity.Valid {
		t.Quantity = stop.Quantity.Decimal
		t.QuantityDrops = 1
		t.QuantityCost = a.Total()
	}
	if factor := record.Card.CO2ePerKm; factor.Valid {
		t.CO2eGrams = factor.Decimal.Mul(decimal.NewFromInt(t.Metres))
		t.CO2eDrops = 1
	}
	if stop.Revenue.Valid && !b.ForCustomer {
		t.RevenueDrops = 1
		t.Earnings, err = stop.Earnings(a.Total(), b.currency, b.GrossMargin)
	}
	return t, err
}

func tallyOfWeeks(weeks []servedWeek) (sum store.Tally) {
	for _, week := range weeks {
		sum.Add(week.tally)
	}
	return sum
}

func (b *builder) weekFigures() []WeekFigures {
	var weeks []WeekFigures
	for _, source := range b.sources(func(i int) bool { return b.weeks[i].unallocated > 0 }) {
		weeks = append(weeks, WeekFigures{WeekSource: source, Figures: figuresOf(store.Tally{}, b.currency)})
	}
	for _, served := range b.weeks {
		week := &weeks[b.offset(served.run.Week)]
		week.Figures = figuresOf(served.tally, b.currency)
		week.PlanMark = week.Mark() // Other customers' routes don't count.
		week.UnservedOrders = b.unserved[served.run.ID]
		week.UnallocatedDrops = served.unallocated
	}
	return weeks
}

// completeWeeks lists the weeks in which the customer was served and every drop has a cost.
func (b *builder) completeWeeks() []servedWeek {
	return slices.DeleteFunc(slices.Clone(b.weeks), func(w servedWeek) bool { return len(w.drops) == 0 || w.unallocated > 0 })
}

// latestWeek is the last of the complete weeks, if there is one.
func (b *builder) latestWeek() (servedWeek, bool) {
	weeks := b.completeWeeks()
	if len(weeks) == 0 {
		return servedWeek{}, false
	}
	return weeks[len(weeks)-1], true
}
