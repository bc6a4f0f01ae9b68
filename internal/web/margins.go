package web

import (
	"cmp"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// marginView is the margin of a page's deliveries, for the templates "margin" and "goods".
type marginView struct {
	// Revenue is empty unless every delivery has one, and so are the other figures.
	Revenue, Goods, Margin model.Amount
	Label, Percent         string
	GoodsLabel             string
	// Caveat says what the margin leaves out or assumes, or why there is none.
	Caveat string
	// Form is nil where a stated gross margin would change nothing.
	Form *grossMarginForm
}

type grossMarginForm struct {
	Field field
	// Next is the page to come back to.
	Next string
}

// newMarginView describes the earnings of some deliveries, of which some may have no revenue.
func newMarginView(r *request, e model.Earnings, deliveries int, currency model.Currency) marginView {
	if e.Drops == 0 {
		return marginView{}
	}
	v := marginView{Caveat: e.Caveat()}
	if e.Kind() != model.AfterGoods {
		v.Form = newGrossMarginForm(r)
	}
	if e.Drops < deliveries {
		v.Caveat = fmt.Sprintf("The revenue is missing for %s of the %s deliveries, so there is no margin for them all. %s",
			count(deliveries-e.Drops), count(deliveries), v.Caveat)
		return v
	}
	v.Revenue = currency.Format(e.Revenue)
	v.Goods = currency.GoodsFigures(e).CostOfGoods
	v.GoodsLabel = goodsLabel(e.Kind())
	v.Margin = currency.Format(e.Margin())
	v.Label = e.Kind().Label()
	// A percentage before goods would be taken for the real one.
	if fraction, ok := e.MarginFraction(); ok && e.Kind().CountsAllGoods() {
		v.Percent = percent(fraction)
	}
	return v
}

// marginOfStops describes the margin of some allocations together.
func marginOfStops(r *request, stops []store.Allocation, currency model.Currency) marginView {
	return newMarginView(r, store.TotalEarnings(stops), len(stops), currency)
}

func newGrossMarginForm(r *request) *grossMarginForm {
	form := &grossMarginForm{Field: field{Name: "gross_margin", Label: "Gross margin, %", Kind: "number"}, Next: "/"}
	if stated := r.uses.Store.GrossMargin(); stated != 0 {
		form.Field.Value = stated.Number()
	}
	form.Field.Value = cmp.Or(r.URL.Query().Get("gross_margin"), form.Field.Value)
	if r.onlyReads() {
		form.Next = r.currentURL()
	}
	return form
}

func goodsLabel(kind model.MarginKind) string {
	switch kind {
	case model.StatedGoods:
		return "Estimated goods"
	case model.BeforeSomeGoods:
		return "Known goods"
	}
	return "Cost of goods"
}

// marginColumns are a table's columns of revenue, goods and margin. If all its margins are of one kind, the heading
// names that kind. Otherwise each row says which it has.
type marginColumns struct {
	kind  model.MarginKind
	mixed bool
}

func marginColumnsOf[T any](items []T, kindOf func(T) model.MarginKind) marginColumns {
	var kinds []model.MarginKind
	for _, item := range items {
		if kind := kindOf(item); kind != "" && !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	if len(kinds) == 1 {
		return marginColumns{kind: kinds[0]}
	}
	return marginColumns{kind: model.AfterGoods, mixed: true}
}

func (m marginColumns) cells(revenue, margin *model.Amount, goods model.GoodsFigures) row {
	var cost, remark cell
	if goods.CostOfGoods != "" {
		cost = amount(goods.CostOfGoods)
	}
	if m.mixed {
		remark = goodsRemarks[goods.MarginKind]
	}
	return row{
		{"Revenue", balance(revenue)},
		{goodsLabel(m.kind), cost},
		{m.kind.Label(), balance(margin)},
		{"Margin is", remark},
	}
}

var goodsRemarks = map[model.MarginKind]cell{
	model.StatedGoods:     prose("estimated"),
	model.BeforeSomeGoods: alertProse("before some goods"),
	model.BeforeGoods:     alertProse("before goods"),
}

// isMarginLabel reports whether a heading is that of a column of margins.
func isMarginLabel(label string) bool {
	kinds := []model.MarginKind{model.AfterGoods, model.StatedGoods, model.BeforeSomeGoods, model.BeforeGoods}
	return slices.ContainsFunc(kinds, func(kind model.MarginKind) bool { return kind.Label() == label })
}

func kindOfStop(stop store.Allocation) model.MarginKind { return stop.MarginKind }

// earningsTable shows what each delivery of a route earned. It has no rows if none has a revenue.
func earningsTable(r *request, stops []store.Allocation) table {
	if store.TotalEarnings(stops).Drops == 0 {
		return table{}
	}
	margins := marginColumnsOf(stops, kindOfStop)
	return newTable(r, "earnings", "What each delivery earned", stops, func(stop store.Allocation) row {
		return slices.Concat(
			row{
				{"Location", prose(cmp.Or(stop.Name, stop.Location))},
				{"Cost to serve", amount(stop.Amount).estimatedIf(stop.Estimate)},
			},
			margins.cells(stop.Revenue, stop.Margin, stop.GoodsFigures),
		)
	})
}
