package audit

import (
	"context"
	"errors"
	"slices"

	"fairmile/internal/model"
)

// laterLegs returns the earlier route's legs as the later run would have had them.
func (d *decomposition) laterLegs(ctx context.Context, start, end routeInputs) (model.Legs, error) {
	// A file's own legs measure only the route that was driven, and the other legs are estimated from them.
	// A change of stops changes those estimates, which is the neighbours' doing. So if the stops differ and
	// both routes have their own legs, the earlier ones are remeasured below. Otherwise the later legs serve as they are.
	sameSource := start.route.Distances == end.route.Distances
	if end.route.Distances.Kind == model.FromOwnLegs && (!sameSource || sameStops(start.route, end.route)) {
		return mergedLegs(start, end), nil
	}

	route := withLaterPositions(start.route, end.route)
	route.Distances = end.route.Distances
	route.OwnLegs = remeasured(start.route.OwnLegs, end.route.OwnLegs)
	legs, gaps, err := d.distances.LegsAsComputed(ctx, route, d.toRun.Settings, d.before.RouteTask, d.after.RouteTask)
	switch {
	case err == nil && (len(gaps) == 0 || sameSource):
		return legs, nil
	case err == nil || errors.Is(err, model.ErrInvalid):
		// The later source lacks some legs, such as those of a stop that has since left.
		return mergedLegs(start, end), nil
	}
	return nil, err
}

// withLaterPositions moves the earlier route's places to where the later route has them.
func withLaterPositions(earlier, later model.Route) model.Route {
	laterPlaces := later.Places()
	return earlier.Relocated(func(place model.Location) model.Position {
		i := slices.IndexFunc(laterPlaces, func(l model.Location) bool { return l.ID == place.ID })
		if i < 0 {
			return place.Position
		}
		return laterPlaces[i].Position
	})
}

// mergedLegs returns the earlier route's legs, with the later ones in their place wherever both routes have both ends.
func mergedLegs(start, end routeInputs) model.Legs {
	later := laterIndexes(start, end)
	legs := make(model.Legs, len(start.legs))
	for i := range legs {
		legs[i] = slices.Clone(start.legs[i])
		for j := range legs[i] {
			if later[i] >= 0 && later[j] >= 0 {
				legs[i][j] = end.legs[later[i]][later[j]]
			}
		}
	}
	return legs
}

// laterIndexes gives the row in the later legs of the earlier route's start, each of its stops, and its end.
// It gives -1 for a place that the later route lacks.
func laterIndexes(start, end routeInputs) []int {
	earlier, later := start.route, end.route
	indexes := slices.Repeat([]int{-1}, len(earlier.Stops)+2)
	if earlier.Start.ID == later.Start.ID {
		indexes[0] = 0
	}
	for i, stop := range earlier.Stops {
		if k := later.StopIndex(stop.ID); k >= 0 {
			indexes[i+1] = k + 1
		}
	}
	if earlier.End != nil && sameEnd(earlier, later) {
		indexes[len(indexes)-1] = len(end.legs) - 1
	}
	return indexes
}

// sameEnd reports whether two routes end at the same place, or are both open.
func sameEnd(a, b model.Route) bool {
	if a.End == nil || b.End == nil {
		return a.End == b.End
	}
	return a.End.ID == b.End.ID
}

// remeasured gives each earlier leg its later length and duration, if it was driven again.
func remeasured(earlier, later []model.OwnLeg) []model.OwnLeg {
	legs := slices.Clone(earlier)
	unmatched := slices.Clone(later)
	for i, leg := range legs {
		k := slices.IndexFunc(unmatched, func(again model.OwnLeg) bool { return again.From == leg.From && again.To == leg.To })
		if k >= 0 {
			legs[i] = unmatched[k]
			unmatched = slices.Delete(unmatched, k, k+1)
		}
	}
	return legs
}

// sameStops reports whether two routes serve the same locations, in whatever order.
func sameStops(a, b model.Route) bool {
	return len(a.Stops) == len(b.Stops) && sharedStops(a, b) == len(a.Stops)
}

// sharedStops counts the stops of a that b also serves.
func sharedStops(a, b model.Route) (n int) {
	for _, stop := range a.Stops {
		if b.StopIndex(stop.ID) >= 0 {
			n++
		}
	}
	return n
}
