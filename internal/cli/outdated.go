package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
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
	noteClosedWeeks(con, shown)
	return err
}

// noteClosedWeeks says of each closed week among some outdated ones what it takes to change its figures.
func noteClosedWeeks(con *console, outdated []store.ShownRun) {
	for _, run := range outdated {
		switch {
		case run.Withdrawn:
			con.notef("%s was withdrawn but is closed, so its figures stay those of run %d until you restate it", run.Week, run.Run)
		case run.Closed:
			con.notef("%s is closed, so its figures stay those of run %d until you run and restate it", run.Week, run.Run)
		}
	}
}
