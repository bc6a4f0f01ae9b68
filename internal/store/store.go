// Package store holds all of Fairmile's SQL, one file per subject.
//
// A [DB] is the database. To read or write it, ask for the [Store] of a principal with [DB.As].
// Every statement names an action, and is sent only if that principal may do it.
package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Reader reads the database as one principal. It can change nothing, so a front may hold one.
type Reader struct {
	who model.Principal
	// unchecked is the pool or a transaction. Only [Reader.to] may use it.
	unchecked querier
	// unchained collects the events of that transaction. It is nil outside one.
	unchained *[]unchainedEvent
	// grossMargin stands in for the goods of stops that have none.
	grossMargin model.GrossMargin
	// mergesAt is the moment whose merges of customers the reader follows. Nil stands for now.
	mergesAt *time.Time
	// settings are the configured ones, which a run must have to be current. They may be nil.
	settings *model.Settings
	// freshness is nil within a transaction, which sees changes that may never be committed.
	freshness *freshnessMemo
}

// Store reads and writes the database as one principal.
type Store struct{ *Reader }

// Tx is a Store within a transaction. Writes that need several statements are its methods.
type Tx struct {
	*Store
	// Conn lets the queue add jobs that commit with everything else.
	Conn pgx.Tx
}

// As returns the store of a principal.
func (db *DB) As(who model.Principal) *Store {
	s := storeOn(db.pool, who)
	s.freshness = &db.freshness
	return s
}

func storeOn(q querier, who model.Principal) *Store {
	return &Store{&Reader{who: who, unchecked: q}}
}

// Principal is who reads and writes.
func (s *Reader) Principal() model.Principal { return s.who }

// to returns the connection on which the principal does an action. Every statement passes through here.
func (s *Reader) to(action model.Action) conn {
	if err := s.who.May(action); err != nil {
		return conn{refusal: err}
	}
	return conn{querier: s.unchecked}
}

// conn lets a Reader stand for its connection in a plain read.
func (s *Reader) conn() conn { return s.to(model.Read) }

// InTx runs fn in a transaction, and commits unless fn fails. fn must not leave the database idle for a minute.
//
// The events that fn records join the audit chain just before the commit. Every writer needs the chain's lock,
// so a long transaction holds it only for that last step, and one that is rolled back never takes it.
func (s *Store) InTx(ctx context.Context, fn func(Tx) error) error {
	var events []unchainedEvent
	nested := s.unchained != nil
	err := s.conn().transact(ctx, func(conn pgx.Tx) error {
		reader := *s.Reader
		reader.unchecked = conn
		reader.unchained = &events
		reader.freshness = nil
		tx := Tx{Store: &Store{&reader}, Conn: conn}
		if err := fn(tx); err != nil || nested {
			return err
		}
		return tx.chain(ctx, events)
	})
	if err == nil && nested {
		*s.unchained = append(*s.unchained, events...)
	}
	return err
}

// lock makes transactions that name the same thing take turns.
func (tx Tx) lock(ctx context.Context, action model.Action, name string) error {
	return tx.to(action).exec(ctx, `SELECT pg_advisory_xact_lock(hashtextextended('fairmile ' || $1, 0))`, name)
}
