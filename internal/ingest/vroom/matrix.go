package vroom

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/matrix"
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

const defaultProfile = "car"

// routesMatrix takes the legs between the routes' locations from the input. It is nil if coordinates are to serve.
func (p *vroomPlan) routesMatrix(routes []model.Route) *model.Matrix {
	var vehicles []vroomVehicle
	for _, route := range p.solved {
		vehicles = append(vehicles, p.vehicles[route.Vehicle])
	}
	given, ok := p.givenMatrices(vehicles)
	places := trip.PlacesOf(routes)
	hasStandIn := len(given.Durations)+len(given.Costs) > 0
	switch {
	case !ok:
		return nil
	case len(given.Distances) > 0:
		return p.copyLegs(places, given.Distances, value.Metres, given.Durations)
	case !slices.ContainsFunc(places, isUnplaced):
		if hasStandIn {
			p.input.Notice(source.Spot{}, "the matrix has no distances, so it is left out and the coordinates serve")
		}
		return nil
	case !hasStandIn:
		p.Problem(source.Spot{},
			"the steps have no coordinates; give VROOM's input, with its matrix, as the file, and this with --solution")
		return nil
	}
	for i := range routes {
		routes[i].Unitless = true
	}
	return p.copyStandIn(places, given, "there are neither distances nor coordinates")
}

func isUnplaced(l model.Location) bool { return !l.Position.Known() }

// copyStandIn takes the costs for lengths or, without those, the durations.
func (p *vroomPlan) copyStandIn(places []model.Location, given vroomMatrices, why string) *model.Matrix {
	name := "costs"
	lengths := given.Costs
	if len(lengths) == 0 {
		name = "durations in seconds"
		lengths = given.Durations
	}
	p.input.Notice(source.Spot{}, "%s, so the %s stand in for distances; set no rate per km, or give --distances", why, name)
	return p.copyLegs(places, lengths, value.Kilometres, given.Durations)
}

// givenMatrices finds the matrices of some vehicles' profile. It returns false after a problem.
func (p *vroomPlan) givenMatrices(vehicles []vroomVehicle) (vroomMatrices, bool) {
	var profiles []string
	for _, v := range vehicles {
		profiles = append(profiles, cmp.Or(v.Profile, defaultProfile))
	}
	slices.Sort(profiles)
	profiles = slices.Compact(profiles)
	hasMatrix := func(profile string) bool {
		return len(p.matrices[profile].Durations)+len(p.matrices[profile].Distances) > 0
	}
	if len(profiles) > 1 && slices.ContainsFunc(profiles, hasMatrix) {
		p.input.Problem(source.Spot{},
			"the vehicles use the matrices %s, and a file can have only one; "+
				"give each profile a file of its own, or give --distances",
			value.Quoted(profiles))
		return vroomMatrices{}, false
	}
	return p.matrices[profiles[0]], true
}

// copyLegs takes lengths in metres as roads, and others as costs.
func (p *vroomPlan) copyLegs(places []model.Location, lengths matrix.JSON, unit value.Unit, durations matrix.JSON) *model.Matrix {
	if len(places) > source.MaxDimension {
		p.input.TooLarge(
			"the routes have more than the limit of %d locations for a full matrix; "+
				"give the pairs that they need with --distances",
			source.MaxDimension)
		return nil
	}
	n := len(lengths)
	if !lengths.HasShape(n, n) || !durations.HasShape(n, n) {
		p.input.Problem(source.Spot{Column: "matrices"},
			"the matrices aren't square and of one size; give the input as VROOM read it")
		return nil
	}
	const roundingSlack = 1
	if !lengths.CheckSigns(p.input.Reporter, roundingSlack) || !durations.CheckSigns(p.input.Reporter, roundingSlack) {
		return nil
	}
	list := matrix.NewList(p.input.Reporter)
	list.DistanceUnit = unit
	list.DurationUnit = value.Seconds
	rows := make([]int, len(places))
	for a, place := range places {
		i, ok := p.indexes[place.ID]
		if !ok || i < 0 || i >= n {
			advice := "give it one, counting from 0"
			if p.Document != p.input {
				advice = "is this the solution of " + p.input.File + "?"
			}
			p.Problem(source.Spot{Column: "location_index", Value: place.ID},
				"%q has no index among the %d of the matrix; %s", place.ID, n, advice)
			return nil
		}
		rows[a] = i
		list.Intern(place.ID)
	}
	list.Locate = func(from, to int32) source.Spot { return matrix.Cell(rows[from], rows[to]) }
	for a, i := range rows {
		for b, j := range rows {
			if i == j {
				list.Add(int32(a), int32(b), 0, 0)
			} else {
				list.Add(int32(a), int32(b), lengths.At(i, j), durations.At(i, j))
			}
		}
	}
	list.DropMarkers()
	if unit == value.Metres {
		return list.Roads(places)
	}
	return list.Costs()
}
