package whatif

import (
	"fmt"
	"strings"

	"fairmile/internal/model"
)

// Profit is what a scenario would do to the week's profit: its revenue, less its goods, less its cost to serve.
type Profit struct {
	RevenueChange     model.Amount     `json:"revenue_change,omitempty" doc:"The revenue won less the revenue lost."`
	CostOfGoodsChange model.Amount     `json:"cost_of_goods_change,omitempty" doc:"As far as it is known or stated. Absent if it is neither."`
	ProfitChange      model.Amount     `json:"profit_change,omitempty" doc:"The change in revenue, less those in goods and in cost. Absent if a stop that is won or lost has no revenue."`
	MarginKind        model.MarginKind `json:"margin_kind,omitempty" enum:"after_goods,stated_goods,before_some_goods,before_goods" doc:"What profit_change knows of the goods. Absent if nobody is won or lost."`
}

// ProfitLabel is what a heading calls a change in profit that knows so much of the goods.
func ProfitLabel(kind model.MarginKind) string {
	switch kind {
	case model.StatedGoods:
		return "Estimated profit"
	case model.BeforeSomeGoods:
		return "Profit before some goods"
	case model.BeforeGoods:
		return "Profit before goods"
	}
	return "Profit"
}

// CommonKind returns the kind of margin that a heading over several may claim. An empty kind has no margin, and doesn't count.
func CommonKind[T any](items []T, kindOf func(T) model.MarginKind) model.MarginKind {
	var common model.MarginKind
	for _, item := range items {
		switch kind := kindOf(item); {
		case kind == "" || kind == common:
		case common == "":
			common = kind
		case kind.CountsAllGoods() && common.CountsAllGoods():
			common = model.StatedGoods
		default:
			common = model.BeforeSomeGoods
		}
	}
	return common
}

// Verdict says in a sentence what the scenario would do to the week's profit. It is empty if that is unknown.
func (o Outcome) Verdict(format func(model.Amount) string) string {
	if o.ProfitChange == "" {
		return ""
	}
	subject := "The week's " + strings.ToLower(ProfitLabel(o.MarginKind))
	size, falls := strings.CutPrefix(string(o.ProfitChange), "-")
	switch {
	case strings.Trim(size, "0.") == "":
		return subject + " would stay the same."
	case falls:
		return fmt.Sprintf("%s would fall by %s %s.", subject, format(model.Amount(size)), o.Currency)
	}
	return fmt.Sprintf("%s would rise by %s %s.", subject, format(model.Amount(size)), o.Currency)
}

// sales are what some stops earn.
type sales struct {
	// earnings are those of the stops that have a revenue. Their cost is left at 0, since a what-if has several.
	earnings model.Earnings
	stops    int
}

func (s sales) plus(other sales) sales {
	return sales{earnings: s.earnings.Plus(other.earnings), stops: s.stops + other.stops}
}

// lost returns the sales as a fall in revenue and goods.
func (s sales) lost() sales {
	s.earnings.Revenue = -s.earnings.Revenue
	s.earnings.Goods = -s.earnings.Goods
	return s
}

func (s sales) stopsWithoutRevenue() int { return s.stops - s.earnings.Drops }

// known reports whether every stop has a revenue. Only then do the sales have a margin.
func (s sales) known() bool { return s.stopsWithoutRevenue() == 0 }

func (s sales) marginAt(cost model.Money) model.Money { return s.earnings.AtCost(cost).Margin() }

// salesOf returns what one stop earns.
func (d *draftWeek) salesOf(stop model.Stop) (sales, error) {
	earnings, err := stop.Earnings(0, d.run.Money(), d.grossMargin)
	return sales{earnings: earnings, stops: 1}, err
}

// profitOf sets the sales that a scenario wins and loses against the change in the week's cost.
func profitOf(added []Added, removals []removal, costChange model.Money, currency model.Currency) Profit {
	var change sales
	for _, prospect := range added {
		change = change.plus(prospect.sales)
	}
	for _, r := range removals {
		change = change.plus(r.sales.lost())
	}
	if !change.known() {
		return Profit{}
	}
	profit := Profit{ProfitChange: currency.Format(change.marginAt(costChange))}
	if change.stops > 0 {
		goods := currency.GoodsFigures(change.earnings)
		profit.RevenueChange = currency.Format(change.earnings.Revenue)
		profit.CostOfGoodsChange = goods.CostOfGoods
		profit.MarginKind = goods.MarginKind
	}
	return profit
}

// salesGaps sorts those who are won or lost by what their sales leave out or assume.
type salesGaps struct {
	withoutRevenue, withoutGoods, withStatedGoods []string
	stated                                        model.GrossMargin
}

func (g *salesGaps) add(name string, s sales) {
	switch {
	case !s.known():
		g.withoutRevenue = append(g.withoutRevenue, someDeliveries(s.stopsWithoutRevenue(), s.stops, name))
	case s.earnings.DropsWithoutGoods() > 0:
		g.withoutGoods = append(g.withoutGoods, someDeliveries(s.earnings.DropsWithoutGoods(), s.stops, name))
	case s.earnings.StatedDrops > 0:
		g.withStatedGoods = append(g.withStatedGoods, someDeliveries(s.earnings.StatedDrops, s.stops, name))
		g.stated = s.earnings.Stated
	}
}

func someDeliveries(some, all int, name string) string {
	if some == all {
		return name
	}
	return fmt.Sprintf("%d of the %d deliveries to %s", some, all, name)
}

// notes describes the gaps. withoutGoods says what follows from missing goods, which differs between winning and losing.
func (g *salesGaps) notes(withoutGoods string) (notes []string) {
	if len(g.withoutRevenue) > 0 {
		notes = append(notes, fmt.Sprintf("The revenue is missing for %s, so the effect on profit is unknown.", model.Few(g.withoutRevenue)))
	}
	if len(g.withoutGoods) > 0 {
		notes = append(notes, fmt.Sprintf("The cost of goods is missing for %s, %s", model.Few(g.withoutGoods), withoutGoods))
	}
	if len(g.withStatedGoods) > 0 {
		notes = append(notes, fmt.Sprintf("The profit is an estimate: a stated gross margin of %s%% stands in for the cost of goods of %s.",
			g.stated.Number(), model.Few(g.withStatedGoods)))
	}
	return notes
}

// wonSalesNotes say what the margins of some prospects leave out or assume.
func wonSalesNotes(prospects []Added) []string {
	var gaps salesGaps
	for _, prospect := range prospects {
		gaps.add(quoted(prospect.Location, prospect.Name), prospect.sales)
	}
	return gaps.notes("so the goods count as free and the real profit is lower. Give a cost of goods or a gross profit, or state a gross margin.")
}

// lostSalesNotes say what the profit that is lost with some customers leaves out or assumes.
func lostSalesNotes(removals []removal) []string {
	var gaps salesGaps
	for _, r := range removals {
		gaps.add(quoted(r.id, r.name), r.sales)
	}
	return gaps.notes("so all of that revenue counts as profit lost and the real loss is smaller. State a gross margin to estimate it.")
}
