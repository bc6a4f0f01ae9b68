package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Import is a file that changed at least one week.
type Import struct {
	ID        int64        `json:"id"`
	File      string       `json:"file"`
	SHA256    string       `json:"sha256" doc:"Of the file, in hex."`
	Weeks     []model.Week `json:"weeks" nullable:"false" doc:"The weeks that got a new revision."`
	CreatedBy string       `json:"created_by"`
	CreatedAt time.Time    `json:"created_at"`
	Planning  *Planning    `json:"planning,omitempty" doc:"Only where Fairmile planned the routes."`
}

const selectImports = `
	SELECT id, file, encode(sha256, 'hex') AS sha256, created_by, created_at,
		ARRAY(SELECT week FROM revisions WHERE import_id = i.id ORDER BY week) AS weeks,
		(SELECT to_jsonb(p) - 'route_ids' FROM planned_imports p WHERE import_id = i.id) AS planning
	FROM imports i`

// Imports lists imports, newest first.
func (s *Reader) Imports(ctx context.Context, p Paging) (Page[Import], error) {
	return paginate(p, func(i Import) int64 { return i.ID }, func(before int64, limit *int) ([]Import, error) {
		return all(ctx, s, pgx.RowToStructByName[Import],
			selectImports+` WHERE $1::bigint = 0 OR id < $1 ORDER BY id DESC LIMIT $2`, before, limit)
	})
}

// Import returns one import.
func (s *Reader) Import(ctx context.Context, id int64) (Import, error) {
	found, err := one(ctx, s, pgx.RowToStructByName[Import], selectImports+` WHERE id = $1`, id)
	return found, ifNotFound(err, "there is no import %d", id)
}

// LockImports makes writers of routes, locations and matrices take turns, so
// that each builds on all of the one before.
func (tx Tx) LockImports(ctx context.Context) error { return tx.lock(ctx, model.Import, "imports") }

// AddImport stores an import and returns its id. It is dated by the clock, and not by the start of a
// transaction that may have waited for the import lock, so a week's later revision has the later date.
func (tx Tx) AddImport(ctx context.Context, file string, sha256 model.Digest) (int64, error) {
	return one(ctx, tx.to(model.Import), pgx.RowTo[int64], `
		INSERT INTO imports (file, sha256, created_by, created_at) VALUES ($1, $2, $3, clock_timestamp())
		RETURNING id`, file, sha256[:], tx.who.Actor)
}

// RecordImport puts an import on the record, once its revisions are stored.
func (tx Tx) RecordImport(ctx context.Context, id int64) error { return tx.record(ctx, imported, id) }
