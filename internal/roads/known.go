package roads

import (
	"context"

	"fairmile/internal/plan"
)

// LegStore remembers road servers' answers, unreachable ones too, so that nothing
// is asked twice and an old run can be repeated. Answers are kept by the
// router's name and two geographic positions, which must come back bit for bit.
type LegStore interface {
	// Roads returns, in any order, the stored answers that start and end among the positions.
	Roads(ctx context.Context, router string, among []plan.Position) ([]plan.Road, error)
	// AddRoads stores answers. Where a pair has one already, that one stays.
	AddRoads(ctx context.Context, router string, roads []plan.Road) error
}
