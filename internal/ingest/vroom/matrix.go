package vroom

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/matrix"
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

const defaultProfile = "car"

// matrix takes the legs between the routes' locations from the input. It is nil if coordinates are to serve.
func (p *vroomPlan) matrix(routes []plan.Route) *plan.Matrix {
	places := trip.PlacesOf(routes)
	placed := !slices.ContainsFunc(places, func(l plan.Location) bool { return !l.Position.Known() })
	given, ok := p.givenMatrices()
	lengths, in := given.Distances, value.Metres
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
		p.Problem(source.Spot{}, "the steps have no coordinates; give VROOM's input, with its matrix, as the file, and this with --solution")
		return nil
	default:
		name := "costs"
		if lengths, in = given.Costs, value.Kilometres; len(lengths) == 0 {
			name, lengths = "durations in seconds", given.Durations
		}
		p.input.Notice(source.Spot{}, "there are neither distances nor coordinates, so the %s stand in for distances; set no rate per km, or give --distances", name)
	}
	if len(places) > source.MaxDimension {
		p.input.TooLarge("the routes have more than the limit of %d locations for a full matrix; give the pairs that they need with --distances", source.MaxDimension)
		return nil
	}
	return p.copyLegs(places, lengths, in, given.Durations)
}

// givenMatrices finds the matrices of the routes' profile. It returns false after a problem.
func (p *vroomPlan) givenMatrices() (vroomMatrices, bool) {
	var profiles []string
	for _, route := range p.solved {
		profiles = append(profiles, cmp.Or(p.vehicles[route.Vehicle].Profile, defaultProfile))
	}
	slices.Sort(profiles)
	profiles = slices.Compact(profiles)
	if len(profiles) > 1 && slices.ContainsFunc(profiles, func(name string) bool { return len(p.matrices[name].Durations)+len(p.matrices[name].Distances) > 0 }) {
		p.input.Problem(source.Spot{}, "the vehicles use the matrices %s, and a file can have only one; import each profile's routes apart, or give --distances", value.Quoted(profiles))
		return vroomMatrices{}, false
	}
	return p.matrices[profiles[0]], true
}

func (p *vroomPlan) copyLegs(places []plan.Location, lengths matrix.JSON, in value.Unit, durations matrix.JSON) *plan.Matrix {
	n := len(lengths)
	if !lengths.HasShape(n, n) || !durations.HasShape(n, n) {
		p.input.Problem(source.Spot{Column: "matrices"}, "the matrices aren't square and of one size; give the input as VROOM read it")
		return nil
	}
	for _, place := range places {
		if i, ok := p.indexes[place.ID]; !ok || i < 0 || i >= n {
			p.Problem(source.Spot{Column: "location_index", Value: place.ID}, "%q has no index among the %d of the matrix; is this the solution of %s?", place.ID, n, p.input.File)
			return nil
		}
	}
	matrix := &plan.Matrix{Name: p.input.File}
	for _, from := range places {
		matrix.Add(from.ID)
		for _, to := range places {
			i, j := p.indexes[from.ID], p.indexes[to.ID]
			if length := lengths.At(i, j); i == j {
				matrix.Set(from.ID, to.ID, plan.Leg{})
			} else if length >= 0 { // not null
				matrix.Set(from.ID, to.ID, plan.Leg{Km: in.Convert(length), Minutes: value.Seconds.Convert(durations.At(i, j))})
			}
		}
	}
	return matrix
}
