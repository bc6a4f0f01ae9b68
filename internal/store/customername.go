package store

import (
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
)

// NameCustomers gives stored customers the names that a file has for their ids, as of a date or, if that is zero, today.
// It keeps a name that a person gave, or that a file of a later date did.
func (tx Tx) NameCustomers(ctx context.Context, names map[string]string, date model.Date) error {
	if len(names) == 0 {
		return nil
	}
	ids := slices.Sorted(maps.Keys(names))
	// A date in the future counts as today's, so that a mistyped year can't freeze a name.
	return tx.to(model.Import).exec(ctx, `
		UPDATE customers c SET name = filed.name, named_on = least($3::date, current_date)
		FROM unnest($1::text[], $2::text[]) filed (id, name)
		WHERE c.id = filed.id AND (c.name = '' OR named_on <= least($3::date, current_date))`,
		planEachTime, ids, mapSlice(ids, func(id string) string { return names[id] }), date)
}
