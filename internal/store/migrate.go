package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"fairmile/migrations"
)

// Migration is the outcome of Migrate.
type Migration struct {
	Version int64 `json:"version"`
	Applied int   `json:"applied"`
}

// Migrate brings the schema up to date. Processes may call it at the same time.
func (s *Store) Migrate(ctx context.Context) (Migration, error) {
	// goose holds one connection for its lock while River's migrations use
	// others, so they get their own rather than drain a small pool.
	db := stdlib.OpenDB(*s.pool.Config().ConnConfig)
	defer db.Close()
	provider, err := migrations.NewProvider(db)
	if err != nil {
		return Migration{}, err
	}
	sources := provider.ListSources()
	known := sources[len(sources)-1].Version

	stored, err := s.schemaVersion(ctx)
	switch {
	case err != nil:
		return Migration{}, err
	case stored > known:
		return Migration{}, fmt.Errorf("the database has schema version %d and this fairmile knows only %d; upgrade fairmile", stored, known)
	case stored == known:
		return Migration{Version: known}, nil
	}
	applied, err := provider.Up(ctx)
	if err != nil {
		return Migration{}, fmt.Errorf("migrate the database: %w", err)
	}
	return Migration{Version: known, Applied: len(applied)}, nil
}

// schemaVersion reads the version without goose, which would take its lock and create its table.
func (s *Store) schemaVersion(ctx context.Context) (int64, error) {
	exists, err := one(ctx, s, pgx.RowTo[bool], `SELECT to_regclass('goose_db_version') IS NOT NULL`)
	if err != nil || !exists {
		return 0, err
	}
	return one(ctx, s, pgx.RowTo[int64], `SELECT coalesce(max(version_id), 0) FROM goose_db_version`)
}
