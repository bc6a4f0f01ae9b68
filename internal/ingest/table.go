package ingest

import (
	"math"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"fairmile/internal/plan"
)

type table struct {
	*sheet
	body    []row
	columns map[field]*column
}

func (d *document) table(fields []field) *table {
	s := d.sheet()
	if s == nil {
		return nil
	}
	t := &table{s, s.rows[1:], map[field]*column{}}
	for i, c := range s.rows[0].cells {
		if m, ok := meaningOf(c.text); ok && slices.Contains(fields, m.field) && t.columns[m.field] == nil {
			t.columns[m.field] = &column{t, i, c.text}
		}
	}
	return t
}

type column struct {
	*table
	index  int
	header string
}

func (c *column) text(r row) string {
	if c == nil {
		return ""
	}
	return r.at(c.index).text
}

func (c *column) spot(r row) spot { return spot{r.number, c.header, c.text(r)} }

func (c *column) id(r row) string   { return c.text(r) }
func (c *column) name(r row) string { return c.text(r) }

func (c *column) float(r row) (float64, bool) {
	if c.text(r) == "" {
		return 0, false
	}
	v, err := strconv.ParseFloat(c.text(r), 64)
	if err != nil || !(math.Abs(v) <= maxMagnitude) {
		c.problem(c.spot(r), "%q is not a number", clip(c.text(r)))
		return 0, false
	}
	return v, true
}

func (c *column) amount(r row) decimal.NullDecimal {
	v, ok := c.float(r)
	return decimal.NullDecimal{Decimal: decimal.NewFromFloat(v), Valid: ok}
}

func (c *column) size(r row) decimal.NullDecimal    { return c.amount(r) }
func (c *column) minutes(r row) decimal.NullDecimal { return c.amount(r) }

func (c *column) date(r row) (plan.Date, bool) {
	d, err := plan.ParseDate(c.text(r))
	if err != nil {
		c.problem(c.spot(r), "%v", err)
	}
	return d, err == nil
}

func (t *table) position(r row) plan.Position {
	if lat, ok := t.columns[fieldLat].float(r); ok {
		lon, _ := t.columns[fieldLon].float(r)
		return plan.LatLon(lat, lon)
	}
	if x, ok := t.columns[fieldX].float(r); ok {
		y, _ := t.columns[fieldY].float(r)
		return plan.XY(x, y)
	}
	return plan.Position{}
}
