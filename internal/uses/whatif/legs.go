package whatif

import (
	"cmp"
	"context"
	"errors"
	"math"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/runs"
)

// errNoDistances marks a route that a new place can't be tried on, because a matrix lacks the legs.
var errNoDistances = errors.New("no distances")

// atlas finds the legs of changed routes, each from its own source. It is read-only once made.
type atlas struct {
	distances runs.Distances
	settings  model.Settings
	// stored has what the week's matrices know of its routes and of the newcomers, and given what the scenario adds.
	stored   map[int64]*model.Matrix
	given    model.Matrix
	estimate bool
}

func newAtlas(ctx context.Context, distances runs.Distances, b *baseline, d NewDistances, newcomers []string) (*atlas, error) {
	a := &atlas{distances: distances, settings: b.run.Settings, stored: map[int64]*model.Matrix{}, estimate: d.EstimateDistances}
	for _, leg := range d.Distances {
		given := model.Untimed(leg.Km)
		if leg.Minutes != nil {
			given.Minutes = *leg.Minutes
		}
		a.given.Set(leg.From, leg.To, given)
	}
	byMatrix := map[int64][]model.Route{}
	for _, l := range b.lines {
		if id := l.route.Distances.Matrix; id != 0 {
			byMatrix[id] = append(byMatrix[id], l.route)
		}
	}
	for id, routes := range byMatrix {
		var err error
		if a.stored[id], err = distances.Store.MatrixAround(ctx, id, routes, newcomers); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// matrixLeg looks in a line's own matrix or list of legs first, so that given legs can't alter the week as it was.
func (a *atlas) matrixLeg(l *line, from, to *model.Location) (model.Leg, bool) {
	if from.ID == to.ID {
		return model.Leg{}, true
	}
	if matrix := a.stored[l.route.Distances.Matrix]; matrix != nil {
		if leg, ok := matrix.Leg(from.ID, to.ID); ok {
			return leg, true
		}
	}
	for _, own := range l.route.OwnLegs {
		if own.From == from.ID && own.To == to.ID {
			return own.Leg(), true
		}
	}
	return a.given.Leg(from.ID, to.ID)
}

// detour is roughly what a place would add to a line, in km. It is NaN if that can't be told.
func (a *atlas) detour(l *line, x *model.Location) float64 {
	// A stop that goes back on its route has all its legs there, though the file lists only two of them.
	if l.route.Distances.Kind == model.FromOwnLegs && l.record != nil && l.record.Route.StopIndex(x.ID) >= 0 {
		return 0
	}
	if l.route.Distances.IsList() {
		km := l.insertion(x, func(from, to *model.Location) float64 {
			if leg, ok := a.matrixLeg(l, from, to); ok {
				return leg.Km
			}
			if from != x && to != x {
				return 0 // a gap that the route goes round; the exact figure comes later
			}
			return math.NaN()
		})
		if !math.IsNaN(km) || !a.estimate {
			return km
		}
	}
	if l.frame == "" || l.frame != x.Position.Frame {
		return math.NaN()
	}
	return l.circuity * l.insertion(x, flatAround(x.Position).km)
}

// legs returns a line's legs, and whether any was estimated in place of a matrix's.
func (a *atlas) legs(ctx context.Context, l *line) (legs model.Legs, estimated bool, err error) {
	if !l.route.Distances.IsList() {
		legs, _, err = a.distances.Legs(ctx, l.route, a.settings)
		return legs, false, err
	}
	// The places of the stored route keep their legs, even those that went round a gap by way of a stop that is now gone.
	var was model.Route
	var known model.Legs
	if l.record != nil {
		was = l.record.Route
		if known, _, err = (roads.Resolver{Matrix: a.stored[was.Distances.Matrix]}).Legs(ctx, was); err != nil {
			return nil, false, err
		}
	}
	places := l.route.Places()
	stops := len(l.route.Stops)
	twin := make([]int, len(places)) // of each place among the stored route's, or -1
	for i, place := range places {
		switch twin[i] = cmp.Or(was.StopIndex(place.ID)+1, -1); {
		case known != nil && i == 0:
			twin[i] = 0
		case known != nil && i > stops:
			twin[i] = len(known) - 1
		}
	}

	legs = make(model.Legs, len(places))
	for i := range places {
		legs[i] = make([]model.Leg, len(places))
		for j := 1; j < len(places) && i <= stops; j++ {
			from, to := &places[i], &places[j]
			switch leg, ok := a.matrixLeg(l, from, to); {
			case i == 0 && j > stops: // no trip goes straight from start to end
			case twin[i] >= 0 && twin[j] >= 0:
				legs[i][j] = known[twin[i]][twin[j]]
			case ok:
				legs[i][j] = leg
			case a.estimate && from.Position.Known() && from.Position.Frame == to.Position.Frame:
				legs[i][j] = model.Untimed(l.circuity * roads.StraightKm(from.Position, to.Position))
				estimated = true
			default:
				return nil, false, model.Errorf(errNoDistances, "from %q to %q", from.ID, to.ID)
			}
		}
	}
	return legs, estimated, nil
}
