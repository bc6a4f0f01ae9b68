package whatif

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/planning"
)

// networkOf finds the legs among all the places of a day, for both sides to share.
func (d *draftWeek) networkOf(ctx context.Context, day *affectedDay, days sides[planning.Day]) (*roads.Network, error) {
	both := days.after
	both.Orders = slices.Concat(days.before.Orders, days.after.Orders)
	both.From = slices.Concat(days.before.From, days.after.From)
	area := both.Area()
	if day.source.Kind == model.FromMatrix {
		return d.matrixNetwork(ctx, day, area)
	}

	distances := d.legFinder.distances
	resolver := roads.Resolver{Circuity: d.run.Settings.Circuity, Router: distances.Router, Known: distances.Store}
	if day.source.Kind != model.FromOwnLegs {
		return resolver.Network(ctx, area)
	}
	// The estimates rest on the routes as they were driven, and the scenario's legs are better than any estimate.
	area.Routes = days.before.From
	if len(area.Routes) == 0 {
		area.Routes = []model.Route{d.storedRoutes[slices.IndexFunc(d.storedRoutes, (*draftRoute).hasOwnLegs)].Route}
	}
	estimates, err := resolver.Network(ctx, area)
	if err != nil {
		return nil, err
	}
	d.note("The week's routes measure only the legs that were driven, so the plans' other legs are estimates.")
	return roads.Tabulate(area, func(from, to model.Location) (model.Leg, bool) {
		if leg, ok := d.legFinder.given.Leg(from.ID, to.ID); ok {
			return leg, true
		}
		return estimates.Leg(estimates.Index(from), estimates.Index(to))
	}), nil
}

// matrixNetwork takes each leg from the day's matrix, or else from the scenario, or else estimates it if it may.
func (d *draftWeek) matrixNetwork(ctx context.Context, day *affectedDay, area roads.Area) (*roads.Network, error) {
	matrix, err := d.store.MatrixAmong(ctx, day.source.Matrix, area.IDs())
	if err != nil {
		return nil, err
	}
	// An estimate is stretched as the day's routes are on average.
	typical := &draftRoute{}
	for _, i := range day.indexes {
		typical.circuity += d.routes[i].circuity / float64(len(day.indexes))
	}

	missing := 0
	network := roads.Tabulate(area, func(from, to model.Location) (model.Leg, bool) {
		leg, ok := matrix.Leg(from.ID, to.ID)
		if !ok {
			leg, ok = d.legFinder.given.Leg(from.ID, to.ID)
		}
		if ok || from.ID == to.ID {
			return leg, true
		}
		leg, err := d.legFinder.estimateLeg(typical, &from, &to)
		if err != nil {
			missing++
			return leg, false
		}
		day.estimated = true
		return leg, true
	})
	if missing > 0 {
		d.note(fmt.Sprintf("The distances lack %s among the places of %s. No plan drives those, so it may regroup less than it could.",
			model.Counted(missing, "leg"), day.date.Time().Weekday()))
	}
	if day.estimated {
		d.note("Distances that were never measured are estimates: straight lines, lengthened by as much as that day's own roads are.")
	}
	return network, nil
}

// networkLegs returns the legs between a planned route's places. Those that its network lacks go round by the other places.
func networkLegs(ctx context.Context, r *draftRoute) (model.Legs, error) {
	places := r.Places()
	matrix := &model.Matrix{}
	for _, from := range places {
		for _, to := range places {
			if leg, ok := r.network.Leg(r.network.Index(from), r.network.Index(to)); ok {
				matrix.Set(from.ID, to.ID, leg)
			}
		}
	}
	route := r.Route
	route.Distances = model.Source{Kind: model.FromMatrix}
	legs, _, err := roads.Resolver{Matrix: matrix}.Legs(ctx, route)
	return legs, err
}
