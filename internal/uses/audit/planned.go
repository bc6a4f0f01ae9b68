package audit

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// PlannedSides says which sides of a comparison rest on routes that were planned, not driven.
type PlannedSides struct {
	model.PlanMark `table:"-"`
	FromPlanned    bool `json:"from_planned,omitempty" table:"if-set" doc:"Some of the earlier figures rest on planned routes."`
	ToPlanned      bool `json:"to_planned,omitempty" table:"if-set" doc:"Some of the later ones do."`

	// FromMark and ToMark mark each side's figures.
	FromMark model.PlanMark `json:"-"`
	ToMark   model.PlanMark `json:"-"`
}

// stopCount counts the stops on one side, and those of them that are on planned routes.
type stopCount struct{ all, planned int }

func (c *stopCount) add(all, planned int) {
	c.all += all
	c.planned += planned
}

func plannedSides(from, to stopCount) PlannedSides {
	return PlannedSides{
		PlanMark:    model.MarkPlanned(from.planned+to.planned, from.all+to.all),
		FromPlanned: from.planned > 0,
		ToPlanned:   to.planned > 0,
		FromMark:    model.MarkPlanned(from.planned, from.all),
		ToMark:      model.MarkPlanned(to.planned, to.all),
	}
}

// countUnserved adds to each side's mark the subject's orders that its runs lack. The zero Subject stands for everyone.
func (s *PlannedSides) countUnserved(ctx context.Context, reader *store.Reader, subject store.Subject, from, to []int64) error {
	unserved, err := reader.CountUnserved(ctx, subject, slices.Concat(from, to)...)
	for _, run := range from {
		s.FromMark.UnservedOrders += unserved[run]
	}
	for _, run := range to {
		s.ToMark.UnservedOrders += unserved[run]
	}
	s.UnservedOrders = s.FromMark.UnservedOrders + s.ToMark.UnservedOrders
	return err
}

// notes say which sides are planned, and which lack unserved orders.
func (s PlannedSides) notes() []string {
	notes := []string{s.FromMark.PlanSentence("The earlier figures"), s.ToMark.PlanSentence("The later figures")}
	if s.FromMark == s.ToMark && s.UnservedOrders == 0 {
		notes = []string{s.FromMark.PlanSentence("The figures on both sides")}
	}
	return slices.DeleteFunc(notes, func(note string) bool { return note == "" })
}

// windowNotes names the subject's locations whose windows changed. A window is no cause of its own:
// whatever it did to the routes is among the other causes.
func (m matching) windowNotes(n names) []string {
	var locations []string
	for _, v := range m.matched {
		if v.before.stop.Window != v.after.stop.Window && !slices.Contains(locations, v.after.stop.ID) {
			locations = append(locations, v.after.stop.ID)
		}
	}
	if len(locations) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The delivery window changed at %s. That by itself moves no cost.", n.fewLocations(locations))}
}
