package web

import (
	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	"fairmile/internal/render/document"
)

// weekCost is one week of a trend. Its bounds and its revenue may be absent.
type weekCost struct {
	week              model.Week
	amount, low, high model.Amount
	revenue           *model.Amount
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
	for _, cost := range costs {
		columns[weeksUpTo(cost.week)-1] = cost.column(current)
	}
	return &chart.Columns{Title: "Cost by week", Columns: columns}
}

func (c weekCost) column(current model.Week) chart.Column {
	column := chart.Column{
		Label:       c.week.String()[len("2026-"):],
		Value:       document.Amount(c.amount),
		Low:         document.Amount(c.low),
		High:        document.Amount(c.high),
		URL:         c.url,
		Description: c.week.String() + ": " + money(c.amount),
		Current:     c.week == current,
	}
	if c.revenue != nil {
		column.Dot = document.Amount(*c.revenue)
		column.Description += ", revenue " + money(*c.revenue)
	}
	return column
}
