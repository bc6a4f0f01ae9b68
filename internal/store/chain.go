package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// unchainedEvent is an event that has its facts, and has yet to get its place in the chain and its hash.
type unchainedEvent struct {
	Event
	// action is what the principal must be allowed to do to cause it.
	action model.Action
}

// record notes the event for a row that was just written. It joins the chain when the transaction ends: see [Store.InTx].
func (tx Tx) record(ctx context.Context, kind eventKind, subject int64) error {
	return tx.recordAll(ctx, kind, []int64{subject})
}

// recordAll is record for several rows of one kind, in order of id.
func (tx Tx) recordAll(ctx context.Context, kind eventKind, subjects []int64) error {
	events, err := all(ctx, tx.to(kind.action), pgx.RowToStructByNameLax[Event], `
		SELECT subject, actor, at, convert_to(facts::text, 'UTF8') AS facts FROM `+kind.source()+`
		WHERE subject = ANY($1) ORDER BY subject`, subjects)
	if err != nil {
		return err
	}
	if len(events) != len(subjects) {
		return fmt.Errorf("record %s: found %d of its %d rows", kind.name, len(events), len(subjects))
	}
	for _, event := range events {
		event.Kind = kind.name
		*tx.unchained = append(*tx.unchained, unchainedEvent{Event: event, action: kind.action})
	}
	return nil
}

// chain appends a transaction's events to the audit chain. It holds the chain's lock until the commit,
// so the chain's order is the order in which changes became visible.
func (tx Tx) chain(ctx context.Context, unchained []unchainedEvent) error {
	if len(unchained) == 0 {
		return nil
	}
	action := unchained[0].action // Each event's own action was checked when it was recorded.
	if err := tx.lock(ctx, action, "events"); err != nil {
		return err
	}
	head, err := tx.Head(ctx)
	if err != nil && !errors.Is(err, model.ErrNotFound) {
		return err
	}
	events := make([]Event, len(unchained))
	for i, next := range unchained {
		next.Seq = head.Seq + 1
		next.Hash = next.HashAfter(head.Hash)
		events[i] = next.Event
		head = next.Event
	}
	return tx.to(action).exec(ctx, `
		INSERT INTO events SELECT seq, at, actor, kind, subject, facts::json, decode(hash, 'hex')
		FROM unnest($1::bigint[], $2::timestamptz[], $3::text[], $4::text[], $5::bigint[], $6::text[], $7::text[])
			e (seq, at, actor, kind, subject, facts, hash)`,
		mapSlice(events, func(e Event) int64 { return e.Seq }),
		mapSlice(events, func(e Event) time.Time { return e.At }),
		mapSlice(events, func(e Event) string { return e.Actor }),
		mapSlice(events, func(e Event) string { return e.Kind }),
		mapSlice(events, func(e Event) int64 { return e.Subject }),
		mapSlice(events, func(e Event) string { return string(e.Facts) }),
		mapSlice(events, func(e Event) string { return e.Hash }))
}
