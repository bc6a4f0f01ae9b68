package matrix

import (
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// CheckCovered refuses routes that have a location which their matrix lacks.
func CheckCovered(r source.Reporter, places []plan.Location, matrix *plan.Matrix) {
	var similar map[string]string
	for _, place := range places {
		if matrix.Has(place.ID) {
			continue
		}
		if similar == nil {
			similar = map[string]string{}
			for _, id := range matrix.Locations() {
				similar[value.LooseID(id)] = id
			}
		}
		at := source.Spot{Row: place.Row, Value: place.ID}
		if id, ok := similar[value.LooseID(place.ID)]; ok {
			r.Problem(at, "location %q is not in %s, which has %q; ids are text, so spell them alike", place.ID, matrix.Name, id)
		} else {
			r.Problem(at, "location %q is not in %s; add its distances, or correct its id", place.ID, matrix.Name)
		}
	}
}

// CheckScale warns of a matrix that disagrees with the coordinates by a unit's
// factor. Roads are usually 1.1 to 1.6 times as long as the straight line.
func CheckScale(r source.Reporter, routes []plan.Route, matrix *plan.Matrix) {
	var ratios []float64
	for _, route := range routes {
		from := route.Start
		for _, to := range route.Stops {
			if leg, ok := matrix.Leg(from.ID, to.ID); ok && from.Position.Known() && to.Position.Known() {
				if straight := trip.StraightKm(from.Position, to.Position); straight > 0 {
					ratios = append(ratios, leg.Km/straight)
				}
			}
			from = to.Location
		}
	}
	ratio, advice := trip.Median(ratios), ""
	switch {
	case ratio > 300 && ratio < 5000:
		advice = "if they are metres, use --distance-unit m"
	case ratio > 0.55 && ratio < 0.95:
		advice = "if they are miles, use --distance-unit mi"
	case ratio > 10 || ratio < 0.95 || ratio > 1.9 && r.Options.DistanceUnit == value.Miles.Symbol:
		advice = "check their unit, and --distance-unit"
	default:
		return
	}
	r.Notice(source.Spot{}, "the distances are about %.4g times the straight lines between the coordinates; %s", ratio, advice)
}

// checkSpeed warns of durations that are in another unit than they were read in.
func checkSpeed(r source.Reporter, matrix *plan.Matrix, timed *legList) {
	const slowest, fastest = 3, 150 // km/h
	var speeds []float64
	for _, listed := range thinned(timed.legs) {
		if leg, ok := matrix.Leg(timed.ids[listed.from], timed.ids[listed.to]); ok && leg.Minutes > 0 {
			speeds = append(speeds, 60*leg.Km/leg.Minutes)
		}
	}
	if speed := trip.Median(speeds); speed < slowest || speed > fastest {
		r.Notice(source.Spot{}, "the distances and durations make a typical speed of %.4g km/h; check --distance-unit and --duration-unit", speed)
	}
}
