package audit

import (
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// RestateOutdated restates, for one reason, every closed week that is outdated and has been computed again.
// A week that can't be restated doesn't hold up the others: it is named in the error.
func (a Auditor) RestateOutdated(ctx context.Context, reason string) ([]store.Closing, error) {
	weeks, err := runs.OutdatedWeeks(ctx, a.Store.Reader)
	if err != nil {
		return nil, err
	}
	closings := []store.Closing{}
	var refusals []error
	for _, week := range weeks {
		if !week.Closed {
			continue
		}
		if week.Next != runs.Restate {
			remedy := model.Wording{Commands: "compute it first with: fairmile run --outdated", Pages: "compute it first"}
			refusals = append(refusals, model.Errorf(model.ErrConflict, "%s has no finished run of today's inputs; %s", week.Week, remedy))
			continue
		}
		restated, err := a.Restate(ctx, CloseRequest{Week: week.Week, Offered: week.NewRun, Reason: reason})
		switch {
		case model.IsUsersToMend(err):
			refusals = append(refusals, err)
		case err != nil:
			return closings, err
		default:
			closings = append(closings, restated.Closing)
		}
	}
	return closings, errors.Join(refusals...)
}
