package whatif

import (
	"math"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// sketch is a route on a flat map, with its money as floats in minor units: quick to try ten thousand places on.
type sketch struct {
	*line
	// points is the tour, and km[i] the straight leg into points[i].
	points []point
	km     []float64
	// perKm is for a straight km, and service is the new stop's.
	perKm, service float64
	// spareKm is how much further the route may go, in straight km. It is negative if the route is full.
	spareKm float64
}

func newSketch(l *line, flat flatMap, req GridRequest, limits model.Limits, speedKmh float64) sketch {
	minor := math.Pow10(int(l.card.Currency.Decimals))
	s := sketch{
		line: l, km: make([]float64, len(l.tour)), spareKm: math.Inf(1), perKm: minor * l.circuity * l.perKm(speedKmh),
		service: minor * (l.card.PerStop.InexactFloat64() + l.card.PerHour.InexactFloat64()*req.ServiceMinutes/60),
	}
	for i, place := range l.tour {
		s.points = append(s.points, flat.point(place.Position))
		if i > 0 {
			s.km[i] = s.points[i-1].kmTo(s.points[i])
		}
	}
	if limits.LongestShift > 0 {
		spareHours := limits.LongestShift.Hours() - (l.serviceMinutes+req.ServiceMinutes)/60
		s.spareKm = (spareHours*speedKmh - l.record.Split.DrivenKm) / l.circuity
	}
	if len(l.route.Stops) >= alloc.MaxStops || !l.hasRoom(req.Quantity, limits) {
		s.spareKm = -1
	}
	return s
}

// insertion finds where a place adds least to the tour: before points[at], at so many more straight km.
func (s *sketch) insertion(x point) (at int, km float64) {
	km = math.Inf(1)
	last := s.points[0].kmTo(x)
	for i := 1; i < len(s.points); i++ {
		next := s.points[i].kmTo(x)
		if extra := last + next - s.km[i]; extra < km {
			at = i
			km = extra
		}
		last = next
	}
	if s.route.End == nil && last < km {
		return len(s.points), last
	}
	return at, max(0, km)
}

// priceCell puts a stop at x on the route where it costs least.
func priceCell(sketches []sketch, x point, currency model.Currency) (Cell, error) {
	var best *sketch
	at := 0
	marginal := math.Inf(1)
	for i := range sketches {
		if s := &sketches[i]; s.spareKm >= 0 {
			if k, km := s.insertion(x); km <= s.spareKm && km*s.perKm+s.service < marginal {
				best = s
				at = k
				marginal = km*s.perKm + s.service
			}
		}
	}
	cell := func(marginal, fair float64) Cell {
		m := model.Money(math.Round(marginal))
		f := model.Money(math.Round(fair))
		return Cell{MarginalCost: currency.Format(m), FairCost: currency.Format(f), Relief: currency.Format(f - m), Estimate: true}
	}
	if best == nil {
		alone := sketches[0].alone(x)
		return cell(alone, alone), nil
	}

	share, err := best.share(x, at)
	cost := best.record.Split.Cost
	driving := float64(cost.Travel+cost.Detour) + marginal - best.service
	fair := share*driving + float64(cost.Vehicle)/float64(len(best.route.Stops)+1) + best.service
	if modelled := float64(cost.Total()-cost.Adjustment) + marginal; modelled > 0 {
		fair += float64(cost.Adjustment) * fair / modelled
	}
	priced := cell(marginal, fair)
	priced.Date = best.route.Date
	priced.Route = best.route.ID
	return priced, err
}

// alone is the cost of a route like this one with only a stop at x.
func (s *sketch) alone(x point) float64 {
	km := s.points[0].kmTo(x)
	if s.route.End != nil {
		km += x.kmTo(s.points[len(s.points)-1])
	}
	return km*s.perKm + float64(s.record.Split.Cost.Vehicle) + s.service
}

// share is the fixed-order share of a stop at x, put before points[at].
func (s *sketch) share(x point, at int) (float64, error) {
	points := slices.Insert(slices.Clone(s.points), at, x)
	nodes := len(points)
	if s.route.End != nil {
		nodes--
	}
	legs := make([][]float64, nodes)
	for i := range legs {
		legs[i] = make([]float64, nodes)
		for j := 1; j < nodes; j++ {
			legs[i][j] = points[i].kmTo(points[j])
		}
		if s.route.End != nil {
			legs[i][0] = points[i].kmTo(points[nodes])
		}
	}
	shares, err := alloc.InOrder(legs)
	if err != nil {
		return 0, err
	}
	return shares[at-1], nil
}
