package store

import (
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
)

// FileNames keeps the names that a file has for its customers, so that they can be restored when another file is withdrawn.
// routes are the digests of the file's routes, which must be stored. A list of locations has none.
func (tx Tx) FileNames(ctx context.Context, names map[string]string, routes []model.Digest) error {
	if len(names) == 0 {
		return nil
	}
	source := `SELECT id, 0, name, current_date FROM filed WHERE cardinality($3::bytea[]) = 0`
	if len(routes) > 0 {
		source = `
			SELECT DISTINCT filed.id, r.id, filed.name, least(date, current_date)
			FROM routes r JOIN stops s ON s.route_id = r.id JOIN filed ON filed.id = s.customer WHERE digest = ANY($3)`
	}
	ids := slices.Sorted(maps.Keys(names))
	return tx.to(model.Import).exec(ctx, `
		WITH filed AS (SELECT id COLLATE "C", name FROM unnest($1::text[], $2::text[]) filed (id, name))
		INSERT INTO filed_names (customer, route_id, name, named_on) `+source+`
		ON CONFLICT (customer, route_id) DO UPDATE SET name = excluded.name, named_on = excluded.named_on, filed_at = excluded.filed_at`,
		planEachTime, ids, mapSlice(ids, func(id string) string { return names[id] }), mapSlice(routes, func(d model.Digest) []byte { return d[:] }))
}

// RestoreNames gives some customers the latest name that a list or a standing route has for them, or else none.
// A name that a person gave stays. So does a withdrawn customer's, for its old figures, but any file may replace it.
func (tx Tx) RestoreNames(ctx context.Context, ids []string) error {
	return tx.to(model.Import).exec(ctx, `
		WITH latest AS (
			SELECT DISTINCT ON (customer) customer, name, named_on FROM filed_names
			WHERE customer = ANY($1) AND route_id IN (SELECT 0 UNION ALL SELECT id FROM standing_routes)
			ORDER BY customer, named_on DESC, filed_at DESC
		)
		UPDATE customers c
		SET name = coalesce(latest.name, CASE WHEN c.withdrawn THEN c.name ELSE '' END), named_on = coalesce(latest.named_on, '-infinity')
		FROM (SELECT DISTINCT id COLLATE "C" FROM unnest($1::text[]) id) wanted LEFT JOIN latest ON latest.customer = wanted.id
		WHERE c.id = wanted.id AND (c.named_on IS NOT NULL OR c.name = '' AND latest.name IS NOT NULL)`, planEachTime, ids)
}
