package audit

import (
	"context"
	"fmt"
	"slices"
	"time"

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
	outdated, err := s.Freshness(ctx, runIDs(runs)...)
	if err != nil || len(outdated) == 0 {
		return Staleness{}, nil, err
	}
	byWeek := func(a, b store.RunHead) int { return a.Week.Compare(b.Week) }
	period := model.Period{First: slices.MinFunc(runs, byWeek).Week, Last: slices.MaxFunc(runs, byWeek).Week}
	current, err := s.CurrentRuns(ctx, period, time.Time{})
	if err != nil {
		return Staleness{}, nil, err
	}
	shown := runIDs(current)

	var replaced model.OutdatedWeeks
	for _, run := range runs {
		freshness := outdated[run.ID]
		if !freshness.Outdated || slices.Contains(stale.OutdatedRuns, run.ID) {
			continue
		}
		stale.Freshness = model.OutdatedBy(slices.Concat(stale.OutdatedBy, freshness.OutdatedBy)...)
		stale.OutdatedRuns = append(stale.OutdatedRuns, run.ID)
		if slices.Contains(shown, run.ID) {
			stale.OutdatedWeeks.Add(run.Week, freshness)
		} else {
			replaced.Add(run.Week, freshness)
		}
	}
	return stale, describeReplaced(replaced), nil
}

func describeReplaced(replaced model.OutdatedWeeks) []string {
	if len(replaced.Weeks()) == 0 {
		return nil
	}
	var changed []string
	for _, input := range replaced.Freshness().OutdatedBy {
		changed = append(changed, string(input))
	}
	return []string{fmt.Sprintf("The figures of %s shown here are outdated, and no longer in use: the %s have changed since.",
		model.NameWeeks(replaced.Weeks()), joinWithAnd(changed))}
}
