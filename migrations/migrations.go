// Package migrations holds the schema. A released migration is never edited:
// a change is a new one.
package migrations

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"log/slog"

	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/rivermigrate"
)

//go:embed *.sql
var files embed.FS

// Latest is the number of the last migration.
const Latest = 16

// NewProvider returns every migration, ready to apply to db. The caller keeps others from doing the same meanwhile.
func NewProvider(db *sql.DB) (*goose.Provider, error) {
	return goose.NewProvider(goose.DialectPostgres, db, files, goose.WithGoMigrations(queueSchema(4, 8)))
}

// queueSchema brings River's tables to a pinned version, so that upgrading the
// library can't change what a released migration does. River's migrations fail
// inside one transaction, hence RunDB.
func queueSchema(version int64, riverVersion int) *goose.Migration {
	up := func(ctx context.Context, db *sql.DB) error {
		migrator, err := rivermigrate.New(riverdatabasesql.New(db), &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
		if err != nil {
			return err
		}
		if _, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{TargetVersion: riverVersion}); err != nil {
			return fmt.Errorf("migrate the queue: %w", err)
		}
		return nil
	}
	return goose.NewGoMigration(version, &goose.GoFunc{RunDB: up}, nil)
}
