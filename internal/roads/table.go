package roads

import (
	"iter"

	"fairmile/internal/model"
)

// table is a route's legs while they are being found.
type table struct {
	route  model.Route
	places []model.Location
	legs   model.Legs
	// given marks the legs that the source has supplied.
	given     [][]bool
	roundTrip bool
}

func newTable(route model.Route) *table {
	places := route.Places()
	t := &table{
		route:     route,
		places:    places,
		legs:      square[model.Leg](len(places)),
		given:     square[bool](len(places)),
		roundTrip: route.End != nil && route.End.ID == route.Start.ID,
	}
	for i, from := range places {
		for j, to := range places {
			t.given[i][j] = from.ID == to.ID
		}
	}
	return t
}

// square makes an n by n table of zero values.
func square[T any](n int) [][]T {
	cells := make([]T, n*n)
	rows := make([][]T, n)
	for i := range rows {
		rows[i] = cells[i*n : (i+1)*n : (i+1)*n]
	}
	return rows
}

func (t *table) set(i, j int, leg model.Leg) {
	t.legs[i][j] = leg
	t.given[i][j] = true
}

// needs reports whether some trip could drive from place i to place j.
func (t *table) needs(i, j int) bool {
	if t.roundTrip {
		return true
	}
	toStart := j == 0
	fromEnd := t.route.End != nil && i == len(t.places)-1
	return !toStart && !fromEnd
}

// missing yields the pairs that are needed and not yet given.
func (t *table) missing() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i, row := range t.given {
			for j, given := range row {
				if !given && t.needs(i, j) && !yield(i, j) {
					return
				}
			}
		}
	}
}

func (t *table) fillFromPositions(km metric) {
	for i, j := range t.missing() {
		t.set(i, j, model.Untimed(km(t.places[i].Position, t.places[j].Position)))
	}
}

// fillFromMatrix also takes the legs that no trip needs, since a way round a gap may use them.
func (t *table) fillFromMatrix(m *model.Matrix) {
	for i, from := range t.places {
		for j, to := range t.places {
			if leg, ok := m.Leg(from.ID, to.ID); ok {
				t.set(i, j, leg)
			}
		}
	}
}

func (t *table) clearUnneeded() {
	for i, row := range t.legs {
		for j := range row {
			if !t.needs(i, j) {
				row[j] = model.Leg{}
			}
		}
	}
}
