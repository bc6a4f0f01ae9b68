package roads

import (
	"math"

	"fairmile/internal/model"
)

// fillFromOwnLegs makes a table of a route whose file lists only the legs that were driven.
//
// Those legs are used as they are, and also serve the opposite direction. Any other leg
// is an estimate: the shortest way along the driven legs or, where it is shorter, the
// straight line times the circuity of the driven legs.
func (t *table) fillFromOwnLegs() {
	t.fillFromMatrix(drivenMatrix(t.route.OwnLegs))
	circuity := drivenCircuity(t.places, t.route.OwnLegs)
	minutesPerKm := pace(t.route.OwnLegs)
	order := t.orderByID()

	// Estimates are set last, so that none is built on another.
	estimates := map[[2]int]model.Leg{}
	for i, from := range t.places {
		paths := t.shortestPaths(i, order)
		for j, to := range t.places {
			if t.given[i][j] || !paths[j].found {
				continue
			}
			leg := paths[j].Leg
			// Without positions km is NaN, which is never the shorter.
			km := toMillimetre(circuity * straightIfKnown(from, to))
			if km < leg.Km {
				leg = model.Leg{Km: km, Minutes: km * minutesPerKm}
			}
			estimates[[2]int{i, j}] = leg
		}
	}
	for pair, leg := range estimates {
		t.set(pair[0], pair[1], leg)
	}
}

// legsLike measures legs between the places of several routes whose files list only the legs that were driven.
// Those serve in both directions. Any other is the straight line times their circuity, or is missing without positions.
func legsLike(routes []model.Route) func(from, to model.Location) (model.Leg, bool) {
	var places []model.Location
	var driven []model.OwnLeg
	for _, route := range routes {
		places = append(places, route.Places()...)
		driven = append(driven, route.OwnLegs...)
	}
	matrix := drivenMatrix(driven)
	circuity := drivenCircuity(places, driven)
	minutesPerKm := pace(driven)
	return func(from, to model.Location) (model.Leg, bool) {
		if leg, ok := matrix.Leg(from.ID, to.ID); ok {
			return leg, true
		}
		km := toMillimetre(circuity * straightIfKnown(from, to))
		return model.Leg{Km: km, Minutes: km * minutesPerKm}, !math.IsNaN(km)
	}
}

// drivenMatrix holds each driven leg, and its reverse unless that was driven too.
// A leg that was driven several times gets the mean, so the route keeps its length.
func drivenMatrix(driven []model.OwnLeg) *model.Matrix {
	type total struct {
		model.Leg
		times float64
	}
	totals := map[[2]string]total{}
	for _, own := range driven {
		pair := [2]string{own.From, own.To}
		sum := totals[pair]
		sum.Km += own.Km
		sum.Minutes += own.Leg().Minutes
		sum.times++
		totals[pair] = sum
	}
	matrix := &model.Matrix{}
	for pair, sum := range totals {
		mean := model.Leg{Km: sum.Km / sum.times, Minutes: sum.Minutes / sum.times}
		matrix.Set(pair[0], pair[1], mean)
		if _, drivenBack := totals[[2]string{pair[1], pair[0]}]; !drivenBack {
			matrix.Set(pair[1], pair[0], mean)
		}
	}
	return matrix
}

// drivenCircuity is the length of the driven legs over that of their straight lines. It is NaN without positions.
func drivenCircuity(among []model.Location, driven []model.OwnLeg) float64 {
	places := map[string]model.Location{}
	for _, place := range among {
		places[place.ID] = place
	}
	var drivenKm, straightKm float64
	for _, own := range driven {
		if km := straightIfKnown(places[own.From], places[own.To]); km > 0 {
			drivenKm += own.Km
			straightKm += km
		}
	}
	if straightKm == 0 {
		return math.NaN()
	}
	return drivenKm / straightKm
}

// straightIfKnown is NaN unless both places have a position in the same frame.
func straightIfKnown(a, b model.Location) float64 {
	if !a.Position.Known() || a.Position.Frame != b.Position.Frame {
		return math.NaN()
	}
	return StraightKm(a.Position, b.Position)
}

// pace is the minutes that a driven km took. It is NaN unless every leg is timed.
func pace(driven []model.OwnLeg) float64 {
	var km, minutes float64
	for _, own := range driven {
		km += own.Km
		minutes += own.Leg().Minutes
	}
	if km == 0 {
		return math.NaN()
	}
	return minutes / km
}
