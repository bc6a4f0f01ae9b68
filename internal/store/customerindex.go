package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// CustomerIndex tells which customer a stored id is read as, and what that customer is called.
// It takes an id that it doesn't know, such as a prospect's, to be a customer of its own without a name.
type CustomerIndex struct {
	wholes map[string]string
	names  map[string]string
}

// ID is the id of the customer that id is merged into, or else id itself.
func (x CustomerIndex) ID(id string) string { return cmp.Or(x.wholes[id], id) }

// Name is what to call the customer that id is read as: its name, or else its id.
func (x CustomerIndex) Name(id string) string { return cmp.Or(x.GivenName(id), x.ID(id)) }

// GivenName is the name of the customer that id is read as. It is empty if that has none.
func (x CustomerIndex) GivenName(id string) string { return x.names[x.ID(id)] }

// Label is the name of the customer that id is read as, and then its id if that differs.
func (x CustomerIndex) Label(id string) string { return model.Label(x.ID(id), x.Name(id)) }

// namedCustomers gives the id and name of every customer that has a name: its own, or that of the location whose id it took.
const namedCustomers = `
	SELECT id, name FROM customers WHERE name <> ''
	UNION ALL SELECT id, l.name FROM locations l JOIN customers c USING (id) WHERE l.customer = l.id AND l.name <> '' AND c.name = ''`

// MergeIndex loads an index that knows every merge and no name. It stays small however many customers there are.
func (s *Reader) MergeIndex(ctx context.Context) (CustomerIndex, error) {
	wholes, err := s.pairs(ctx, mergeEnds, planEachTime, pgx.NamedArgs{"merges_at": s.mergesAt})
	return CustomerIndex{wholes: wholes}, err
}

// CustomerIndex loads the index of all customers.
func (s *Reader) CustomerIndex(ctx context.Context) (CustomerIndex, error) {
	index, err := s.MergeIndex(ctx)
	if err != nil {
		return CustomerIndex{}, err
	}
	index.names, err = s.customerNames(ctx)
	return index, err
}

// customerNames maps the id of every customer that has a name to that name. Reading the whole
// table is quicker than a join, for which the planner would look up each of 20,000 ids.
func (s *Reader) customerNames(ctx context.Context) (map[string]string, error) {
	return s.pairs(ctx, namedCustomers, planEachTime)
}

// CustomerIndexOf loads an index that knows at least the given ids. For a few it is much quicker than the index of all.
func (s *Reader) CustomerIndexOf(ctx context.Context, ids []string) (CustomerIndex, error) {
	const few = 1000
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	if len(ids) > few {
		return s.CustomerIndex(ctx)
	}
	wholes, err := s.pairs(ctx, `
		WITH RECURSIVE above (customer, id, depth) AS (
			SELECT wanted, wanted COLLATE "C", 0 FROM unnest(@ids::text[]) wanted
			UNION ALL SELECT above.customer, merged_into, depth + 1
			FROM above, LATERAL (SELECT merged_into FROM `+mergesInForce+` m WHERE m.customer = above.id OFFSET 0) m
		) CYCLE id SET looped USING path
		SELECT DISTINCT ON (customer) customer, id FROM above WHERE depth > 0 ORDER BY customer, depth DESC`,
		planEachTime, pgx.NamedArgs{"ids": ids, "merges_at": s.mergesAt})
	if err != nil {
		return CustomerIndex{}, err
	}
	index := CustomerIndex{wholes: wholes}
	index.names, err = s.OwnNames(ctx, mapSlice(ids, index.ID)...)
	return index, err
}

// OwnNames maps some customers' ids to their own names, whatever they are merged into. One without a name has an empty one.
func (s *Reader) OwnNames(ctx context.Context, ids ...string) (map[string]string, error) {
	return s.pairs(ctx, `SELECT id, coalesce(`+givenName+`, '') FROM customers c WHERE id = ANY($1)`, planEachTime, ids)
}

// givenName is the name of customer c, or else that of the location whose id it took, or else null.
const givenName = `coalesce(nullif(c.name, ''), (SELECT nullif(l.name, '') FROM locations l WHERE l.id = c.id AND l.customer = c.id))`

// displayName is the given name of customer c, or else its id.
const displayName = `coalesce(` + givenName + `, c.id)`

// CustomerIndexOn loads an index that knows the customers of some routes.
func (s *Reader) CustomerIndexOn(ctx context.Context, routes ...model.Route) (CustomerIndex, error) {
	var ids []string
	for _, route := range routes {
		for _, stop := range route.Stops {
			ids = append(ids, stop.Customer)
		}
	}
	return s.CustomerIndexOf(ctx, ids)
}

// followMerges gives the stops of some records to the customers that they are read as.
// Their routes may then no longer match their digests.
func (s *Reader) followMerges(ctx context.Context, records []*Record) error {
	index, err := s.CustomerIndexOn(ctx, mapSlice(records, func(r *Record) model.Route { return r.Route })...)
	for _, record := range records {
		for i, stop := range record.Route.Stops {
			record.Route.Stops[i].Customer = index.ID(stop.Customer)
		}
	}
	return err
}

// pairs runs a query of two columns of text, and maps the first to the second.
func (s *Reader) pairs(ctx context.Context, sql string, args ...any) (map[string]string, error) {
	pairs := map[string]string{}
	var key, value string
	err := each(ctx, s, []any{&key, &value}, func() { pairs[key] = value }, sql, args...)
	return pairs, err
}
