package web

import (
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	"fairmile/internal/render/document"
)

// weekCost is one week of a trend. Its bounds, its revenue and its goods may be absent.
type weekCost struct {
	week              model.Week
	amount, low, high model.Amount
	revenue           *model.Amount
	goods             model.GoodsFigures
	mark              model.PlanMark
	url               string
}

// costTrend charts costs, which are given oldest first. A week without one leaves a gap.
// It returns nil for fewer than two weeks, which show no trend.
func costTrend(costs []weekCost, current model.Week) *chart.Columns {
	if len(costs) < 2 {
		return nil
	}
	first := costs[0].week
	weeksUpTo := func(last model.Week) int { return model.Period{First: first, Last: last}.Weeks() }
	columns := make([]chart.Column, weeksUpTo(costs[len(costs)-1].week))
	// It is the gross profit that pays for deliveries. Revenue stands in only if no week has one.
	dotLegend := "Revenue before goods"
	byProfit := slices.ContainsFunc(costs, func(c weekCost) bool { return c.goods.GrossProfit != "" })
	if byProfit {
		dotLegend = "Gross profit"
	}
	if slices.ContainsFunc(costs, func(c weekCost) bool { return c.goods.MarginKind == model.StatedGoods }) {
		dotLegend = "Estimated gross profit"
	}
	for _, cost := range costs {
		columns[weeksUpTo(cost.week)-1] = cost.column(current, byProfit)
	}
	return &chart.Columns{Title: "Cost by week", Columns: columns, DotLegend: dotLegend}
}

func (c weekCost) column(current model.Week, byProfit bool) chart.Column {
	column := chart.Column{
		Label:       c.week.String()[len("2026-"):],
		Value:       document.Amount(c.amount),
		Low:         document.Amount(c.low),
		High:        document.Amount(c.high),
		URL:         c.url,
		Description: c.week.String() + ": " + money(c.amount),
		Current:     c.week == current,
		Planned:     c.mark.Planned,
	}
	if c.mark.Planned {
		column.Description += " (" + c.mark.PlanLabel() + ")"
	}
	switch {
	case c.goods.GrossProfit != "":
		column.Dot = document.Amount(c.goods.GrossProfit)
		column.Description += ", gross profit " + money(c.goods.GrossProfit)
	case c.revenue != nil && !byProfit:
		column.Dot = document.Amount(*c.revenue)
		column.Description += ", revenue " + money(*c.revenue)
	}
	return column
}
