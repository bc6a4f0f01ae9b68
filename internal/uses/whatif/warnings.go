package whatif

import (
	"slices"

	"fairmile/internal/model"
)

// checkChanged notes what no real fleet could produce on a line that the scenario has changed.
// A route that had warnings before has said enough.
func (d *draft) checkChanged(l *line, game *model.Game, split model.Split) {
	if l.record != nil && len(l.record.Warnings) > 0 {
		d.warned.Add(l.route.Date, l.route.ID, l.record.Warnings)
		return
	}
	for _, warning := range game.WhatIfWarnings(split) {
		d.warned.Add(l.route.Date, l.route.ID, []string{"With these changes: " + warning})
	}
}

// warnings lists those of the changed routes first. The week's cost includes the other routes, so theirs follow.
func (d *draft) warnings() []string {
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
