package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Progress is how far a run has come. It is much quicker to get than a [Run].
type Progress struct {
	Status              RunStatus
	Routes, RoutesDone  int
	PendingAlternatives int
}

// Progress returns a run's progress.
func (s *Reader) Progress(ctx context.Context, id int64) (Progress, error) {
	return one(ctx, s, pgx.RowToStructByPos[Progress], `
		SELECT (SELECT status FROM runs WHERE id = $1), count(*), count(*) FILTER (WHERE status <> 'pending'),
			(SELECT count(*) FROM pending_alternatives WHERE run_id = $1)
		FROM run_routes WHERE run_id = $1 HAVING count(*) > 0`, id)
}

// AnyRunning reports whether any run is still computing its own basis.
func (s *Reader) AnyRunning(ctx context.Context) (bool, error) {
	return one(ctx, s, pgx.RowTo[bool], `SELECT EXISTS (SELECT FROM runs WHERE status = 'running')`)
}
