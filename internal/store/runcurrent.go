package store

import (
	"context"
	"errors"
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
		if errors.Is(err, model.ErrNotFound) {
			err = s.whyNoRun(ctx, q)
		}
		return run, err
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

// whyNoRun returns the error for a week that has no current run.
func (s *Reader) whyNoRun(ctx context.Context, q RunQuery) error {
	withdrawn, err := s.wasWithdrawn(ctx, q.Week, q.KnownAt)
	moment := q.KnownAt.Format(time.RFC3339)
	switch {
	case err != nil:
		return err
	case withdrawn && q.KnownAt.IsZero():
		return model.Withdrawn(q.Week)
	case withdrawn:
		return model.Errorf(model.ErrWithdrawn, "%s had been withdrawn by %s; give a time before that", q.Week, moment)
	case q.KnownAt.IsZero():
		return model.Errorf(model.ErrNotFound, "%s has no finished run; %s", q.Week, model.Wording{
			Commands: "compute it with: fairmile run --week " + q.Week.String(),
			Pages:    "compute it on the week's page",
		})
	}
	return model.Errorf(model.ErrNotFound, "%s had no finished run at %s", q.Week, moment)
}

// CurrentRuns lists the current runs of a period's weeks, as known at a moment or, if that is zero, now.
func (s *Reader) CurrentRuns(ctx context.Context, period model.Period, at time.Time) ([]RunHead, error) {
	return all(ctx, s, pgx.RowToStructByName[RunHead], selectRunHeads+`
		WHERE run.id IN (SELECT run_id FROM current_runs(`+knownAt+`)) AND run.week BETWEEN @first AND @last ORDER BY run.week`,
		pgx.NamedArgs{"first": period.First, "last": period.Last, "known_at": nullIfZero(at)})
}
