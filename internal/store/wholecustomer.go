package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// WithMergesAt returns a reader that follows the merges that were in force at a moment.
// Zero keeps the moment that s has, which is now unless a caller further out has chosen one.
func (s *Reader) WithMergesAt(moment time.Time) *Reader {
	then := *s
	then.mergesAt = cmp.Or(nullIfZero(moment), s.mergesAt)
	return &then
}

// HoldMergesAt is [Reader.WithMergesAt] for an answer that takes several reads. The reader that it returns
// doesn't see a merge that is made or undone meanwhile, so all of those reads are of the same customers.
func (s *Reader) HoldMergesAt(ctx context.Context, moment time.Time) (*Reader, error) {
	// Merges are dated under their lock, so any that is yet to be committed is later than the last change.
	held, err := one(ctx, s, pgx.RowTo[time.Time], `
		SELECT least($1::timestamptz, greatest(max(created_at), max(undone_at), 'epoch')) FROM customer_merges`,
		s.WithMergesAt(moment).mergesAt)
	return s.WithMergesAt(held), err
}

// mergesInForce is the table of the merges that a reader follows. The query passes the reader's mergesAt as @merges_at.
const mergesInForce = `merges_at(coalesce(@merges_at::timestamptz, 'infinity'))`

// mergeEnds pairs each merged customer with the whole, which is the customer at the end of its chain of merges.
const mergeEnds = `
	WITH RECURSIVE ends (customer, whole) AS (
		SELECT customer, merged_into FROM ` + mergesInForce + ` WHERE merged_into IN (
			SELECT merged_into FROM ` + mergesInForce + ` EXCEPT SELECT customer FROM ` + mergesInForce + `)
		UNION SELECT m.customer, whole FROM ends JOIN ` + mergesInForce + ` m ON m.merged_into = ends.customer
	) SELECT customer, whole FROM ends`

// wholeCustomer is the customer that a row's column "customer" is read as. It looks the id up in an object
// that is built once. A join would leave the planner free to scan the merges again for each of a year's stops.
const wholeCustomer = `coalesce((SELECT jsonb_object_agg(e.customer, e.whole) FROM (` + mergeEnds + `) e) ->> customer, customer) COLLATE "C"`

// mergedIntoC is the sorted array of the customers that are merged into customer c, directly or through others.
const mergedIntoC = `ARRAY(
	WITH RECURSIVE below (id) AS (
		SELECT c.id
		UNION SELECT customer FROM below, LATERAL (SELECT customer FROM ` + mergesInForce + ` WHERE merged_into = below.id OFFSET 0) m
	) SELECT id FROM below WHERE id <> c.id ORDER BY id)`

// WholeCustomer is a customer together with all that are merged into it.
type WholeCustomer struct {
	ID string
	// Name is what to call it: its id, if it has no name.
	Name string
	// Merged lists the ids of the others, in order.
	Merged []string
}

// IDs lists every id under which the customer's stops are stored, its own first.
func (c WholeCustomer) IDs() []string { return append([]string{c.ID}, c.Merged...) }

// Label is the customer's name, and then its id if that differs.
func (c WholeCustomer) Label() string { return model.Label(c.ID, c.Name) }

// Note tells someone who asked for an id or a name that the figures are those of merged customers.
// It is empty if nothing is merged into the customer.
func (c WholeCustomer) Note(asked string) string {
	switch {
	case len(c.Merged) == 0:
		return ""
	case slices.Contains(c.Merged, asked):
		return fmt.Sprintf("%q is merged into %s, so these are the figures of the whole customer.", asked, c.Label())
	}
	return fmt.Sprintf("%s includes what was imported as %s.", c.Label(), model.QuotedFew(c.Merged))
}

// Whose says which customer some figures are of. That may be another than the one asked for.
type Whose struct {
	Customer     string `json:"customer,omitempty" doc:"The whole customer, where one was asked for."`
	CustomerName string `json:"customer_name,omitempty"`
	Note         string `json:"merge_note,omitempty" doc:"Says what is merged, if anything is."`
}

// Whose answers someone who asked for an id or a name.
func (c WholeCustomer) Whose(asked string) Whose {
	whose := Whose{Customer: c.ID, Note: c.Note(asked)}
	if c.Name != c.ID {
		whose.CustomerName = c.Name
	}
	return whose
}

// WholeCustomer returns the customer that an id is read as: its own, or the one that it is merged into.
func (s *Reader) WholeCustomer(ctx context.Context, id string) (WholeCustomer, error) {
	whole, err := one(ctx, s, pgx.RowToStructByPos[WholeCustomer], `
		WITH RECURSIVE above (id, depth) AS (
			SELECT id, 0 FROM customers WHERE id = @id
			UNION ALL SELECT merged_into, depth + 1
			FROM above, LATERAL (SELECT merged_into FROM `+mergesInForce+` WHERE customer = above.id OFFSET 0) m
		) CYCLE id SET looped USING path -- only tampering makes a loop
		SELECT id, `+displayName+`, `+mergedIntoC+`
		FROM customers c WHERE id = (SELECT id FROM above ORDER BY depth DESC LIMIT 1)`,
		pgx.NamedArgs{"id": id, "merges_at": s.mergesAt})
	return whole, ifNotFound(err, "there is no customer %q", id)
}

// customerFilter lists the ids whose rows pass a filter by customer. It is nil for an empty filter, which passes all.
func (s *Reader) customerFilter(ctx context.Context, id string) ([]string, error) {
	if id == "" {
		return nil, nil
	}
	whole, err := s.WholeCustomer(ctx, id)
	if errors.Is(err, model.ErrNotFound) {
		return []string{id}, nil
	}
	return whole.IDs(), err
}

// FindCustomer is [Reader.WholeCustomer] for what a person typed: an id, or else a name that only one customer has.
func (s *Reader) FindCustomer(ctx context.Context, idOrName string) (WholeCustomer, error) {
	ids, err := s.CustomersCalled(ctx, idOrName)
	if err != nil {
		return WholeCustomer{}, err
	}
	index, err := s.CustomerIndexOf(ctx, ids)
	if err != nil {
		return WholeCustomer{}, err
	}
	wholes := mapSlice(ids, index.ID)
	slices.Sort(wholes)
	wholes = slices.Compact(wholes)
	if len(wholes) > 1 {
		return WholeCustomer{}, model.AmbiguousCustomer(idOrName, wholes)
	}
	return s.WholeCustomer(ctx, wholes[0])
}

// CustomersCalled returns the given id if a customer has it, or else the ids of all with that name, in upper or lower case.
// It follows no merge, and fails if there are none.
func (s *Reader) CustomersCalled(ctx context.Context, idOrName string) ([]string, error) {
	ids, err := all(ctx, s, pgx.RowTo[string], `SELECT id FROM customers WHERE id = $1`, idOrName)
	if err == nil && len(ids) == 0 && idOrName != "" {
		ids, err = all(ctx, s, pgx.RowTo[string], `
			SELECT id FROM (`+namedCustomers+`) named WHERE lower(name) = lower($1) ORDER BY id`, idOrName)
	}
	if err == nil && len(ids) == 0 {
		err = model.Errorf(model.ErrNotFound, "there is no customer %q", idOrName)
	}
	return ids, err
}

// UnknownCustomers returns those of some ids that no customer has.
func (s *Reader) UnknownCustomers(ctx context.Context, ids []string) ([]string, error) {
	return all(ctx, s, pgx.RowTo[string], `
		SELECT wanted FROM unnest($1::text[]) wanted WHERE NOT EXISTS (SELECT FROM customers WHERE id = wanted)`, planEachTime, ids)
}
