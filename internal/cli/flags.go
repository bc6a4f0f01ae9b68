package cli

import (
	"context"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// runFlags pick a finished run.
type runFlags struct {
	Week  model.Week `placeholder:"W" help:"The week, as 2026-W51."`
	RunID int64      `name:"run" placeholder:"ID" help:"This run, rather than the week's current one."`
}

func (f runFlags) query() store.RunQuery { return store.RunQuery{Week: f.Week, ID: f.RunID} }

type knownOnFlag struct {
	AsKnownOn string `placeholder:"DATE" help:"Answer as one would have at the end of this day, or at this RFC 3339 time."`
}

func (f knownOnFlag) knownAt(con *console) (time.Time, error) {
	return model.ParseMoment(f.AsKnownOn, con.Zone())
}

// knownRunFlags pick a finished run, now or as it was known earlier.
type knownRunFlags struct {
	runFlags
	knownOnFlag
}

func (f knownRunFlags) find(ctx context.Context, con *console, uses app.Uses) (store.Run, error) {
	knownAt, err := f.knownAt(con)
	if err != nil {
		return store.Run{}, err
	}
	run, err := uses.Store.FinishedRun(ctx, store.RunQuery{Week: f.Week, ID: f.RunID, KnownAt: knownAt})
	if err == nil && !run.Complete {
		con.notef("%s; to see why: fairmile runs show %d", describeIncomplete(run), run.ID)
	}
	con.printOutdatedWeek(run.Week, run.Freshness)
	return run, err
}

// subjectFlags say whose figures to show.
type subjectFlags struct {
	Customer string `xor:"subject" required:"" placeholder:"ID" help:"The customer, with all its locations."`
	Location string `xor:"subject" required:"" placeholder:"ID" help:"One location."`
}
