package matrix

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// checkCovered refuses routes that have a location which their matrix lacks.
func checkCovered(r source.Reporter, places []model.Location, matrix *model.Matrix) {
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

// checkOrdersCovered lets a matrix lack some orders, since the rest can still be planned.
// It refuses one that lacks a depot or all the orders, or that spells an id another way.
func checkOrdersCovered(r source.Reporter, list model.OrderList, matrix *model.Matrix) {
	isNeeded := map[string]bool{}
	for _, depot := range list.Depots {
		isNeeded[depot.ID] = true
	}
	isListed := map[string]bool{}
	for _, id := range matrix.Locations() {
		isListed[value.LooseID(id)] = true
	}
	hasAnyOrder := slices.ContainsFunc(list.Orders, func(o model.Order) bool { return matrix.Has(o.ID) })

	var needed []model.Location
	for _, place := range trip.PlacesOfOrders(list) {
		if isNeeded[place.ID] || isListed[value.LooseID(place.ID)] || !hasAnyOrder {
			needed = append(needed, place)
			continue
		}
		r.Notice(source.Spot{Row: place.Row, Value: place.ID},
			"location %q is not in %s, so no route can reach it; add its distances, or correct its id", place.ID, matrix.Name)
	}
	checkCovered(r, needed, matrix)
}

// checkScale warns of a matrix that disagrees with the coordinates by a unit's factor.
func checkScale(r source.Reporter, routes []model.Route, matrix *model.Matrix) {
	var ratios []float64
	for _, route := range routes {
		r.Checkpoint()
		from := route.Start
		for _, to := range route.Stops {
			leg, ok := matrix.Leg(from.ID, to.ID)
			if ok && from.Position.Known() && to.Position.Known() {
				if straight := trip.StraightKm(from.Position, to.Position); straight > 0 {
					ratios = append(ratios, leg.Km/straight)
				}
			}
			from = to.Location
		}
	}
	ratio := trip.Median(ratios)
	if advice := trip.UnitAdvice(ratio, r.Options); advice != "" {
		r.WarnAll(source.Spot{},
			"the distances are about %.4g times the straight lines between the coordinates; %s", ratio, advice)
	}
}

// checkUnit warns of metres that were read as km, and of km that were read as metres.
func (l *List) checkUnit() {
	const walkingKm, beyondDrivingKm = 0.1, 3000
	usual := trip.Median(l.sample(value.Distance))
	switch {
	case l.Options.DistanceUnit != "":
	case usual > beyondDrivingKm:
		l.WarnAll(source.Spot{}, "a typical leg is %.0f km; if the distances are metres, use --distance-unit m", usual)
	case usual < walkingKm && l.DistanceUnit == value.Metres:
		l.WarnAll(source.Spot{}, "a typical leg is %.0f m; if the distances are km, use --distance-unit km", 1000*usual)
	}
}

// checkSpeed warns of durations that are in another unit than they were read in.
func (l *List) checkSpeed(matrix *model.Matrix) {
	const slowest, fastest = 3, 150 // km/h
	var speeds []float64
	for _, listed := range evenSample(l.legs, 1000) {
		if leg, ok := matrix.Leg(l.ids[listed.from], l.ids[listed.to]); ok && leg.Minutes > 0 {
			speeds = append(speeds, 60*leg.Km/leg.Minutes)
		}
	}
	if speed := trip.Median(speeds); speed < slowest || speed > fastest {
		l.WarnAll(source.Spot{},
			"the distances and durations make a typical speed of %.4g km/h; check --distance-unit and --duration-unit",
			speed)
	}
}
