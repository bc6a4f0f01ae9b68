package store

import (
	"context"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// Customer is the party to a contract, with all that are merged into it.
type Customer struct {
	ID        string   `json:"id"`
	Name      string   `json:"name"`
	Locations int      `json:"locations" doc:"How many locations it has today."`
	Merged    []string `json:"merged,omitempty" doc:"The ids of the customers that are merged into it."`
}

// selectCustomers reads the customers that aren't merged away. Each looks up its own merges, so a page of them stays quick.
const selectCustomers = `
	SELECT id, coalesce(` + givenName + `, ''), (SELECT count(*) FROM locations WHERE customer = ANY(c.id || merged) AND NOT withdrawn),
		nullif(merged, '{}')
	FROM customers c, LATERAL (SELECT ` + mergedIntoC + ` AS merged OFFSET 0) members
	WHERE NOT EXISTS (SELECT FROM ` + mergesInForce + ` m WHERE m.customer = c.id)`

// Customers lists the whole customers by id. It leaves out one that is withdrawn along with all that are merged into it.
func (s *Reader) Customers(ctx context.Context, p Paging) (Page[Customer], error) {
	return paginate(p, func(c Customer) string { return c.ID }, func(after string, limit *int) ([]Customer, error) {
		return all(ctx, s, pgx.RowToStructByPos[Customer], selectCustomers+`
			AND (NOT withdrawn OR EXISTS (SELECT FROM customers WHERE id = ANY(merged) AND NOT withdrawn))
			AND id > @after ORDER BY id LIMIT @limit`,
			planEachTime, pgx.NamedArgs{"after": after, "limit": limit, "merges_at": s.mergesAt})
	})
}

// Customer returns the customer that an id is read as: its own, or the one that it is merged into.
func (s *Reader) Customer(ctx context.Context, id string) (Customer, error) {
	whole, err := s.WholeCustomer(ctx, id)
	if err != nil {
		return Customer{}, err
	}
	return one(ctx, s, pgx.RowToStructByPos[Customer], selectCustomers+` AND id = @id`, pgx.NamedArgs{"id": whole.ID, "merges_at": s.mergesAt})
}

// PutCustomer adds a customer or renames it.
func (s *Store) PutCustomer(ctx context.Context, id, name string) error {
	return s.InTx(ctx, func(tx Tx) error {
		if err := tx.LockImports(ctx); err != nil {
			return err
		}
		return tx.to(model.Import).exec(ctx, `
			INSERT INTO customers (id, name) VALUES ($1, $2)
			ON CONFLICT (id) DO UPDATE SET name = excluded.name, named_on = NULL, withdrawn = false`, id, name)
	})
}

// AddCustomers adds those of ids that aren't stored yet, brings back those that were withdrawn, and counts both.
// The caller holds the import lock, which spares each row the cost of ON CONFLICT.
func (tx Tx) AddCustomers(ctx context.Context, ids []string) (int, error) {
	return one(ctx, tx.to(model.Import), pgx.RowTo[int], `
		WITH returned AS (
			UPDATE customers SET withdrawn = false WHERE withdrawn AND id = ANY($1) RETURNING id
		), added AS (
			INSERT INTO customers (id)
			SELECT DISTINCT wanted COLLATE "C" FROM unnest($1::text[]) wanted
			WHERE wanted <> '' AND NOT EXISTS (SELECT FROM customers WHERE id = wanted) ORDER BY 1 RETURNING id
		)
		SELECT (SELECT count(*) FROM returned) + (SELECT count(*) FROM added)`, planEachTime, ids)
}
