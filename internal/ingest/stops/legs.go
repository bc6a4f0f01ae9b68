package stops

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

var (
	// distanceFields are in the order in which they are preferred.
	distanceFields = []table.Field{table.FieldFromPrevious, table.FieldToNext, table.FieldOdometer, table.FieldDistance}
	legFields      = append(slices.Clone(distanceFields), table.FieldOdometerStart, table.FieldDuration)
)

// legColumns are those in which a table measures what was driven.
type legColumns struct {
	// reading is the field that says how distance is meant. FieldDistance leaves that open.
	reading  table.Field
	distance *table.Column
	// departure is the odometer at the start of each leg, and duration its driving time. Either may be nil.
	departure, duration        *table.Column
	distanceUnit, durationUnit value.Unit
	// breaks are the rows that are no calls, by their numbers.
	breaks map[int]table.Row
}

// measure reads a row's km or minutes, and is NaN for none.
func measure(c *table.Column, r table.Row, in value.Unit) float64 {
	if c == nil || r.At(c.Index).IsInfinite() {
		return math.NaN()
	}
	if number, ok := c.Measure(r.At(c.Index), c.Spot(r), &c.Style, in); ok {
		return number
	}
	return math.NaN()
}

func (l *legColumns) read(r table.Row) model.Leg {
	leg := model.Leg{
		Km:      measure(l.distance, r, l.distanceUnit),
		Minutes: measure(l.duration, r, l.durationUnit),
	}
	if l.departure != nil {
		atDeparture := measure(l.departure, r, l.distanceUnit)
		leg.Km = driven(atDeparture, leg.Km)
	}
	return leg
}

// driven subtracts two readings, to the millimetre so that 48213.1 less 48210 is 3.1.
func driven(from, to float64) float64 { return math.Round((to-from)*1e6) / 1e6 }

// measureLegs gives each call the leg that leads to it. It drops the columns if they turn out to hold something else.
func (t *routeTable) measureLegs(routes []*draft) {
	if t.legs == nil {
		return
	}
	for _, d := range routes {
		for i, c := range d.calls {
			if !c.isOrigin {
				d.calls[i].leg = t.legs.read(c.row)
			}
		}
	}
	reading := t.chooseReading(routes)
	if reading == "" {
		for _, f := range legFields {
			delete(t.Columns, f)
		}
		t.legs = nil
		return
	}
	if t.legs.reading == table.FieldDistance && (t.form == rowIsStop || reading == table.FieldOdometer) {
		delete(t.Columns, table.FieldDistance)
		t.Columns[reading] = t.legs.distance
	}
	for _, d := range routes {
		if reading != table.FieldOdometer {
			t.addBreaks(d, reading)
		}
		legs := legsAs(reading, d)
		for i := range d.calls {
			d.calls[i].leg = legs[i]
		}
		d.homeLeg = legs[len(d.calls)]
	}
	t.dropMarkedLegs(routes)
	t.recogniseMetres(routes)
}

// recogniseMetres rescales legs that state no unit, if they are a thousand times their straight lines.
func (t *routeTable) recogniseMetres(routes []*draft) {
	_, isStated := value.StatedUnit(t.legs.distance.UnitText, value.Distance)
	if isStated || t.Options.DistanceUnit != "" || t.legs.distanceUnit != value.Kilometres {
		return
	}
	var ratios []float64
	for _, d := range routes[:min(len(routes), sampleRoutes)] {
		from := d.Start.ID
		for _, c := range d.calls {
			if line := t.straightBetween(from, c.ID, d.Date); line > 0 && c.leg.Km > 0 {
				ratios = append(ratios, c.leg.Km/line)
			}
			from = c.ID
		}
	}
	if ratio := trip.Median(ratios); !(950 <= ratio && ratio <= 3000) {
		return
	}
	t.Notice(t.legs.distance.HeaderSpot(), "by the coordinates these are metres, and are read so; --distance-unit changes that")
	for _, d := range routes {
		d.homeLeg.Km = value.Metres.Convert(d.homeLeg.Km)
		for i := range d.calls {
			d.calls[i].leg.Km = value.Metres.Convert(d.calls[i].leg.Km)
		}
	}
}

// legsAs reads a route's values in one of three ways. It returns the leg to each call, and last the one onward.
func legsAs(reading table.Field, d *draft) []model.Leg {
	legs := slices.Repeat([]model.Leg{unknownLeg}, len(d.calls)+1)
	// Several orders at one place are one visit, whose leg is on any of their rows, or on each.
	forEachVisit(d.calls, func(first, end int) {
		byKm := func(a, b call) int { return cmp.Compare(a.leg.Km, b.leg.Km) }
		stated := slices.MaxFunc(d.calls[first:end], byKm).leg
		if reading == table.FieldToNext {
			legs[end] = stated
		} else {
			legs[first] = stated
		}
	})
	if reading != table.FieldOdometer {
		return legs
	}
	// A count that has no row for the depot can only have started there at 0. No odometer is so new.
	const longestFirstLegKm = 1000
	previous := math.NaN()
	if legs[0].Km < longestFirstLegKm {
		previous = 0
	}
	forEachVisit(d.calls, func(first, _ int) {
		current := legs[first].Km
		legs[first] = model.Untimed(driven(previous, current))
		previous = current
	})
	return legs
}

// forEachVisit passes the bounds of each run of calls at one place.
func forEachVisit(calls []call, visit func(first, end int)) {
	first := 0
	for i := 1; i <= len(calls); i++ {
		if i == len(calls) || calls[i].ID != calls[first].ID {
			visit(first, i)
			first = i
		}
	}
}

// addBreaks adds a break's leg to the one that it interrupts, which is in the row below it or above it.
func (t *routeTable) addBreaks(d *draft, reading table.Field) {
	step := -1
	if reading == table.FieldToNext {
		step = 1
	}
	for i := range d.calls {
		c := &d.calls[i]
		for number := c.row.Number + step; t.legs.breaks[number].Cells != nil; number += step {
			if leg := t.legs.read(t.legs.breaks[number]); leg.Km > 0 {
				c.leg = model.Leg{Km: c.leg.Km + leg.Km, Minutes: c.leg.Minutes + leg.Minutes}
			}
		}
	}
}

// dropMarkedLegs forgets the legs that are written as 999999 or the like.
// A vehicle drove them, so their length is merely unknown.
func (t *routeTable) dropMarkedLegs(routes []*draft) {
	const beyondADayKm = 5000
	scale := t.legs.distanceUnit.Convert(1)
	for _, d := range routes {
		for i := range d.calls {
			leg := &d.calls[i].leg
			if leg.Km > beyondADayKm && value.IsLimit(math.Round(leg.Km/scale)) {
				*leg = unknownLeg
			}
		}
	}
}
