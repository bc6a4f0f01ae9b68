package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Ready says why the database can't serve this binary, in words fit for anyone, or returns nil.
func (db *DB) Ready(ctx context.Context) error {
	type state struct {
		Schema   int64
		ReadOnly bool
	}
	now, err := one(ctx, db.service(), pgx.RowToStructByPos[state],
		`SELECT max(version_id), current_setting('transaction_read_only')::boolean FROM goose_db_version`)
	switch {
	case err != nil:
		return errors.New("the database doesn't answer")
	case now.ReadOnly:
		return errors.New("the database is read-only")
	}
	return CheckSchema("database", now.Schema)
}

// Vitals are what monitoring asks of the database. They are the same from every process.
type Vitals struct {
	Queues                    []QueueDepth
	Running                   int
	DatabaseBytes, CacheBytes int64
	// LastRun is the run that finished last, or nil.
	LastRun *Run
	// SinceSuccess is the time since a run last finished complete, or nil if none has.
	SinceSuccess *time.Duration
}

// QueueDepth counts one queue's unfinished jobs.
type QueueDepth struct {
	Queue            string
	Waiting, Running int
	// Oldest is the age of its oldest unfinished job.
	Oldest time.Duration
}

// Vitals reads the vitals, with a depth for each of the named queues.
func (db *DB) Vitals(ctx context.Context, queues []string) (Vitals, error) {
	v, err := one(ctx, db.service(), pgx.RowToStructByNameLax[Vitals], `
		SELECT (SELECT count(*) FROM runs WHERE status = 'running') AS running,
			pg_database_size(current_database()) AS database_bytes, pg_total_relation_size('coalition_cache') AS cache_bytes,
			(SELECT now() - ended_at FROM (SELECT id, ended_at FROM runs WHERE status = 'finished' ORDER BY ended_at DESC OFFSET 0) run
			 WHERE (SELECT count(*) FROM run_routes WHERE run_id = run.id AND status = 'failed') = 0 LIMIT 1) AS since_success`)
	if err != nil {
		return Vitals{}, err
	}
	v.Queues, err = all(ctx, db.service(), pgx.RowToStructByPos[QueueDepth], `
		SELECT name, count(id) FILTER (WHERE state <> 'running'), count(id) FILTER (WHERE state = 'running'), coalesce(now() - min(created_at), '0')
		FROM unnest($1::text[]) name LEFT JOIN river_job ON queue = name AND state IN ('available', 'retryable', 'running', 'scheduled')
		GROUP BY name`, queues)
	if err != nil {
		return Vitals{}, err
	}
	last, err := one(ctx, db.service(), pgx.RowToStructByName[Run],
		selectRuns+` WHERE run.id = (SELECT id FROM runs WHERE status = 'finished' ORDER BY ended_at DESC LIMIT 1)`)
	if errors.Is(err, model.ErrNotFound) {
		return v, nil
	}
	v.LastRun = &last
	return v, err
}
