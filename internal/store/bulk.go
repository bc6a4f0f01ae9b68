package store

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/shopspring/decimal"
)

// copyRows writes a row for each item with COPY.
func copyRows[T any](ctx context.Context, tx Tx, table string, columns []string, items []T, row func(T) []any) error {
	if len(items) == 0 {
		return nil
	}
	_, err := tx.db.CopyFrom(ctx, pgx.Identifier{table}, columns,
		pgx.CopyFromSlice(len(items), func(i int) ([]any, error) { return row(items[i]), nil }))
	return err
}

func (tx Tx) copy(ctx context.Context, table string, columns []string, rows [][]any) error {
	return copyRows(ctx, tx, table, columns, rows, func(row []any) []any { return row })
}

// column takes one field of each item, as an array for unnest.
func column[T, F any](items []T, field func(T) F) []F {
	fields := make([]F, len(items))
	for i, item := range items {
		fields[i] = field(item)
	}
	return fields
}

func nullIfZero[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}

// numeric spares COPY the round trip through text that a decimal would take.
func numeric(d decimal.Decimal) pgtype.Numeric {
	return pgtype.Numeric{Int: d.Coefficient(), Exp: d.Exponent(), Valid: true}
}

func nullableNumeric(d decimal.NullDecimal) pgtype.Numeric {
	if !d.Valid {
		return pgtype.Numeric{}
	}
	return numeric(d.Decimal)
}
