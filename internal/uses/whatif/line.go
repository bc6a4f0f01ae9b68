package whatif

import (
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// kmPerDegree is along a meridian.
const kmPerDegree = 111.195

// line is a route as a scenario has it. It is immutable: a change makes another.
type line struct {
	// record is the route as it was, or nil for a new one.
	record *store.Record
	// asStored is set while it has the record's stops.
	asStored bool
	route    model.Route
	card     model.RateCard
	// tour is the start, the stops in the best order known, and the end unless the route is open.
	tour []model.Location
	// frame is that of every place's position, or empty if they don't all have one.
	frame model.Frame

	// circuity is that of the stored route, or of the one that a new route is modelled on.
	circuity             float64
	load, serviceMinutes float64
}

// storedLine is a route as its run has it.
func storedLine(record *store.Record) *line {
	l := (&line{record: record, card: record.Card}).changed(record.Route, record.Split.Order)
	l.asStored, l.circuity = true, l.measureCircuity(record.Split.OptimalKm)
	return l
}

// changed returns the line with another route. order names its stops, and may name others that are gone.
func (l *line) changed(route model.Route, order []string) *line {
	l = &line{
		record: l.record, route: route, card: l.card, circuity: l.circuity,
		tour: []model.Location{route.Start}, frame: route.Start.Position.Frame,
	}
	for _, id := range order {
		if i := route.StopIndex(id); i >= 0 {
			l.tour = append(l.tour, route.Stops[i].Location)
		}
	}
	if route.End != nil {
		l.tour = append(l.tour, *route.End)
	}
	for _, place := range l.tour {
		if place.Position.Frame != l.frame {
			l.frame = ""
		}
	}
	for _, stop := range route.Stops {
		l.load += stop.Quantity.Decimal.InexactFloat64()
		l.serviceMinutes += stop.ServiceMinutes.InexactFloat64()
	}
	return l
}

func (l *line) order() []string {
	stops := l.tour[1:]
	if l.route.End != nil {
		stops = stops[:len(stops)-1]
	}
	ids := make([]string, len(stops))
	for i, stop := range stops {
		ids[i] = stop.ID
	}
	return ids
}

func (l *line) without(drop func(model.Stop) bool) *line {
	route := l.route
	route.Stops, route.Path = slices.DeleteFunc(slices.Clone(route.Stops), drop), nil
	if len(route.Stops) == len(l.route.Stops) {
		return l
	}
	return l.changed(route, l.order())
}

func (l *line) with(stop model.Stop) *line {
	route := l.route
	route.Stops = append(slices.Clone(route.Stops), stop)
	route.Path = nil
	return l.changed(route, append(l.order(), stop.ID))
}

func (l *line) has(location string) bool { return l.route.StopIndex(location) >= 0 }

// hasRoom allows for the rounding of sums of decimal quantities.
func (l *line) hasRoom(quantity float64, limits model.Limits) bool {
	return limits.Capacity == 0 || l.load+quantity <= limits.Capacity*(1+1e-12)
}

// perKm is what a km costs at an average speed.
func (l *line) perKm(speedKmh float64) float64 {
	return l.card.PerKm.InexactFloat64() + l.card.PerHour.InexactFloat64()/speedKmh
}

// insertion is the least that a place adds to the tour as it stands, given a measure of the legs.
// It is NaN if the measure is, for any leg that it needs.
func (l *line) insertion(x *model.Location, measure func(from, to *model.Location) float64) float64 {
	least := math.Inf(1)
	if l.route.End == nil {
		least = measure(&l.tour[len(l.tour)-1], x)
	}
	for i := 1; i < len(l.tour); i++ {
		a, b := &l.tour[i-1], &l.tour[i]
		least = min(least, measure(a, x)+measure(x, b)-measure(a, b))
	}
	return least
}

// flatMap is a map of the ground around one position, in km: true enough, within a day's drive, to rank routes by.
type flatMap struct {
	origin model.Position
	// kx and ky are the km in a unit of each coordinate.
	kx, ky float64
}

func flatAround(origin model.Position) flatMap {
	if origin.Frame != model.Geographic {
		return flatMap{origin, 1, 1}
	}
	return flatMap{origin, kmPerDegree * math.Cos(origin.Y*math.Pi/180), kmPerDegree}
}

type point struct{ x, y float64 }

func (m flatMap) point(p model.Position) point {
	dx := p.X - m.origin.X
	if p.Frame == model.Geographic && math.Abs(dx) > 180 {
		dx -= math.Copysign(360, dx)
	}
	return point{dx * m.kx, (p.Y - m.origin.Y) * m.ky}
}

func (p point) kmTo(q point) float64 {
	dx, dy := p.x-q.x, p.y-q.y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

func (m flatMap) km(from, to *model.Location) float64 {
	return m.point(from.Position).kmTo(m.point(to.Position))
}

// measureCircuity is how much longer a tour of so many km is than straight lines between its places.
func (l *line) measureCircuity(km float64) float64 {
	flat := flatAround(l.route.Start.Position)
	straight := 0.0
	for i := 1; i < len(l.tour); i++ {
		straight += flat.km(&l.tour[i-1], &l.tour[i])
	}
	if straight == 0 || l.frame == "" {
		return 1
	}
	return km / straight
}
