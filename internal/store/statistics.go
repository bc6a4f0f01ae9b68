package store

import (
	"context"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// RefreshStatistics analyses the tables that have doubled since they last were.
// A private cluster may live only for seconds, which is too short for autovacuum,
// and a plan made for an empty table is very slow on a full one.
func (s *Store) RefreshStatistics(ctx context.Context) error {
	tables, err := all(ctx, s.to(model.Compute), pgx.RowTo[string], `
		SELECT oid::regclass::text FROM pg_class
		WHERE relkind = 'r' AND relnamespace = quote_ident(current_schema())::regnamespace AND pg_has_role(relowner, 'USAGE')
			AND pg_relation_size(oid) / current_setting('block_size')::int > 2 * greatest(relpages, 5)`)
	for _, table := range tables {
		if err := s.to(model.Compute).exec(ctx, `ANALYZE (SKIP_LOCKED) `+table); err != nil {
			return err
		}
	}
	return err
}
