package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Namespace is the Postgres schema that holds Fairmile's tables, as this connection sees them.
// The catalog's word for it is used because "schema" means the version of the tables elsewhere.
type Namespace struct {
	// Name is where the tables are or, before the first migration, where they would go.
	// It is empty if the search path names no schema that exists.
	Name string
	// Others are the database's other schemas, apart from Postgres's own.
	Others []string
	// Role is the role that the connection has taken on. It is empty if that is the user who logged in.
	Role string
}

// Namespace follows the search path, whether that is set in the URL, the environment or the server.
func (db *DB) Namespace(ctx context.Context) (Namespace, error) {
	return one(ctx, db.service(), pgx.RowToStructByPos[Namespace], `
		SELECT name,
			ARRAY(SELECT nspname::text FROM pg_namespace WHERE nspname <> name AND nspname !~ '^pg_' AND nspname <> 'information_schema'),
			coalesce(nullif(current_user, session_user), '')::text
		FROM coalesce(
			(SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = to_regclass('goose_db_version')),
			current_schema(), '') AS own (name)`)
}
