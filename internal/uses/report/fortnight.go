package report

import (
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

// FortnightLever is a visit every second week. Its figures are the average of two weeks: one whose visit carries
// the goods of both, and one without a visit.
type FortnightLever struct {
	Lever
	WithVisit    model.Amount `json:"week_with_visit,omitempty" doc:"The customer's cost in the week of the visit."`
	WithoutVisit model.Amount `json:"week_without_visit,omitempty" doc:"Its cost in the week between, which is that of any other locations."`
}

// priceFortnight gives each location that is served weekly one visit in two weeks, on its cheapest day.
func (b *builder) priceFortnight(ctx context.Context, r *Report) error {
	week, _ := b.latestWeek()
	locations := b.servedWeekly(week)
	if len(locations) == 0 {
		return nil
	}
	withVisit := whatif.Scenario{NewDistances: whatif.NewDistances{EstimateDistances: true}}
	var withoutVisit whatif.Scenario
	for _, s := range locations {
		visit := whatif.Reschedule{ID: s.target(), Weekdays: s.days()[:1], Fortnight: true}
		withVisit.Reschedule = append(withVisit.Reschedule, visit)
		withoutVisit.Remove = append(withoutVisit.Remove, s.target())
	}
	lever, costs, err := b.priceLever(ctx, week, locations, withVisit, withoutVisit)
	if err != nil {
		return err
	}
	lever.LoadUnchecked = b.loadUnchecked(week, locations)
	r.Levers.Fortnight = &FortnightLever{Lever: *lever}
	if len(costs) > 0 {
		r.Levers.Fortnight.WithVisit = costs[0]
		r.Levers.Fortnight.WithoutVisit = costs[1]
	}
	return nil
}

// servedWeekly lists a week's locations that were also served in the computed weeks on either side of it.
// The others already go a week without a visit, so skipping every second one would save less than it seems to.
func (b *builder) servedWeekly(week servedWeek) []servedLocation {
	locations := groupByLocation(week)
	counted := b.countedWeeks()
	at := slices.IndexFunc(counted, func(w servedWeek) bool { return w.run.ID == week.run.ID })
	for _, nearby := range counted[max(0, at-1):min(len(counted), at+2)] {
		locations = slices.DeleteFunc(locations, func(s servedLocation) bool { return !nearby.serves(s.ID) })
	}
	return locations
}

func (w servedWeek) serves(location string) bool {
	return slices.ContainsFunc(w.drops, func(d drop) bool { return d.ID == location })
}
