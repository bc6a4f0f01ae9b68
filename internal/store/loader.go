package store

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// Loader runs the statements of a backup within a transaction.
type Loader struct{ tx pgx.Tx }

// Load runs fn in a transaction, and commits unless fn fails.
// The connection is closed afterwards, because a backup's statements change its settings.
func (db *DB) Load(ctx context.Context, fn func(Loader) error) error {
	borrowed, err := db.pool.Acquire(ctx)
	if err != nil {
		return translate(err)
	}
	conn := borrowed.Hijack()
	defer conn.Close(ctx)

	// Only version 17 and later have this setting.
	_, err = conn.Exec(ctx, `SELECT set_config(name, '0', false) FROM pg_settings WHERE name = 'transaction_timeout'`)
	if err != nil {
		return translate(err)
	}
	return pgx.BeginFunc(ctx, conn, func(tx pgx.Tx) error { return fn(Loader{tx}) })
}

// CreateNamespace creates the first schema of the search path, and returns its name.
func (l Loader) CreateNamespace(ctx context.Context) (string, error) {
	var name string
	err := l.tx.QueryRow(ctx, `
		SELECT replace((parse_ident(current_setting('search_path'), false))[1], '$user', current_user)`).Scan(&name)
	if err != nil {
		return "", err
	}
	return name, l.Exec(ctx, `CREATE SCHEMA `+pgx.Identifier{name}.Sanitize())
}

// Exec runs any number of statements.
func (l Loader) Exec(ctx context.Context, sql string) error {
	const undefinedSchema, undefinedTable, undefinedObject, undefinedFunction = "3F000", "42P01", "42704", "42883"
	err := l.tx.Conn().PgConn().Exec(ctx, sql).Close()
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch refusal.Code {
		case undefinedSchema, undefinedTable, undefinedObject, undefinedFunction:
			return fmt.Errorf("%w; something beside Fairmile's tables in the backup needs it, so create it or its extension in this database first", err)
		}
	}
	return err
}

// Copy runs a COPY FROM STDIN statement on rows in its text format.
func (l Loader) Copy(ctx context.Context, sql string, rows io.Reader) error {
	_, err := l.tx.Conn().PgConn().CopyFrom(ctx, rows, sql)
	return err
}
