package audit

import (
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Staleness says which of the runs behind some figures are outdated.
type Staleness struct {
	model.Freshness
	OutdatedRuns []int64 `json:"outdated_runs,omitempty" doc:"Which of the runs."`
	// OutdatedWeeks has the weeks that still show such a run, and so need computing again.
	OutdatedWeeks model.OutdatedWeeks `json:"-"`
}

// StalenessOf holds some runs against today's inputs. An outdated run that its week no longer shows gets a note,
// since the week's own figures may be right.
func StalenessOf(ctx context.Context, s *store.Reader, runs []store.RunHead) (stale Staleness, notes []string, err error) {
	outdated, err := s.FreshnessAndUse(ctx, runIDs(runs)...)
	if err != nil {
		return Staleness{}, nil, err
	}
	var superseded model.OutdatedWeeks
	for _, run := range runs {
		freshness := outdated[run.ID]
		if !freshness.Outdated || slices.Contains(stale.OutdatedRuns, run.ID) {
			continue
		}
		stale.Freshness = model.OutdatedBy(slices.Concat(stale.OutdatedBy, freshness.OutdatedBy)...)
		stale.OutdatedRuns = append(stale.OutdatedRuns, run.ID)
		if freshness.Superseded {
			superseded.Add(run.Week, freshness)
		} else {
			stale.OutdatedWeeks.Add(run.Week, freshness)
		}
	}
	if sentence := superseded.Sentence(); sentence != "" {
		notes = append(notes, sentence)
	}
	return stale, notes, nil
}
