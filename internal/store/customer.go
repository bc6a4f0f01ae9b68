package store

import (
	"context"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// Customer is the party to a contract.
type Customer struct {
	ID        string `json:"id"`
	Name      string `json:"name"`
	Locations int    `json:"locations" doc:"How many locations it has today."`
}

const selectCustomers = `
	SELECT id, name, (SELECT count(*) FROM locations WHERE customer = c.id) AS locations
	FROM customers c`

// Customers lists customers by id.
func (s *Reader) Customers(ctx context.Context, p Paging) (Page[Customer], error) {
	return paginate(p, func(c Customer) string { return c.ID }, func(after string, limit *int) ([]Customer, error) {
		return all(ctx, s, pgx.RowToStructByName[Customer], selectCustomers+` WHERE id > $1 ORDER BY id LIMIT $2`, after, limit)
	})
}

// Customer returns one customer.
func (s *Reader) Customer(ctx context.Context, id string) (Customer, error) {
	customer, err := one(ctx, s, pgx.RowToStructByName[Customer], selectCustomers+` WHERE id = $1`, id)
	return customer, ifNotFound(err, "there is no customer %q", id)
}

// PutCustomer adds a customer or renames it.
func (s *Store) PutCustomer(ctx context.Context, id, name string) error {
	return s.InTx(ctx, func(tx Tx) error {
		if err := tx.LockImports(ctx); err != nil {
			return err
		}
		return tx.to(model.Import).exec(ctx, `
			INSERT INTO customers (id, name) VALUES ($1, $2)
			ON CONFLICT (id) DO UPDATE SET name = excluded.name`, id, name)
	})
}

// AddCustomers adds those of ids that aren't stored yet, and counts them. The
// caller holds the import lock, which spares each row the cost of ON CONFLICT.
func (tx Tx) AddCustomers(ctx context.Context, ids []string) (int, error) {
	changed, err := tx.to(model.Import).execCount(ctx, `
		INSERT INTO customers (id)
		SELECT DISTINCT wanted COLLATE "C" FROM unnest($1::text[]) wanted
		WHERE wanted <> '' AND NOT EXISTS (SELECT FROM customers WHERE id = wanted) ORDER BY 1`, planEachTime, ids)
	return int(changed), err
}
