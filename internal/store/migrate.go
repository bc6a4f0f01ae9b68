package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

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
func (db *DB) Migrate(ctx context.Context) (Migration, error) {
	stored, err := db.SchemaVersion(ctx)
	if err == nil {
		err = CheckSchema("database", stored)
	}
	if err != nil || stored == migrations.Latest {
		return Migration{Version: stored}, err
	}
	// Migrating takes several connections, so it gets its own rather than drain a small pool.
	own := stdlib.OpenDB(*db.pool.Config().ConnConfig)
	defer own.Close()
	applied, err := migrateUnderLock(ctx, own)
	if err != nil {
		return Migration{}, fmt.Errorf("migrate the database: %w", err)
	}
	return Migration{Version: migrations.Latest, Applied: applied}, nil
}

// lockMigrations takes the lock on migrating, in a transaction. goose's own lock belongs to a session, which a pooler
// doesn't keep. It polls, because blocked waiters could use up the connections that the lock's holder needs.
func lockMigrations(ctx context.Context, db *sql.DB) (*sql.Tx, error) {
	for {
		lock, err := db.BeginTx(ctx, nil)
		if err != nil {
			return nil, err
		}
		var locked bool
		err = lock.QueryRowContext(ctx, `
			SELECT pg_try_advisory_xact_lock(hashtextextended('fairmile migrate', 0))
			FROM set_config('idle_in_transaction_session_timeout', '0', true)`).Scan(&locked)
		if locked {
			return lock, nil
		}
		if err = errors.Join(err, lock.Rollback()); err != nil {
			return nil, err
		}
		time.Sleep(50 * time.Millisecond)
	}
}

func migrateUnderLock(ctx context.Context, db *sql.DB) (int, error) {
	lock, err := lockMigrations(ctx, db)
	if err != nil {
		return 0, err
	}
	defer func() { _ = lock.Rollback() }() // it has written nothing
	provider, err := migrations.NewProvider(db)
	if err != nil {
		return 0, err
	}
	applied, err := provider.Up(ctx)
	return len(applied), err
}

// CheckSchema refuses a database or a backup that a later release has written.
func CheckSchema(what string, version int64) error {
	if version > migrations.Latest {
		return fmt.Errorf("the %s has schema version %d and this fairmile knows only %d; upgrade fairmile", what, version, migrations.Latest)
	}
	return nil
}

// SchemaVersion is 0 for a database that was never migrated. Unlike goose, it creates nothing.
func (db *DB) SchemaVersion(ctx context.Context) (int64, error) {
	exists, err := one(ctx, db.service(), pgx.RowTo[bool], `SELECT to_regclass('goose_db_version') IS NOT NULL`)
	if err != nil || !exists {
		return 0, err
	}
	return one(ctx, db.service(), pgx.RowTo[int64], `SELECT coalesce(max(version_id), 0) FROM goose_db_version`)
}
