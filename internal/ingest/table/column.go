package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// Column reads one column's cells as values, and reports those that aren't.
// A nil column is one that the file lacks, and reads as blank.
type Column struct {
	*Table
	Index  int
	Header string
	// UnitText is the header with what a row of units adds to it.
	UnitText string
	Style    Notation
	// Mapped is whether the user named the column, and Guessed whether only its header's words suggest its field.
	Mapped, Guessed bool
	// label is the first currency or unit that was written beside a number.
	label string
}

// NewColumn returns a reader of the column at an index.
func (t *Table) NewColumn(index int) *Column {
	header := t.Header.At(index).Text
	c := &Column{Table: t, Index: index, Header: header, UnitText: header}
	if unit := t.units.At(index); unit.IsFilled() {
		c.UnitText += " " + unit.Text
	}
	c.Style.Own = c.Cells
	c.Style.others = func(yield func(Cell) bool) {
		for _, f := range numericFields {
			for found := range t.Columns[f].Cells {
				if !yield(found) {
					return
				}
			}
		}
	}
	return c
}

// Cells yields the column's cell in each row of data.
func (c *Column) Cells(yield func(Cell) bool) {
	if c == nil {
		return
	}
	for _, r := range c.Body {
		c.Checkpoint()
		if !yield(r.At(c.Index)) {
			return
		}
	}
}

// Distinct counts the column's different values.
func (c *Column) Distinct() int {
	seen := map[string]bool{}
	for found := range c.Cells {
		seen[found.Text] = true
	}
	return len(seen)
}

// Text is a row's cell as it is written.
func (c *Column) Text(r Row) string {
	if c == nil {
		return ""
	}
	return r.At(c.Index).Text
}

// Spot places a message at a row's cell.
func (c *Column) Spot(r Row) source.Spot {
	return source.Spot{Row: r.Number, Column: c.Header, Value: c.Text(r)}
}

// HeaderSpot places a message at the column's header.
func (c *Column) HeaderSpot() source.Spot {
	return source.Spot{Row: c.Table.Header.Number, Column: c.Header}
}

// ID reads an identifier. It is empty for a blank cell, and after a problem.
func (c *Column) ID(r Row) string {
	if c.Text(r) == "" {
		return ""
	}
	return c.Sheet.ID(r.At(c.Index), c.Spot(r))
}

// OptionalID is ID for a cell that may say that there is none, as R's NA does.
func (c *Column) OptionalID(r Row) string {
	if text := c.Text(r); text != "" && value.IsPlaceholder(text) {
		c.NoticeOnce(c.Spot(r), "%q stands for a missing value, and is read as a blank, as are others like it", text)
		return ""
	}
	return c.ID(r)
}

// RequiredID also reports a blank cell.
func (c *Column) RequiredID(r Row) string {
	if c.Text(r) == "" {
		c.Problem(c.Spot(r), "the cell is blank; fill it in on every row, or delete the row")
	}
	return c.ID(r)
}

// Name reads free text. An error such as #N/A counts as a blank.
func (c *Column) Name(r Row) string {
	if c.Text(r) == "" {
		return ""
	}
	found := r.At(c.Index)
	if found.IsError() || !c.isUsable(found, c.Spot(r)) || !c.CheckText(c.Spot(r), value.MaxNameBytes) {
		return ""
	}
	return found.Label()
}

// labelled reads a number that may have a label. The label must pass fits, and be the same in every row.
func (c *Column) labelled(r Row, fits func(label string) bool) (Number, bool) {
	if c.Text(r) == "" {
		return Number{}, false
	}
	n, ok := c.Number(r.At(c.Index), c.Spot(r), &c.Style)
	if !ok || n.Label == "" || n.Label == c.label {
		return n, ok
	}
	singular := func(label string) string { return strings.TrimRight(strings.ToLower(label), "s.") }
	switch {
	case !fits(n.Label):
		c.NotANumber(c.Spot(r))
		return n, false
	case c.label == "":
		c.label = n.Label
	case singular(n.Label) != singular(c.label):
		c.Problem(c.Spot(r), "%q is not in %q, as earlier rows are; convert the column to one unit", c.Text(r), c.label)
		return n, false
	}
	return n, true
}

// Float reads a bare number that is not an amount, and so holds for each row of a merged cell.
func (c *Column) Float(r Row) (float64, bool) {
	if c.Text(r) == "" {
		return 0, false
	}
	found := r.At(c.Index)
	found.Merged = false
	n, ok := c.Number(found, c.Spot(r), &c.Style)
	if ok && n.Label != "" {
		c.NotANumber(c.Spot(r))
		return 0, false
	}
	return n.Value, ok
}

// Peek reads a number, and reports nothing if there is none. It is for judging what a column holds.
func (c *Column) Peek(r Row) (float64, bool) {
	if c == nil {
		return 0, false
	}
	c.Checkpoint()
	n, ok := value.ParseNumeral(c.Text(r))
	kind := r.At(c.Index).Kind
	if !ok || kind == cellDate || kind == cellTime {
		return 0, false
	}
	number, err := strconv.ParseFloat(n.Plain, 64)
	return number, err == nil && math.Abs(number) <= value.MaxMagnitude
}

// Money reads an amount, which may have a currency sign.
func (c *Column) Money(r Row) decimal.NullDecimal {
	if c != nil && r.At(c.Index).hasPercentFormat() {
		c.Problem(c.Spot(r), "the cell is formatted as a percentage, and an amount of money is needed; correct it, or its format")
		return decimal.NullDecimal{}
	}
	return nullDecimal(c.labelled(r, value.IsCurrency))
}

// ShowsCurrency reports whether the column's header, its unit or any of its cells names a currency.
func (c *Column) ShowsCurrency() bool {
	isSign := func(r rune) bool { return unicode.Is(unicode.Sc, r) }
	if strings.ContainsFunc(c.UnitText, isSign) || slices.ContainsFunc(value.Words(c.UnitText), value.IsCurrency) {
		return true
	}
	return slices.ContainsFunc(c.Body, func(r Row) bool {
		n, ok := value.ParseNumeral(c.Text(r))
		return ok && value.IsCurrency(n.Label)
	})
}

// Cost reads money that can't be negative.
func (c *Column) Cost(r Row) decimal.NullDecimal {
	amount := c.Money(r)
	if amount.Decimal.IsNegative() {
		c.Problem(c.Spot(r), "%s is negative, which no cost is; correct it", c.Text(r))
	}
	return amount
}

// Quantity reads an amount, which may have a unit.
func (c *Column) Quantity(r Row) decimal.NullDecimal {
	return nullDecimal(c.labelled(r, value.IsUnitOfQuantity))
}

// Minutes reads a duration, of which a bare number is in the given unit.
func (c *Column) Minutes(r Row, in value.Unit) decimal.Decimal {
	if c.Text(r) == "" {
		return decimal.Decimal{}
	}
	minutes, _ := c.Measure(r.At(c.Index), c.Spot(r), &c.Style, in)
	return value.DecimalOf(minutes)
}

// Unit is the one that the column's header states, or else the given one.
func (c *Column) Unit(otherwise value.Unit) value.Unit {
	if c != nil {
		if stated, ok := value.StatedUnit(c.UnitText, otherwise.Measures); ok {
			return stated
		}
	}
	return otherwise
}

func nullDecimal(n Number, ok bool) decimal.NullDecimal {
	if !ok {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(value.DecimalOf(n.Value))
}
