package stops

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/table"
	"fairmile/internal/model"
)

// sizeColumns read a row's sizes.
type sizeColumns struct {
	// columns are in order of dimension. The quantity's has no Column, since it is read already.
	columns []sizeColumn
	// quantityDimension is set where the quantities are themselves a size, such as pallets.
	quantityDimension string
}

type sizeColumn struct {
	*table.Column
	dimension string
}

// findSizeColumns takes the columns of sizes from among those that nothing else wants. Unless it is
// strict, it leaves out a column that has a bad cell and that the user didn't name.
func findSizeColumns(t *table.Table, isStrict bool) sizeColumns {
	found := t.MappedSizes()
	quantities := t.Columns[table.FieldQuantity]
	isFree := func(dimension string) bool { return found[dimension] == nil && !t.IsSizeMapped(dimension) }
	isTaken := func(c *table.Column) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(found)), func(other *table.Column) bool { return other.Index == c.Index })
	}
	if quantities != nil && !isTaken(quantities) {
		if dimension, ok := table.DimensionOf(quantities.Header); ok && isFree(dimension) {
			found[dimension] = quantities
		}
	}
	readSize := func(c *table.Column, r table.Row) { c.Quantity(r) }
	for _, c := range t.Unused() {
		dimension, ok := table.DimensionOf(c.Header)
		holdsNumbers := func(r table.Row) bool { return r.At(c.Index).IsNumber() }
		if !ok || !isFree(dimension) || isTaken(c) || !slices.ContainsFunc(t.Body, holdsNumbers) {
			continue
		}
		if isStrict || c.IsReadable(readSize) {
			found[dimension] = c
		}
	}

	var sizes sizeColumns
	for dimension, c := range found {
		if quantities != nil && c.Index == quantities.Index {
			sizes.quantityDimension = cmp.Or(min(sizes.quantityDimension, dimension), dimension)
			c = nil
		} else {
			t.Columns[table.SizeField(dimension)] = c
		}
		sizes.columns = append(sizes.columns, sizeColumn{c, dimension})
	}
	slices.SortFunc(sizes.columns, func(a, b sizeColumn) int { return cmp.Compare(a.dimension, b.dimension) })
	return sizes
}

// withoutLoneQuantity gives no sizes to a table whose only amount is its quantity, whatever that is called.
// Its routes are then the same as those that were stored from it before there were sizes.
func (s sizeColumns) withoutLoneQuantity() sizeColumns {
	if len(s.columns) == 1 && s.quantityDimension != "" {
		return sizeColumns{}
	}
	return s
}

// read returns a row's sizes. quantity is the row's.
func (s sizeColumns) read(r table.Row, quantity decimal.NullDecimal) []model.Size {
	var sizes []model.Size
	for _, c := range s.columns {
		amount := quantity
		if c.Column != nil {
			amount = c.Quantity(r)
		}
		if amount.Valid {
			sizes = append(sizes, model.Size{Dimension: c.dimension, Amount: amount.Decimal})
		}
	}
	return sizes
}
