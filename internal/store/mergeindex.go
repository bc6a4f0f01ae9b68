package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// MergeIndex loads an index that knows every merge and no name. It stays small however many customers there are.
func (s *Reader) MergeIndex(ctx context.Context) (CustomerIndex, error) {
	wholes, err := s.pairs(ctx, mergeEnds, planEachTime, pgx.NamedArgs{"merges_at": s.mergesAt})
	return CustomerIndex{wholes: wholes}, err
}
