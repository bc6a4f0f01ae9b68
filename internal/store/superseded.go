package store

import (
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
)

// FreshnessAndUse is Freshness for runs that their weeks may no longer show, such as those of an earlier date.
// It also says of each outdated run whether it was superseded, and whether its week was withdrawn.
func (s *Reader) FreshnessAndUse(ctx context.Context, runs ...int64) (map[int64]model.Freshness, error) {
	outdated, err := s.Freshness(ctx, runs...)
	if err != nil || len(outdated) == 0 {
		return nil, err
	}
	var run int64
	var superseded, withdrawn bool
	err = each(ctx, s, []any{&run, &superseded, &withdrawn}, func() {
		freshness := outdated[run]
		freshness.Superseded = superseded
		freshness.WeekWithdrawn = withdrawn
		outdated[run] = freshness
	}, `
		SELECT id, status = 'finished' AND id NOT IN (SELECT run_id FROM current_runs('infinity')),
			(SELECT routes = 0 FROM revisions WHERE week = run.week ORDER BY number DESC LIMIT 1)
		FROM runs run WHERE id = ANY($1)`, slices.Collect(maps.Keys(outdated)))
	return outdated, err
}
