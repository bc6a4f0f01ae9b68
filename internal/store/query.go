package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"fairmile/internal/model"
)

// planEachTime is for queries with optional filters, whose best plan depends on which are given.
const planEachTime = pgx.QueryExecModeCacheDescribe

// querier is what a pool and a transaction have in common.
type querier interface {
	Begin(ctx context.Context) (pgx.Tx, error)
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	SendBatch(ctx context.Context, b *pgx.Batch) pgx.BatchResults
	CopyFrom(ctx context.Context, table pgx.Identifier, columns []string, rows pgx.CopyFromSource) (int64, error)
}

// conn is the way to the database for one action. If the principal may not do that action,
// it has no querier, and every statement fails with the refusal.
type conn struct {
	querier querier
	refusal error
}

// source is where a query is sent: a conn, or a Reader for a plain read.
type source interface{ conn() conn }

func (c conn) conn() conn { return c }

// begin has Postgres end a transaction whose process has frozen or been cut off, and so free its locks.
const begin = `BEGIN; SET LOCAL idle_in_transaction_session_timeout = '1min'`

// transact runs fn in a transaction or, within one, under a savepoint.
func (c conn) transact(ctx context.Context, fn func(pgx.Tx) error) error {
	if c.refusal != nil {
		return c.refusal
	}
	if pool, outermost := c.querier.(*pgxpool.Pool); outermost {
		return translate(pgx.BeginTxFunc(ctx, pool, pgx.TxOptions{BeginQuery: begin}, fn))
	}
	return translate(pgx.BeginFunc(ctx, c.querier, fn))
}

func (c conn) exec(ctx context.Context, sql string, args ...any) error {
	_, err := c.execCount(ctx, sql, args...)
	return err
}

// execCount runs a statement, and counts the rows that it changed.
func (c conn) execCount(ctx context.Context, sql string, args ...any) (int64, error) {
	if c.refusal != nil {
		return 0, c.refusal
	}
	tag, err := c.querier.Exec(ctx, sql, args...)
	return tag.RowsAffected(), translate(err)
}

// send runs a batch of statements in one round trip.
func (c conn) send(ctx context.Context, batch *pgx.Batch) error {
	if c.refusal != nil {
		return c.refusal
	}
	return translate(c.querier.SendBatch(ctx, batch).Close())
}

func (c conn) query(ctx context.Context, sql string, args ...any) (pgx.Rows, error) {
	if c.refusal != nil {
		return nil, c.refusal
	}
	rows, err := c.querier.Query(ctx, sql, args...)
	return rows, translate(err)
}

// copy writes rows with COPY.
func (c conn) copy(ctx context.Context, table string, columns []string, rows [][]any) error {
	return copyRows(ctx, c, table, columns, rows, func(row []any) []any { return row })
}

// copyRows writes a row for each item with COPY.
func copyRows[T any](ctx context.Context, c conn, table string, columns []string, items []T, row func(T) []any) error {
	if c.refusal != nil || len(items) == 0 {
		return c.refusal
	}
	rows := pgx.CopyFromSlice(len(items), func(i int) ([]any, error) { return row(items[i]), nil })
	_, err := c.querier.CopyFrom(ctx, pgx.Identifier{table}, columns, rows)
	return translate(err)
}

// all runs a query and scans every row.
func all[T any](ctx context.Context, s source, scan pgx.RowToFunc[T], sql string, args ...any) ([]T, error) {
	rows, err := s.conn().query(ctx, sql, args...)
	if err != nil {
		return nil, err
	}
	items, err := pgx.CollectRows(rows, scan)
	return items, translate(err)
}

// each runs a query, and calls do with each row scanned into targets.
func each(ctx context.Context, s source, targets []any, do func(), sql string, args ...any) error {
	rows, err := s.conn().query(ctx, sql, args...)
	if err != nil {
		return err
	}
	_, err = pgx.ForEachRow(rows, targets, func() error {
		do()
		return nil
	})
	return translate(err)
}

// one runs a query and scans its first row. Without one it fails with model.ErrNotFound.
func one[T any](ctx context.Context, s source, scan pgx.RowToFunc[T], sql string, args ...any) (T, error) {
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

// ifNotFound replaces a bare model.ErrNotFound with a message that says what wasn't found.
// It returns any other error, or nil, as it is.
func ifNotFound(err error, format string, args ...any) error {
	if errors.Is(err, model.ErrNotFound) {
		return model.Errorf(model.ErrNotFound, format, args...)
	}
	return err
}
