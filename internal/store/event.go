package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Event is one link of the audit chain: who did what, and when.
type Event struct {
	Seq     int64           `json:"seq"`
	At      time.Time       `json:"at"`
	Actor   string          `json:"actor"`
	Kind    string          `json:"kind"`
	Subject int64           `json:"subject" doc:"The id of the import, matrix, rate card, run, closing or token."`
	Facts   json.RawMessage `json:"facts"`
	Hash    string          `json:"hash" table:"-" doc:"Covers this event and, through the hash before it, every earlier one."`
}

// HashAfter is the hash that the event has when it follows one with the given hash. The first follows "".
func (e Event) HashAfter(previous string) string {
	return model.NewHasher("event").Text(previous).Int(e.Seq, e.At.UnixMicro(), e.Subject).Text(e.Actor, e.Kind, string(e.Facts)).Sum().String()
}

const selectEvents = `SELECT seq, at, actor, kind, subject, convert_to(facts::text, 'UTF8') AS facts, encode(hash, 'hex') AS hash FROM events`

// Events lists the chain from its start: events of one kind, or all if kind is empty.
func (s *Reader) Events(ctx context.Context, kind string, p Paging) (Page[Event], error) {
	return paginate(p, func(e Event) int64 { return e.Seq }, func(after int64, limit *int) ([]Event, error) {
		return all(ctx, s, pgx.RowToStructByName[Event], selectEvents+` WHERE seq > $1 AND $2 IN ('', kind) ORDER BY seq LIMIT $3`, after, kind, limit)
	})
}

// RecentEvents lists the chain from its end: events of one kind, or all if kind is empty.
func (s *Reader) RecentEvents(ctx context.Context, kind string, p Paging) (Page[Event], error) {
	return paginate(p, func(e Event) int64 { return e.Seq }, func(before int64, limit *int) ([]Event, error) {
		return all(ctx, s, pgx.RowToStructByName[Event],
			selectEvents+` WHERE ($1::bigint = 0 OR seq < $1) AND $2 IN ('', kind) ORDER BY seq DESC LIMIT $3`, before, kind, limit)
	})
}

// Head returns the chain's last event.
func (s *Reader) Head(ctx context.Context) (Event, error) {
	head, err := one(ctx, s, pgx.RowToStructByName[Event], selectEvents+` ORDER BY seq DESC LIMIT 1`)
	return head, ifNotFound(err, "nothing is on the record yet")
}

// changeAndRecord runs a statement about the subject $1 and, if it touched a row, records that.
func (s *Store) changeAndRecord(ctx context.Context, kind eventKind, subject int64, sql string, args ...any) (changed bool, err error) {
	err = s.InTx(ctx, func(tx Tx) error {
		rows, err := tx.to(kind.action).execCount(ctx, sql, append([]any{subject}, args...)...)
		changed = rows > 0
		if err != nil || !changed {
			return err
		}
		return tx.record(ctx, kind, subject)
	})
	return changed, err
}

// Mismatch is an event and a stored row that disagree.
type Mismatch struct {
	Kind    string
	Subject int64
	// Seq is 0 where the row has no event.
	Seq int64
	// Recorded is the event's account and Stored the row's. Either may be empty.
	Recorded, Stored string
}

// Mismatches compares every event with the row that it tells of, and the other way round.
func (s *Reader) Mismatches(ctx context.Context) ([]Mismatch, error) {
	var mismatches []Mismatch
	for _, kind := range eventKinds {
		found, err := all(ctx, s, pgx.RowToStructByPos[Mismatch], `
			SELECT $1::text, subject, coalesce(seq, 0),
				coalesce((e.facts::jsonb || jsonb_build_object('actor', e.actor, 'at', e.at))::text, ''),
				coalesce((source.facts || jsonb_build_object('actor', source.actor, 'at', source.at))::text, '')
			FROM (SELECT * FROM events WHERE kind = $1) e FULL JOIN `+kind.source()+` USING (subject)
			WHERE (e.actor, e.at, e.facts::jsonb) IS DISTINCT FROM (source.actor, source.at, source.facts)
			ORDER BY subject`, kind.name)
		if err != nil {
			return nil, err
		}
		mismatches = append(mismatches, found...)
	}
	return mismatches, nil
}
