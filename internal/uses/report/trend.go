package report

import "fairmile/internal/model"

// trendWeeks is the most weeks at each end of the period that the trend compares.
const trendWeeks = 4

// Trend sets the cost of a drop in the last weeks against that in the first.
type Trend struct {
	Weeks   int          `json:"weeks" doc:"How many whole weeks at each end."`
	Before  model.Amount `json:"before"`
	After   model.Amount `json:"after"`
	Percent *float64     `json:"percent,omitempty"`
}

func (b *builder) trend() *Trend {
	weeks := b.completeWeeks()
	n := min(trendWeeks, len(weeks)/2)
	if n == 0 {
		return nil
	}
	costPerDrop := func(weeks []servedWeek) model.Amount {
		t := tallyOfWeeks(weeks)
		return perDrop(t.Total(), t.Drops, b.currency)
	}
	before, after := costPerDrop(weeks[:n]), costPerDrop(weeks[len(weeks)-n:])
	return &Trend{Weeks: n, Before: before, After: after, Percent: percentChange(before, after)}
}
