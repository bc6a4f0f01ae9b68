package whatif

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// recordWarnings notes what no real fleet could produce on a route that the scenario has changed.
// A route that had warnings in the run keeps those, and gets no new ones.
func (d *draftWeek) recordWarnings(r *draftRoute, game *model.Game, split model.Split) {
	if !r.isNew() && len(r.record.Warnings) > 0 {
		d.warned.Add(r.Date, r.ID, r.record.Warnings)
		return
	}
	for _, warning := range game.WhatIfWarnings(split) {
		d.warned.Add(r.Date, r.ID, []string{"With these changes: " + warning})
	}
}

// warnings lists those of the changed routes first. The week's cost includes the other routes, so theirs follow.
func (d *draftWeek) warnings() []string {
	return slices.Concat(d.warned, d.storedWarnings).Describe()
}

// doubts spells out the first few prospects whose positions look wrong, and counts the rest.
func (t territory) doubts(prospects []*addition) []string {
	const spelledOut = 5
	var doubts []string
	for _, prospect := range prospects {
		if doubt := t.doubt(prospect.place()); doubt != "" {
			doubts = append(doubts, doubt)
		}
	}
	if rest := len(doubts) - spelledOut; rest > 1 {
		return append(doubts[:spelledOut], fmt.Sprintf("And the positions of %s look wrong too.", model.Counted(rest, "more prospect")))
	}
	return doubts
}

// Warnings lists those of the compared scenarios, each once.
func (c Comparison) Warnings() []string {
	var warnings []string
	for _, scenario := range c.Scenarios {
		for _, warning := range scenario.Warnings {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	return warnings
}
