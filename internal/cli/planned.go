package cli

import "fairmile/internal/model"

// printPlanned says which weeks' figures rest on routes that were planned, if any do.
func (con *console) printPlanned(weeks model.PlannedWeeks) {
	if sentence := weeks.Sentence(); sentence != "" {
		con.notef("%s", sentence)
	}
}

// printPlannedWeek is printPlanned for the figures of one week.
func (con *console) printPlannedWeek(week model.Week, mark model.PlanMark) {
	var weeks model.PlannedWeeks
	weeks.Add(week, mark)
	con.printPlanned(weeks)
}
