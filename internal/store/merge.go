package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

var (
	customerMerged = eventKind{"customer.merged", model.Import, `
		SELECT id, created_by, created_at, jsonb_build_object('from', customer, 'into', merged_into) FROM customer_merges`}

	customerUnmerged = eventKind{"customer.unmerged", model.Import, `
		SELECT id, undone_by, undone_at, jsonb_build_object('from', customer, 'into', merged_into)
		FROM customer_merges WHERE undone_at IS NOT NULL`}
)

// MergePair names a customer and the one that it is to be read as.
type MergePair struct {
	From string `json:"from" doc:"The customer that is merged away."`
	Into string `json:"into" doc:"The customer that it is read as."`
}

// Merge has one customer's stops read as another's.
type Merge struct {
	ID        int64     `json:"id" table:"-"`
	From      string    `json:"from" doc:"The customer that is merged away."`
	FromName  string    `json:"from_name"`
	Into      string    `json:"into" doc:"The customer that it is read as. That may be merged in its turn."`
	IntoName  string    `json:"into_name"`
	CreatedBy string    `json:"created_by"`
	CreatedAt time.Time `json:"created_at"`
}

const selectMerges = `
	SELECT id, customer, (SELECT coalesce(` + givenName + `, '') FROM customers c WHERE c.id = m.customer),
		merged_into, (SELECT coalesce(` + givenName + `, '') FROM customers c WHERE c.id = m.merged_into), created_by, created_at
	FROM ` + mergesInForce + ` m`

// Merges lists the merges in force, by the id that is merged away.
func (s *Reader) Merges(ctx context.Context, p Paging) (Page[Merge], error) {
	return paginate(p, func(m Merge) string { return m.From }, func(after string, limit *int) ([]Merge, error) {
		return all(ctx, s, pgx.RowToStructByPos[Merge], selectMerges+` WHERE customer > @after ORDER BY customer LIMIT @limit`,
			planEachTime, pgx.NamedArgs{"after": after, "limit": limit, "merges_at": s.mergesAt})
	})
}

// MergesOf lists the merges in force that merge away some customers, by those customers' ids.
func (s *Reader) MergesOf(ctx context.Context, ids []string) ([]Merge, error) {
	return all(ctx, s, pgx.RowToStructByPos[Merge], selectMerges+` WHERE customer = ANY(@ids) ORDER BY customer`,
		planEachTime, pgx.NamedArgs{"ids": ids, "merges_at": s.mergesAt})
}

// MergeTargets maps each customer that is merged away to the one that it went into.
func (s *Reader) MergeTargets(ctx context.Context) (map[string]string, error) {
	return s.pairs(ctx, `SELECT customer, merged_into FROM `+mergesInForce, planEachTime, pgx.NamedArgs{"merges_at": s.mergesAt})
}

// LockMerges makes those who merge and unmerge take turns, so that no two of them make a loop together.
func (tx Tx) LockMerges(ctx context.Context) error { return tx.lock(ctx, model.Import, "merges") }

// AddMerges stores merges, all at one moment, and puts them on the record.
// The caller holds the lock on merges, and has checked that they make no loop.
func (tx Tx) AddMerges(ctx context.Context, pairs []MergePair) error {
	ids, err := all(ctx, tx.to(model.Import), pgx.RowTo[int64], `
		INSERT INTO customer_merges (customer, merged_into, created_by, created_at)
		SELECT customer, merged_into, $3, statement_timestamp() FROM unnest($1::text[], $2::text[]) pair (customer, merged_into)
		RETURNING id`,
		mapSlice(pairs, func(p MergePair) string { return p.From }), mapSlice(pairs, func(p MergePair) string { return p.Into }), tx.who.Actor)
	if err != nil {
		return err
	}
	if err := tx.RefreshStatistics(ctx); err != nil {
		return err
	}
	return tx.recordAll(ctx, customerMerged, ids)
}

// UndoMerges ends the merges in force of some customers, and puts that on the record. The caller holds the lock on merges.
func (tx Tx) UndoMerges(ctx context.Context, customers []string) error {
	ids, err := all(ctx, tx.to(model.Import), pgx.RowTo[int64], `
		UPDATE customer_merges SET undone_by = $2, undone_at = statement_timestamp()
		WHERE customer = ANY($1) AND undone_at IS NULL RETURNING id`, planEachTime, customers, tx.who.Actor)
	if err != nil {
		return err
	}
	return tx.recordAll(ctx, customerUnmerged, ids)
}
