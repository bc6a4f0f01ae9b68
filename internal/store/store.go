// Package store holds all of Fairmile's SQL, one file per entity.
package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"fairmile/internal/model"
)

// Store reads and writes one database, directly or within a transaction.
type Store struct {
	pool   *pgxpool.Pool
	db     querier
	pooled bool
}

// querier is what a pool and a transaction have in common.
type querier interface {
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	SendBatch(ctx context.Context, b *pgx.Batch) pgx.BatchResults
	CopyFrom(ctx context.Context, table pgx.Identifier, columns []string, rows pgx.CopyFromSource) (int64, error)
}

// Close releases the connections.
func (s *Store) Close() { s.pool.Close() }

// Pool is for the queue, which speaks to the database itself.
func (s *Store) Pool() *pgxpool.Pool { return s.pool }

// Tx is a Store within a transaction. Writes that need several statements are its methods.
type Tx struct {
	*Store
	// Conn lets the queue add jobs that commit with everything else.
	Conn pgx.Tx
}

// begin has Postgres end a transaction whose process has frozen or been cut off, and so free its locks.
const begin = `BEGIN; SET LOCAL idle_in_transaction_session_timeout = '1min'`

// InTx runs fn in a transaction, and commits unless fn fails. fn must not leave the database idle for a minute.
func (s *Store) InTx(ctx context.Context, fn func(Tx) error) error {
	within := func(tx pgx.Tx) error { return fn(Tx{&Store{s.pool, tx, s.pooled}, tx}) }
	if outer, nested := s.db.(pgx.Tx); nested {
		return translate(pgx.BeginFunc(ctx, outer, within))
	}
	return translate(pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: begin}, within))
}

// lock makes transactions that name the same thing take turns.
func (tx Tx) lock(ctx context.Context, name string) error {
	return tx.exec(ctx, `SELECT pg_advisory_xact_lock(hashtextextended('fairmile ' || $1, 0))`, name)
}

func (s *Store) exec(ctx context.Context, sql string, args ...any) error {
	_, err := s.touch(ctx, sql, args...)
	return err
}

// touch runs a statement, and counts the rows that it changed.
func (s *Store) touch(ctx context.Context, sql string, args ...any) (int64, error) {
	tag, err := s.db.Exec(ctx, sql, args...)
	return tag.RowsAffected(), translate(err)
}

// all runs a query and scans every row.
func all[T any](ctx context.Context, s *Store, scan pgx.RowToFunc[T], sql string, args ...any) ([]T, error) {
	rows, err := s.db.Query(ctx, sql, args...)
	if err != nil {
		return nil, translate(err)
	}
	items, err := pgx.CollectRows(rows, scan)
	return items, translate(err)
}

// each runs a query, and calls do with each row scanned into targets.
func each(ctx context.Context, s *Store, targets []any, do func(), sql string, args ...any) error {
	rows, _ := s.db.Query(ctx, sql, args...) // ForEachRow reports its error
	_, err := pgx.ForEachRow(rows, targets, func() error { do(); return nil })
	return translate(err)
}

// one runs a query and scans its first row. Without one it fails with model.ErrNotFound.
func one[T any](ctx context.Context, s *Store, scan pgx.RowToFunc[T], sql string, args ...any) (T, error) {
	var zero T
	items, err := all(ctx, s, scan, sql, args...)
	if err != nil {
		return zero, err
	}
	if len(items) == 0 {
		return zero, model.ErrNotFound
	}
	return items[0], nil
}

// explain says what wasn't found, and passes any other outcome on.
func explain(err error, format string, args ...any) error {
	if errors.Is(err, model.ErrNotFound) {
		return model.Errorf(model.ErrNotFound, format, args...)
	}
	return err
}
