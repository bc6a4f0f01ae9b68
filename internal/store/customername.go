package store

import (
	"context"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// NameCustomers gives stored customers the names that a file has for their ids, as of a date or, if that is zero, today.
// It keeps a name that a person gave, or that a file of a later date did. It counts the names that changed.
func (tx Tx) NameCustomers(ctx context.Context, names map[string]string, date model.Date) (int, error) {
	if len(names) == 0 {
		return 0, nil
	}
	ids := slices.Sorted(maps.Keys(names))
	// A date in the future counts as today's, so that a mistyped year can't freeze a name.
	return one(ctx, tx.to(model.Import), pgx.RowTo[int], `
		WITH named AS (
			UPDATE customers c SET name = filed.name, named_on = least($3::date, current_date)
			FROM (SELECT *, (SELECT name FROM customers WHERE id = f.id) AS was FROM unnest($1::text[], $2::text[]) f (id, name)) filed
			WHERE c.id = filed.id AND (c.name = '' OR named_on <= least($3::date, current_date))
			RETURNING filed.name <> was AS changed
		)
		SELECT count(*) FROM named WHERE changed`,
		planEachTime, ids, mapSlice(ids, func(id string) string { return names[id] }), date)
}
