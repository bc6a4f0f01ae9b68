package ingest

import (
	"math"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// column reads one column's cells as values, and reports those that aren't.
// A nil column is one that the file lacks, and reads as blank.
type column struct {
	*table
	index  int
	header string
	// unitText is the header with what a row of units adds to it.
	unitText string
	style    notation
	// label is the first currency or unit that was written beside a number.
	label string
}

func (t *table) newColumn(index int) *column {
	c := &column{table: t, index: index, header: t.header.at(index).text, unitText: t.header.at(index).text}
	c.style.own = c.cells
	c.style.others = func(yield func(cell) bool) {
		for _, f := range numericFields {
			for found := range t.columns[f].cells {
				if !yield(found) {
					return
				}
			}
		}
	}
	return c
}

func (c *column) cells(yield func(cell) bool) {
	if c == nil {
		return
	}
	for _, r := range c.body {
		if !yield(r.at(c.index)) {
			return
		}
	}
}

// distinct counts the column's different values.
func (c *column) distinct() int {
	seen := map[string]bool{}
	for found := range c.cells {
		seen[found.text] = true
	}
	return len(seen)
}

func (c *column) text(r row) string {
	if c == nil {
		return ""
	}
	return r.at(c.index).text
}

func (c *column) spot(r row) spot { return spot{r.number, c.header, c.text(r)} }

// id reads an identifier. It is empty for a blank cell, and after a problem.
func (c *column) id(r row) string {
	if c.text(r) == "" {
		return ""
	}
	return c.sheet.id(r.at(c.index), c.spot(r))
}

// requiredID also reports a blank cell.
func (c *column) requiredID(r row) string {
	if c.text(r) == "" {
		c.problem(c.spot(r), "the cell is blank; fill it in on every row, or delete the row")
	}
	return c.id(r)
}

// name reads free text, to which a failed lookup is no worse than a blank.
func (c *column) name(r row) string {
	if c.text(r) == "" {
		return ""
	}
	found := r.at(c.index)
	if found.isError() || !c.isUsable(found, c.spot(r)) || !c.checkText(c.spot(r), maxNameBytes) {
		return ""
	}
	return found.label()
}

// labelled reads a number, beside which may stand a label that fits, the same in every row.
func (c *column) labelled(r row, fits func(label string) bool) (number, bool) {
	if c.text(r) == "" {
		return number{}, false
	}
	n, ok := c.number(r.at(c.index), c.spot(r), &c.style)
	if !ok || n.label == "" || n.label == c.label {
		return n, ok
	}
	singular := func(label string) string { return strings.TrimRight(strings.ToLower(label), "s.") }
	switch {
	case !fits(n.label):
		c.notANumber(c.spot(r))
		return n, false
	case c.label == "":
		c.label = n.label
	case singular(n.label) != singular(c.label):
		c.problem(c.spot(r), "%q is not in %q, as earlier rows are; convert the column to one unit", c.text(r), c.label)
		return n, false
	}
	return n, true
}

// float reads a bare number that is not an amount, and so holds for each row of a merged cell.
func (c *column) float(r row) (float64, bool) {
	if c.text(r) == "" {
		return 0, false
	}
	found := r.at(c.index)
	found.merged = false
	n, ok := c.number(found, c.spot(r), &c.style)
	if ok && n.label != "" {
		c.notANumber(c.spot(r))
		return 0, false
	}
	return n.value, ok
}

// money reads an amount, which may have a currency sign.
func (c *column) money(r row) decimal.NullDecimal { return exactly(c.labelled(r, isCurrency)) }

// cost reads money that can't be negative.
func (c *column) cost(r row) decimal.NullDecimal {
	amount := c.money(r)
	if amount.Decimal.IsNegative() {
		c.problem(c.spot(r), "%s is negative, which no cost is; correct it", c.text(r))
	}
	return amount
}

// quantity reads an amount, which may have a unit.
func (c *column) quantity(r row) decimal.NullDecimal { return exactly(c.labelled(r, isUnitOfQuantity)) }

// minutes reads a duration, of which a bare number is in the given unit.
func (c *column) minutes(r row, in unit) decimal.Decimal {
	if c.text(r) == "" {
		return decimal.Decimal{}
	}
	value, _ := c.measure(r.at(c.index), c.spot(r), &c.style, in)
	return decimalOf(value)
}

// unit is the one that the column's header states, or else the given one.
func (c *column) unit(otherwise unit) unit {
	if c != nil {
		if stated, ok := statedUnit(c.unitText, otherwise.measures); ok {
			return stated
		}
	}
	return otherwise
}

func exactly(n number, ok bool) decimal.NullDecimal {
	if !ok {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(decimalOf(n.value))
}

// decimalOf keeps what a spreadsheet shows of a number: 15 significant digits,
// which a float64 holds exactly, and no more than 9 decimals. So a formula's
// 95.49999999999999 is 95.5, and 480.00 is the same value as 480.
func decimalOf(value float64) decimal.Decimal {
	const significant, decimals = 15, 9
	if value == float64(int64(value)) {
		if value == 0 {
			return decimal.Decimal{}
		}
		return decimal.NewFromInt(int64(value))
	}
	wholeDigits := len(strings.TrimLeft(strconv.FormatInt(int64(value), 10), "-0"))
	places := min(significant-wholeDigits, decimals)
	digits := int64(math.Round(value * math.Pow10(places)))
	for ; places > 0 && digits%10 == 0; places-- {
		digits /= 10
	}
	return decimal.New(digits, int32(-places))
}
