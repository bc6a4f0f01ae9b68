package audit

import (
	"context"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Side is one side of a comparison: a period's current runs, or one run.
type Side struct {
	Period model.Period
	// Run, unless 0, picks that run, which must be of the period if one is given.
	Run int64
}

// isOneWeek is also true of a side that names only a run.
func (side Side) isOneWeek() bool { return side.Period.First == side.Period.Last }

// runs returns the side's runs as they stood at knownAt. name is "from" or "to", for errors.
func (side Side) runs(ctx context.Context, s *store.Reader, name string, knownAt time.Time) ([]store.RunHead, error) {
	switch {
	case side == Side{}:
		return nil, model.Errorf(model.ErrInvalid, "say what to compare %s: a week, or a run", name)
	case side.isOneWeek():
		run, err := s.FinishedRun(ctx, store.RunQuery{Week: side.Period.First, ID: side.Run, KnownAt: knownAt})
		return []store.RunHead{run.RunHead}, err
	case side.Run != 0:
		return nil, model.Errorf(model.ErrInvalid, "a run is of one week, not of %s; give the period or the run", side.Period)
	}
	current, err := s.CurrentRuns(ctx, side.Period, knownAt)
	if err == nil && len(current) == 0 {
		err = model.Errorf(model.ErrNotFound, "no week of %s has a finished run", side.Period)
	}
	return current, err
}

// oneCurrency returns the currency of some runs, which must all have the same.
func oneCurrency(all ...store.RunHead) (model.Currency, error) {
	for _, run := range all {
		if run.Money() != all[0].Money() {
			return model.Currency{}, model.Errorf(model.ErrInvalid,
				"run %d of %s is in %s and run %d of %s in %s, so they can't be compared",
				all[0].ID, all[0].Week, all[0].Currency, run.ID, run.Week, run.Currency)
		}
	}
	return all[0].Money(), nil
}

func runIDs(heads []store.RunHead) []int64 {
	ids := make([]int64, len(heads))
	for i, head := range heads {
		ids[i] = head.ID
	}
	return ids
}
