package importing

import (
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// NextStep is what it takes for a week's figures to follow an undoing.
type NextStep string

// The next steps.
const (
	// NothingToDo is for a week whose run is of the routes that it has again.
	NothingToDo NextStep = "none"
	// Gone is for an open week without routes. Its figures have left with them.
	Gone NextStep = "gone"
	// Compute is for an open week. The schedule does it too.
	Compute NextStep = "compute"
	// ComputeAndRestate is for a closed week.
	ComputeAndRestate NextStep = "compute-and-restate"
	// Restate is for a closed week without routes.
	Restate NextStep = "restate"
)

func nextStep(ctx context.Context, s *store.Reader, latest store.Revision) (NextStep, error) {
	week, err := runs.WeekOf(ctx, s, latest)
	switch {
	case err != nil:
		return "", err
	case week.State == runs.Outdated && latest.IsEmpty():
		return Restate, nil
	case week.State == runs.Outdated:
		return ComputeAndRestate, nil
	case latest.IsEmpty():
		return Gone, nil
	case week.State == runs.Changed, week.State == runs.Unpriced:
		return Compute, nil
	}
	return NothingToDo, nil
}

// ComputeAfter starts the run that an undoing of an open week calls for, and doesn't wait for it.
// It returns 0 if none is called for, or if the week has no rates.
func (im Importer) ComputeAfter(ctx context.Context, undone Undone) (runID int64, err error) {
	if undone.Next != Compute {
		return 0, nil
	}
	return im.startRun(ctx, undone.Week)
}

// startRun starts a run of a week whose routes have changed. It returns 0 for one that has no rates,
// or that someone has withdrawn meanwhile. The change stands all the same, and the week's state says what it lacks.
func (im Importer) startRun(ctx context.Context, week model.Week) (runID int64, err error) {
	run, _, err := im.Runner.Start(ctx, runs.Request{Week: week, Policy: runs.IfChanged})
	if errors.Is(err, model.ErrInvalid) || errors.Is(err, model.ErrWithdrawn) {
		return 0, nil
	}
	return run.ID, err
}
