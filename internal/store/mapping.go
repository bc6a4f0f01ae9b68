package store

import (
	"context"
	"encoding/json"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// Mapping is a saved way of reading one kind of file.
type Mapping struct {
	Name string
	// Options are the reader's, which this package doesn't look into.
	Options json.RawMessage
}

// Mappings lists the saved mappings by name.
func (s *Reader) Mappings(ctx context.Context) ([]Mapping, error) {
	return all(ctx, s, pgx.RowToStructByName[Mapping], `SELECT name, options FROM mappings ORDER BY name`)
}

// Mapping returns one saved mapping.
func (s *Reader) Mapping(ctx context.Context, name string) (Mapping, error) {
	mapping, err := one(ctx, s, pgx.RowToStructByName[Mapping], `SELECT name, options FROM mappings WHERE name = $1`, name)
	return mapping, ifNotFound(err, "there is no mapping %q; save one %s", name, model.Wording{
		Commands: "with --save-mapping",
		Pages:    "when you next import a file",
	})
}

// PutMapping saves a mapping, in place of any of that name.
func (s *Store) PutMapping(ctx context.Context, m Mapping) error {
	return s.to(model.Import).exec(ctx, `
		INSERT INTO mappings (name, options) VALUES ($1, $2)
		ON CONFLICT (name) DO UPDATE SET options = excluded.options`, m.Name, m.Options)
}

// DeleteMapping forgets a mapping.
func (s *Store) DeleteMapping(ctx context.Context, name string) error {
	_, err := one(ctx, s.to(model.Import), pgx.RowTo[string], `DELETE FROM mappings WHERE name = $1 RETURNING name`, name)
	return ifNotFound(err, "there is no mapping %q", name)
}
