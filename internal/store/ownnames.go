package store

import "context"

// OwnNames maps some customers' ids to their own names, whatever they are merged into. One without a name has an empty one.
func (s *Reader) OwnNames(ctx context.Context, ids ...string) (map[string]string, error) {
	return s.pairs(ctx, `SELECT id, coalesce(`+givenName+`, '') FROM customers c WHERE id = ANY($1)`, planEachTime, ids)
}
