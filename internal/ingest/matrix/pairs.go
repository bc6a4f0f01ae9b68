package matrix

import (
	"math"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

func pairLayout(measures value.Dimension) table.Layout {
	fields := []table.Field{table.FieldFrom, table.FieldTo, table.Field(measures)}
	return table.Layout{Fields: slices.Clip(fields), Needs: [][]table.Field{fields}}
}

// unheadedPairs recognises from, to and a value by their shape, under unknown
// headers or none: three columns, of which the first two share their ids.
func unheadedPairs(s *table.Sheet, g *grid, measures value.Dimension) *table.Table {
	first := slices.IndexFunc(s.Rows, func(r table.Row) bool { return r.Width() == 3 })
	isTwoByTwoGrid := g != nil && len(g.body) == 2 && g.shared == 2
	isWider := slices.ContainsFunc(s.Rows, func(r table.Row) bool { return r.Width() > 3 })
	if first < 0 || isTwoByTwoGrid || isWider {
		return nil
	}
	t := &table.Table{Sheet: s, Header: table.Row{Number: s.Rows[first].Number}, Body: s.Rows[first:]}
	if !t.Body[0].At(2).IsNumber() {
		t.Header = t.Body[0]
		t.Body = t.Body[1:]
	} else if len(t.Body) == 3 && t.Body[0].At(0).IsNumber() {
		return nil // as likely a square without labels
	}
	origins := map[string]bool{}
	shared := 0
	for _, r := range t.Body {
		origins[r.At(0).Label()] = true
	}
	for _, r := range t.Body {
		if origins[r.At(1).Label()] && r.At(1).Label() != r.At(0).Label() {
			shared++
		}
	}
	third, _ := table.MeaningOf(t.Header.At(2).Text)
	namesSomethingElse := third.Field != "" && third.Field != table.Field(measures)
	if shared == 0 || 3*shared < len(t.Body) || namesSomethingElse {
		return nil
	}
	t.Columns = map[table.Field]*table.Column{
		table.FieldFrom:       t.NewColumn(0),
		table.FieldTo:         t.NewColumn(1),
		table.Field(measures): t.NewColumn(2),
	}
	s.Notice(source.Spot{Row: t.Header.Number}, "the three columns were taken as from, to and %s", measures)
	return t
}

// readPairs reads a matrix that has a row for each leg. It returns nil for a nil table.
func readPairs(t *table.Table, measures value.Dimension) *List {
	if t == nil {
		return nil
	}
	for _, f := range []table.Field{table.FieldFrom, table.FieldTo, table.Field(measures)} {
		if t.Columns[f] == nil {
			t.Problem(source.Spot{Row: t.Header.Number}, "the column of %s is blank; fill it in", f)
			return nil
		}
	}
	list := NewList(t.Reporter)
	km := measureReader(t, list, value.Distance)
	minutes := measureReader(t, list, value.Duration)
	t.ReportColumns()
	type listing struct{ leg, row int32 }
	listed := make(map[[2]int32]listing, len(t.Body))
	bothWays := false
	for _, r := range t.Body {
		from := t.Columns[table.FieldFrom].RequiredID(r)
		to := t.Columns[table.FieldTo].RequiredID(r)
		if from == "" || to == "" {
			continue
		}
		leg := listedLeg{from: list.Intern(from), to: list.Intern(to)}
		if from == to {
			continue
		}
		leg.km = km(r)
		leg.minutes = minutes(r)
		if earlier, twice := listed[[2]int32{leg.from, leg.to}]; twice {
			other := list.legs[earlier.leg]
			if !sameValue(leg.km, other.km) || !sameValue(leg.minutes, other.minutes) {
				t.Problem(t.Columns[table.Field(measures)].Spot(r),
					"the leg from %q to %q has another value in row %d; keep one", from, to, earlier.row)
			}
			continue
		}
		_, reversed := listed[[2]int32{leg.to, leg.from}]
		bothWays = bothWays || reversed
		listed[[2]int32{leg.from, leg.to}] = listing{leg: int32(len(list.legs)), row: int32(r.Number)}
		list.legs = append(list.legs, leg)
	}
	list.Locate = func(from, to int32) source.Spot {
		row := listed[[2]int32{from, to}].row
		return source.Spot{Row: int(row), Column: t.Columns[table.Field(measures)].Header}
	}
	list.DropMarkers()
	t.CheckSpelling(t.Columns[table.FieldFrom], t.Columns[table.FieldTo])
	if !bothWays {
		list.Mirror()
		t.Notice(source.Spot{}, "no pair is listed in both directions, so each %s is used for both", measures)
	}
	return list
}

// measureReader returns a reader of a row's km or minutes, which gives NaN for none. It tells the list their unit.
func measureReader(t *table.Table, list *List, measures value.Dimension) func(table.Row) float64 {
	c := t.Columns[table.Field(measures)]
	if c == nil {
		return func(table.Row) float64 { return math.NaN() }
	}
	t.TakeUnitColumn(c, measures)
	in := unitOf(t.Sheet, measures, c.UnitText, t.Remarks())
	*list.unit(measures) = in
	return func(r table.Row) float64 {
		if r.At(c.Index).IsInfinite() {
			return math.Inf(1)
		}
		if number, ok := t.Measure(r.At(c.Index), c.Spot(r), &c.Style, in); ok {
			return number
		}
		return math.NaN()
	}
}

func sameValue(a, b float64) bool { return a == b || (math.IsNaN(a) && math.IsNaN(b)) }
