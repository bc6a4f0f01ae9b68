package store

import (
	"context"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// Transient names the tables whose rows a backup leaves out.
func Transient() []string { return []string{"coalition_cache", "sessions", "sign_in_links", "uploads"} }

// Occupancy is what stands in the way of a restore.
type Occupancy struct {
	// Used is set once a user has stored anything.
	Used bool
	// Others counts the same user's other connections.
	Others int
}

// ServerMajor returns the major version of PostgreSQL.
func (db *DB) ServerMajor(ctx context.Context) (int, error) {
	return one(ctx, db.service(), pgx.RowTo[int], `SELECT current_setting('server_version_num')::int / 10000`)
}

// Occupancy looks at a database that has been migrated. The store must have been used by one goroutine only.
func (db *DB) Occupancy(ctx context.Context) (Occupancy, error) {
	return one(ctx, db.service(), pgx.RowToStructByPos[Occupancy], `
		SELECT EXISTS (SELECT FROM events UNION ALL SELECT FROM locations UNION ALL SELECT FROM customers
				UNION ALL SELECT FROM scenarios UNION ALL SELECT FROM mappings),
			(SELECT count(*) FROM pg_stat_activity
			 WHERE datname = current_database() AND usename = current_user AND backend_type = 'client backend' AND pid <> pg_backend_pid())`)
}

// Analyze gives the planner statistics, which a restore doesn't bring.
func (db *DB) Analyze(ctx context.Context) error {
	return db.service().to(model.Operate).exec(ctx, `ANALYZE`)
}
