package cli

import (
	"fairmile/internal/model"
)

// printOutdated warns that some figures aren't those of today's inputs, if that is so.
func (con *console) printOutdated(weeks model.OutdatedWeeks) {
	if sentence := weeks.Sentence(); sentence != "" {
		con.infof("warning: %s To compute all such weeks again: fairmile run --outdated", sentence)
	}
}

// printOutdatedWeek is printOutdated for the figures of one week.
func (con *console) printOutdatedWeek(week model.Week, freshness model.Freshness) {
	var weeks model.OutdatedWeeks
	weeks.Add(week, freshness)
	con.printOutdated(weeks)
}
