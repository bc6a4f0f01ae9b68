// Package store holds all of Fairmile's SQL, one file per entity.
package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"fairmile/internal/plan"
)

// Store reads and writes one database, directly or within a transaction.
type Store struct {
	pool *pgxpool.Pool
	db   querier
}

// querier is what a pool and a transaction have in common.
type querier interface {
	Begin(ctx context.Context) (pgx.Tx, error)
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	SendBatch(ctx context.Context, b *pgx.Batch) pgx.BatchResults
	CopyFrom(ctx context.Context, table pgx.Identifier, columns []string, rows pgx.CopyFromSource) (int64, error)
}

const (
	// minConnections leaves room for readers beside the workers and the queue's own.
	minConnections = 12
	connectTimeout = 10 * time.Second
)

// Open connects to the database at url. Call Migrate before anything else.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// pgx's message quotes the URL, and can't always find the password in a broken one.
		return nil, plan.Errorf(plan.ErrInvalid, "the database URL is malformed; write it as postgres://user:password@host:5432/database")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = max(config.MaxConns, minConnections)
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	// Compiling a query takes Postgres longer than any of these take to run.
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, `SET jit = off`)
		return err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	if err := pool.Ping(ctx); err != nil {
		pool.Close()
		return nil, fmt.Errorf("can't reach the database: %w", err)
	}
	return &Store{pool: pool, db: pool}, nil
}

// Close releases the connections.
func (s *Store) Close() { s.pool.Close() }

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

// Pool is for the queue, which speaks to the database itself.
func (s *Store) Pool() *pgxpool.Pool { return s.pool }

// Tx is a Store within a transaction. Writes that need several statements are its methods.
type Tx struct {
	*Store
	// Conn lets the queue add jobs that commit with everything else.
	Conn pgx.Tx
}

// InTx runs fn in a transaction, and commits unless fn fails.
func (s *Store) InTx(ctx context.Context, fn func(Tx) error) error {
	return translate(pgx.BeginFunc(ctx, s.db, func(tx pgx.Tx) error {
		return fn(Tx{&Store{pool: s.pool, db: tx}, tx})
	}))
}

// lock makes transactions that name the same thing take turns.
func (tx Tx) lock(ctx context.Context, name string) error {
	return tx.exec(ctx, `SELECT pg_advisory_xact_lock(hashtextextended('fairmile ' || $1, 0))`, name)
}

func (s *Store) exec(ctx context.Context, sql string, args ...any) error {
	_, err := s.db.Exec(ctx, sql, args...)
	return translate(err)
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

// one runs a query and scans its first row. Without one it fails with plan.ErrNotFound.
func one[T any](ctx context.Context, s *Store, scan pgx.RowToFunc[T], sql string, args ...any) (T, error) {
	var zero T
	items, err := all(ctx, s, scan, sql, args...)
	if err != nil {
		return zero, err
	}
	if len(items) == 0 {
		return zero, plan.ErrNotFound
	}
	return items[0], nil
}

// explain says what wasn't found, and passes any other outcome on.
func explain(err error, format string, args ...any) error {
	if errors.Is(err, plan.ErrNotFound) {
		return plan.Errorf(plan.ErrNotFound, format, args...)
	}
	return err
}

// translate blames the input for text that Postgres can't hold.
func translate(err error) error {
	const badCharacter, untranslatableCharacter = "22021", "22P05"
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok && (pgErr.Code == badCharacter || pgErr.Code == untranslatableCharacter) {
		return plan.Errorf(plan.ErrInvalid, "text must be UTF-8 without NUL characters")
	}
	return err
}
