package stops

import (
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/model"
)

// setOwnLegs gives a trip the legs that its table measures. A trip whose way back isn't there is open.
func (t *routeTable) setOwnLegs(d *draft) {
	last := d.calls[len(d.calls)-1]
	if t.form == rowIsLeg && last.role.isStop() {
		t.Notice(source.Spot{Row: last.Row, Value: last.ID},
			"route %q has no leg back to its depot, so it ends at %q", d.ID, last.ID)
		d.End = nil
	}
	if t.legs == nil {
		return
	}
	builder := legBuilder{at: d.Start.ID}
	previous := d.Start.ID
	for _, c := range d.calls {
		isOnRoute := c.role.isStop() || c.ID == d.Start.ID || (d.End != nil && c.ID == d.End.ID)
		switch {
		case c.ID == previous:
		case !(c.leg.Km >= 0):
			t.reportMissingLeg(d, previous, c)
			return
		case isOnRoute && c.ID != builder.at:
			builder.arrive(c.ID, c.leg)
		default:
			builder.pass(c.leg)
		}
		previous = c.ID
	}
	switch {
	case d.End == nil || d.End.ID == builder.at:
	case d.homeLeg.Km > 0:
		builder.arrive(d.End.ID, d.homeLeg)
	default:
		t.WarnRoute(&d.Route, t.legs.distance.Spot(last.row),
			"the file measures no leg from %q back to the depot, so route %q is costed as ending there; "+
				"add that leg, or leave the file's legs out with --column %s=",
			builder.at, d.ID, t.legs.reading)
		d.End = nil
	}
	d.OwnLegs = builder.legs
	t.checkOwnLegs(d)
}

// legBuilder gathers a trip's legs.
type legBuilder struct {
	at   string
	legs []model.OwnLeg
	// passed is the way to a depot that is neither end of the trip. It joins the leg after it.
	passed model.Leg
}

func (b *legBuilder) pass(leg model.Leg) {
	b.passed = model.Leg{Km: b.passed.Km + leg.Km, Minutes: b.passed.Minutes + leg.Minutes}
}

func (b *legBuilder) arrive(id string, last model.Leg) {
	b.pass(last)
	own := model.OwnLeg{From: b.at, To: id, Km: b.passed.Km}
	if b.passed.Timed() {
		own.Minutes = new(b.passed.Minutes)
	}
	b.legs = append(b.legs, own)
	b.at = id
	b.passed = model.Leg{}
}

// straightBetween is 0 unless both positions are known.
func (t *routeTable) straightBetween(from, to string, date model.Date) float64 {
	ends := [2]model.Location{{ID: from}, {ID: to}}
	t.places.complete(&ends[0], date)
	t.places.complete(&ends[1], date)
	return straightKm(ends[0], ends[1])
}

// checkOwnLegs warns of legs that the coordinates contradict: one of 0 km, or all in another unit.
func (t *routeTable) checkOwnLegs(d *draft) {
	var km, straight float64
	at := source.Spot{Row: d.Row, Column: t.legs.distance.Header}
	for _, leg := range d.OwnLegs {
		line := t.straightBetween(leg.From, leg.To, d.Date)
		if leg.Km == 0 && line > 1 {
			t.WarnRoute(&d.Route, at,
				"the leg from %q to %q is 0 km, between places %.0f km apart; fill in its distance", leg.From, leg.To, line)
		}
		if line > 0 {
			km += leg.Km
			straight += line
		}
	}
	advice := trip.UnitAdvice(km/straight, t.Options)
	if advice != "" && straight > 1 {
		t.WarnRoute(&d.Route, at,
			"the legs of route %q are about %.4g times the straight lines between the coordinates; %s",
			d.ID, km/straight, advice)
	}
}

// reportMissingLeg refuses a route that has only its legs to go by, and otherwise lets the coordinates serve.
func (t *routeTable) reportMissingLeg(d *draft, from string, to call) {
	at := t.legs.distance.Spot(to.row)
	switch {
	case to.leg.Km < 0 && t.places.positions.frame != "" && !t.legs.distance.Mapped:
		t.WarnRoute(&d.Route, at,
			"the reading is lower at %q than at %q before it, so none of route %q's own legs are used; correct it",
			to.ID, from, d.ID)
	case to.leg.Km < 0:
		t.Problem(at,
			"the reading is lower at %q than at %q before it; "+
				"correct it, put the rows in driving order, or leave the column out with --column %s=",
			to.ID, from, t.legs.reading)
	case t.places.positions.frame == "":
		t.Problem(at,
			"the leg from %q to %q has no distance; fill it in, or leave the column out with --column %s=",
			from, to.ID, t.legs.reading)
	default:
		t.WarnRoute(&d.Route, at,
			"the leg from %q to %q has no distance, so none of route %q's own legs are used; fill it in", from, to.ID, d.ID)
	}
}
