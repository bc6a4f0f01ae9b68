package whatif

import (
	"context"
	"errors"
	"math"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/runs"
)

// errNoDistances marks a route that a new place can't be tried on, because a matrix lacks the legs.
var errNoDistances = errors.New("no distances")

// legFinder finds the legs of changed routes, each from the route's own source of distances. It is read-only once made.
type legFinder struct {
	distances runs.Distances
	settings  model.Settings
	// matrices holds, by id, the parts of the week's matrices that cover its routes and the locations to place.
	matrices map[int64]*model.Matrix
	// given holds the legs that the scenario supplies.
	given model.Matrix
	// mayEstimate allows a leg that is still missing to be estimated from positions.
	mayEstimate bool
}

// newLegFinder loads the legs that might be needed to put some locations on any of the baseline's routes.
func (a Analyst) newLegFinder(ctx context.Context, b *baseline, extra NewDistances, locations []string) (*legFinder, error) {
	f := &legFinder{
		distances:   runs.Distances{Store: a.Store, Router: a.Router},
		settings:    b.run.Settings,
		matrices:    map[int64]*model.Matrix{},
		mayEstimate: extra.EstimateDistances,
	}
	for _, leg := range extra.Distances {
		given := model.Untimed(leg.Km)
		if leg.Minutes != nil {
			given.Minutes = *leg.Minutes
		}
		f.given.Set(leg.From, leg.To, given)
	}

	byMatrix := map[int64][]model.Route{}
	for _, r := range b.storedRoutes {
		if id := r.Distances.Matrix; id != 0 {
			byMatrix[id] = append(byMatrix[id], r.Route)
		}
	}
	for id, routes := range byMatrix {
		matrix, err := a.Store.MatrixAround(ctx, id, routes, locations)
		if err != nil {
			return nil, err
		}
		f.matrices[id] = matrix
	}
	return f, nil
}

// listedLeg looks a leg up in the route's matrix, then among its own legs, and then among the scenario's.
// The scenario's come last so that they can't alter the week as it was.
func (f *legFinder) listedLeg(r *draftRoute, from, to *model.Location) (model.Leg, bool) {
	if from.ID == to.ID {
		return model.Leg{}, true
	}
	if matrix := f.matrices[r.Distances.Matrix]; matrix != nil {
		if leg, ok := matrix.Leg(from.ID, to.ID); ok {
			return leg, true
		}
	}
	for _, own := range r.OwnLegs {
		if own.From == from.ID && own.To == to.ID {
			return own.Leg(), true
		}
	}
	return f.given.Leg(from.ID, to.ID)
}

// roughExtraKm estimates the km that a place would add to a route. It returns NaN if the distances are unknown.
func (f *legFinder) roughExtraKm(r *draftRoute, place *model.Location) float64 {
	// A stop that returns to its own route has all its legs there, although the file lists only two of them.
	if r.hasOwnLegs() && !r.isNew() && r.record.Route.StopIndex(place.ID) >= 0 {
		return 0
	}
	if r.Distances.IsList() {
		km := r.cheapestInsertion(place, func(from, to *model.Location) float64 {
			if leg, ok := f.listedLeg(r, from, to); ok {
				return leg.Km
			}
			if from != place && to != place {
				return 0 // The stored route found a way round this gap, and solving the route will measure it.
			}
			return math.NaN()
		})
		if !math.IsNaN(km) || !f.mayEstimate {
			return km
		}
	}
	if r.frame == "" || r.frame != place.Position.Frame {
		return math.NaN()
	}
	return r.circuity * r.cheapestInsertion(place, flatAround(place.Position).km)
}

// legs returns the legs between a route's places, and whether any is an estimate of one that its matrix or list lacks.
func (f *legFinder) legs(ctx context.Context, r *draftRoute) (legs model.Legs, estimated bool, err error) {
	if !r.Distances.IsList() {
		legs, _, err = f.distances.Legs(ctx, r.Route, f.settings)
		return legs, false, err
	}
	if r.isReplanned() {
		legs, err = networkLegs(ctx, r)
		return legs, false, err
	}
	places := r.Places()
	stored, err := f.storedLegs(ctx, r, places)
	if err != nil {
		return nil, false, err
	}

	legs = make(model.Legs, len(places))
	for i := range legs {
		legs[i] = make([]model.Leg, len(places))
	}
	// No trip returns to the start, leaves the end, or goes straight from the one to the other.
	lastStop := len(r.Stops)
	for i := 0; i <= lastStop; i++ {
		for j := 1; j < len(places); j++ {
			if i == 0 && j > lastStop {
				continue
			}
			from, to := &places[i], &places[j]
			leg, found := stored.leg(i, j)
			if !found {
				leg, found = f.listedLeg(r, from, to)
			}
			if !found {
				if leg, err = f.estimateLeg(r, from, to); err != nil {
					return nil, false, err
				}
				estimated = true
			}
			legs[i][j] = leg
		}
	}
	return legs, estimated, nil
}

// estimateLeg stretches a straight line by the route's circuity. If it may not or cannot, it returns errNoDistances.
func (f *legFinder) estimateLeg(r *draftRoute, from, to *model.Location) (model.Leg, error) {
	measurable := from.Position.Known() && from.Position.Frame == to.Position.Frame
	if !f.mayEstimate || !measurable {
		return model.Leg{}, model.Errorf(errNoDistances, "from %q to %q", from.ID, to.ID)
	}
	return model.Untimed(r.circuity * roads.StraightKm(from.Position, to.Position)), nil
}

// storedLegs are the legs of a route as its run had them. A changed route keeps them between the places that remain,
// even a leg that went round a gap in the matrix by way of a stop that is now gone.
type storedLegs struct {
	legs model.Legs
	// index gives the row in legs of each place of the changed route, or -1 for a place that the stored route lacks.
	index []int
}

// storedLegs matches the places of a changed route with those of the stored one. A new route has no stored legs.
func (f *legFinder) storedLegs(ctx context.Context, r *draftRoute, places []model.Location) (storedLegs, error) {
	if r.isNew() {
		return storedLegs{}, nil
	}
	original := r.record.Route
	resolver := roads.Resolver{Matrix: f.matrices[original.Distances.Matrix]}
	legs, _, err := resolver.Legs(ctx, original)
	if err != nil {
		return storedLegs{}, err
	}

	index := make([]int, len(places))
	for i, place := range places {
		stop := original.StopIndex(place.ID)
		switch {
		case i == 0: // the start
			index[i] = 0
		case i > len(r.Stops): // the end
			index[i] = len(legs) - 1
		case stop >= 0:
			index[i] = stop + 1
		default:
			index[i] = -1
		}
	}
	return storedLegs{legs: legs, index: index}, nil
}

// leg returns the leg from place i of the changed route to place j, if the stored route had both.
func (s storedLegs) leg(i, j int) (model.Leg, bool) {
	if s.legs == nil || s.index[i] < 0 || s.index[j] < 0 {
		return model.Leg{}, false
	}
	return s.legs[s.index[i]][s.index[j]], true
}
