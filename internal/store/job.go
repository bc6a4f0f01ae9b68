package store

import (
	"context"
	"time"

	"fairmile/internal/model"
)

// River has only a timeout to tell a dead worker's job from a slow one, and a
// healthy game can take an hour. So workers keep their jobs' attempted_at
// fresh, and a job whose time has gone stale is put back.

// KeepJobAlive tells other processes that a job's worker is still at it.
func (db *DB) KeepJobAlive(ctx context.Context, id int64) error {
	return db.service().to(model.Operate).exec(ctx, `UPDATE river_job SET attempted_at = now() WHERE id = $1 AND state = 'running'`, id)
}

// RescueJobs puts back the running jobs whose workers have been silent too long, and counts them.
func (db *DB) RescueJobs(ctx context.Context, silence time.Duration) (int64, error) {
	return db.service().to(model.Operate).execCount(ctx, `
		UPDATE river_job SET state = 'available', scheduled_at = now(), max_attempts = greatest(max_attempts, attempt + 1)
		WHERE state = 'running' AND attempted_at < now() - $1::interval`, silence)
}
