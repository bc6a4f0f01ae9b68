package whatif

import (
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

// WarningsOf lists the warnings of some compared scenarios, each once.
func WarningsOf(compared []Compared) []string {
	var warnings []string
	for _, scenario := range compared {
		for _, warning := range scenario.Warnings {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	return warnings
}
