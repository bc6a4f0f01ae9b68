package ingest

import (
	"math"
	"slices"
)

func pairLayout(measures field) layout {
	return layout{[]field{fieldFrom, fieldTo, measures}, [][]field{{fieldFrom, fieldTo, measures}}}
}

// unheadedPairs recognises from, to and a value by their shape, under unknown
// headers or none: three columns, of which the first two share their ids.
func (s *sheet) unheadedPairs(g *grid, measures field) *table {
	first := slices.IndexFunc(s.rows, func(r row) bool { return r.width() == 3 })
	if first < 0 || g != nil && len(g.body) == 2 && g.shared == 2 || slices.ContainsFunc(s.rows, func(r row) bool { return r.width() > 3 }) {
		return nil
	}
	t := &table{sheet: s, header: row{number: s.rows[first].number}, body: s.rows[first:]}
	if !t.body[0].at(2).isNumber() {
		t.header, t.body = t.body[0], t.body[1:]
	} else if len(t.body) == 3 && t.body[0].at(0).isNumber() {
		return nil // as likely a square without labels
	}
	origins, shared := map[string]bool{}, 0
	for _, r := range t.body {
		origins[r.at(0).label()] = true
	}
	for _, r := range t.body {
		if origins[r.at(1).label()] && r.at(1).label() != r.at(0).label() {
			shared++
		}
	}
	if m, _ := meaningOf(t.header.at(2).text); shared == 0 || 3*shared < len(t.body) || m.field != "" && m.field != measures {
		return nil
	}
	t.columns = map[field]*column{fieldFrom: t.newColumn(0), fieldTo: t.newColumn(1), measures: t.newColumn(2)}
	s.notice(spot{row: t.header.number}, "the three columns were taken as from, to and %s", measures)
	return t
}

// readPairs reads a matrix that has a row for each leg. It returns nil for a nil table.
func readPairs(t *table, measures field) *legList {
	if t == nil {
		return nil
	}
	for _, f := range []field{fieldFrom, fieldTo, measures} {
		if t.columns[f] == nil {
			t.problem(spot{row: t.header.number}, "the column of %s is blank; fill it in", f)
			return nil
		}
	}
	list := &legList{}
	km, minutes := t.measurer(fieldDistance), t.measurer(fieldDuration)
	type listing struct{ leg, row int32 }
	listed := make(map[[2]int32]listing, len(t.body))
	bothWays := false
	for _, r := range t.body {
		from, to := t.columns[fieldFrom].requiredID(r), t.columns[fieldTo].requiredID(r)
		if from == "" || to == "" {
			continue
		}
		leg := listedLeg{from: list.intern(from), to: list.intern(to)}
		if from == to {
			continue
		}
		leg.km, leg.minutes = km(r), minutes(r)
		if earlier, twice := listed[[2]int32{leg.from, leg.to}]; twice {
			if other := list.legs[earlier.leg]; !sameValue(leg.km, other.km) || !sameValue(leg.minutes, other.minutes) {
				t.problem(t.columns[measures].spot(r), "the leg from %q to %q has another value in row %d; keep one", from, to, earlier.row)
			}
			continue
		}
		_, reversed := listed[[2]int32{leg.to, leg.from}]
		bothWays = bothWays || reversed
		listed[[2]int32{leg.from, leg.to}] = listing{int32(len(list.legs)), int32(r.number)}
		list.legs = append(list.legs, leg)
	}
	t.checkSpelling(t.columns[fieldFrom], t.columns[fieldTo])
	if !bothWays {
		list.mirror()
		t.notice(spot{}, "no pair is listed in both directions, so each %s is used for both", measures)
	}
	return list
}

// measurer returns a reader of a row's distance or duration, which gives NaN for none.
func (t *table) measurer(measures field) func(row) float64 {
	c := t.columns[measures]
	if c == nil {
		return func(row) float64 { return math.NaN() }
	}
	titles := t.rows[:slices.IndexFunc(t.rows, func(r row) bool { return r.number == t.header.number })]
	in := t.matrixUnit(measures, c.unitText, titles)
	return func(r row) float64 {
		if value, ok := t.measure(r.at(c.index), c.spot(r), &c.style, in); ok {
			return value
		}
		return math.NaN()
	}
}

func sameValue(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
