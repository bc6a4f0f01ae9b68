package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// RunQuery picks a run whose figures can be read.
type RunQuery struct {
	// Week alone picks the week's current run: the one closed, or else the latest finished.
	Week model.Week
	// ID picks that run, which must be of Week unless that is zero.
	ID int64
	// KnownAt, unless zero, picks as one would have at that moment.
	KnownAt time.Time
}

// knownAt is SQL for the argument @known_at. Without one, everything is known.
const knownAt = `coalesce(@known_at::timestamptz, 'infinity')`

// FinishedRun returns the run that a query picks.
func (s *Reader) FinishedRun(ctx context.Context, q RunQuery) (Run, error) {
	if q.ID == 0 && q.Week.IsZero() {
		return Run{}, model.Errorf(model.ErrInvalid, "say which week, or which run")
	}
	if q.ID == 0 {
		run, err := s.findRun(ctx, `run.id = (SELECT run_id FROM current_runs(`+knownAt+`) WHERE week = @week)`,
			pgx.NamedArgs{"week": q.Week, "known_at": nullIfZero(q.KnownAt)})
		if !q.KnownAt.IsZero() {
			return run, ifNotFound(err, "%s had no finished run at %s", q.Week, q.KnownAt.Format(time.RFC3339))
		}
		return run, ifNotFound(err, "%s has no finished run; compute it with: fairmile run --week %[1]s", q.Week)
	}
	run, err := s.Run(ctx, q.ID)
	switch {
	case err != nil:
		return Run{}, err
	case !q.Week.IsZero() && run.Week != q.Week:
		return Run{}, model.Errorf(model.ErrNotFound, "run %d is of %s, not %s", q.ID, run.Week, q.Week)
	case run.Status != Finished:
		return Run{}, model.Errorf(model.ErrConflict, "run %d is %s, and only a finished run has figures", q.ID, run.Status)
	case !q.KnownAt.IsZero() && run.EndedAt.After(q.KnownAt):
		return Run{}, model.Errorf(model.ErrNotFound, "run %d hadn't finished at %s", q.ID, q.KnownAt.Format(time.RFC3339))
	}
	return run, nil
}

// CurrentRuns lists the current runs of a period's weeks, as known at a moment or, if that is zero, now.
func (s *Reader) CurrentRuns(ctx context.Context, period model.Period, at time.Time) ([]RunHead, error) {
	return all(ctx, s, pgx.RowToStructByName[RunHead], selectRunHeads+`
		WHERE run.id IN (SELECT run_id FROM current_runs(`+knownAt+`)) AND run.week BETWEEN @first AND @last ORDER BY run.week`,
		pgx.NamedArgs{"first": period.First, "last": period.Last, "known_at": nullIfZero(at)})
}
