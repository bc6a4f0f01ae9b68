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

// matrix takes the legs between the routes' locations from the input. It is nil if coordinates are to serve.
func (p *vroomPlan) matrix(routes []model.Route) *model.Matrix {
	places := trip.PlacesOf(routes)
	placed := !slices.ContainsFunc(places, func(l model.Location) bool { return !l.Position.Known() })
	given, ok := p.givenMatrices()
	lengths := given.Distances
	unit := value.Metres
	switch {
	case !ok:
		return nil
	case len(lengths) > 0:
	case placed:
		if len(given.Durations)+len(given.Costs) > 0 {
			p.input.Notice(source.Spot{}, "the matrix has no distances, so it is left out and the coordinates serve")
		}
		return nil
	case len(given.Costs)+len(given.Durations) == 0:
		p.Problem(source.Spot{},
			"the steps have no coordinates; give VROOM's input, with its matrix, as the file, and this with --solution")
		return nil
	default:
		name := "costs"
		lengths = given.Costs
		unit = value.Kilometres
		if len(lengths) == 0 {
			name = "durations in seconds"
			lengths = given.Durations
		}
		p.input.Notice(source.Spot{},
			"there are neither distances nor coordinates, so the %s stand in for distances; "+
				"set no rate per km, or give --distances",
			name)
		for i := range routes {
			routes[i].Unitless = true
		}
	}
	if len(places) > source.MaxDimension {
		p.input.TooLarge(
			"the routes have more than the limit of %d locations for a full matrix; "+
				"give the pairs that they need with --distances",
			source.MaxDimension)
		return nil
	}
	return p.copyLegs(places, lengths, unit, given.Durations)
}

// givenMatrices finds the matrices of the routes' profile. It returns false after a problem.
func (p *vroomPlan) givenMatrices() (vroomMatrices, bool) {
	var profiles []string
	for _, route := range p.solved {
		profiles = append(profiles, cmp.Or(p.vehicles[route.Vehicle].Profile, defaultProfile))
	}
	slices.Sort(profiles)
	profiles = slices.Compact(profiles)
	hasMatrix := func(profile string) bool {
		return len(p.matrices[profile].Durations)+len(p.matrices[profile].Distances) > 0
	}
	if len(profiles) > 1 && slices.ContainsFunc(profiles, hasMatrix) {
		p.input.Problem(source.Spot{},
			"the vehicles use the matrices %s, and a file can have only one; "+
				"import each profile's routes apart, or give --distances",
			value.Quoted(profiles))
		return vroomMatrices{}, false
	}
	return p.matrices[profiles[0]], true
}

// copyLegs takes lengths in metres as roads, and others as costs.
func (p *vroomPlan) copyLegs(places []model.Location, lengths matrix.JSON, unit value.Unit, durations matrix.JSON) *model.Matrix {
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
			p.Problem(source.Spot{Column: "location_index", Value: place.ID},
				"%q has no index among the %d of the matrix; is this the solution of %s?", place.ID, n, p.input.File)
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
