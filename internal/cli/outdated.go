package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/model"
)

// printOutdated warns that some figures aren't those of today's inputs, if that is so.
func (con *console) printOutdated(weeks model.OutdatedWeeks) {
	switch sentence := weeks.Sentence(); {
	case weeks.NeedComputing():
		con.infof("warning: %s To compute all such weeks again: fairmile run --outdated", sentence)
	case sentence != "":
		con.infof("warning: %s", sentence)
	}
}

// printOutdatedWeek is printOutdated for the figures of one week.
func (con *console) printOutdatedWeek(week model.Week, freshness model.Freshness) {
	var weeks model.OutdatedWeeks
	weeks.Add(week, freshness)
	con.printOutdated(weeks)
}

// noteOutdatedWeeks names every week whose figures are outdated, and the closed ones that a new run alone won't change.
func noteOutdatedWeeks(ctx context.Context, con *console, uses app.Uses) error {
	shown, err := uses.Store.OutdatedRuns(ctx)
	var weeks model.OutdatedWeeks
	for _, run := range shown {
		if !run.Withdrawn {
			weeks.Add(run.Week, run.Freshness)
		}
	}
	con.printOutdated(weeks)
	for _, run := range shown {
		switch {
		case run.Withdrawn:
			con.notef("%s was withdrawn but is closed, so its figures stay those of run %d until you restate it", run.Week, run.Run)
		case run.Closed:
			con.notef("%s is closed, so its figures stay those of run %d until you run and restate it", run.Week, run.Run)
		}
	}
	return err
}
