package saving

import (
	"math"
	"slices"

	"fairmile/internal/model"
)

// side is what some routes come to by their rate cards.
type side struct {
	routes, stops              int
	km                         float64
	driving, vehicles, service model.Money
}

func (s *side) add(other side) {
	s.routes += other.routes
	s.stops += other.stops
	s.km += other.km
	s.driving += other.driving
	s.vehicles += other.vehicles
	s.service += other.service
}

func (s side) total() model.Money { return s.driving + s.vehicles + s.service }

// tally is [Figures] while they can still be added up.
type tally struct {
	driven, planned side
	adjustment      model.Money
	estimated       bool
}

func (t *tally) add(other tally) {
	t.driven.add(other.driven)
	t.planned.add(other.planned)
	t.adjustment += other.adjustment
	t.estimated = t.estimated || other.estimated
}

func tallyOf(r replannedDay, driven *drivenDays) (tally, error) {
	t := tally{estimated: r.Distances.Estimated()}
	cards := map[string]model.RateCard{}
	for _, route := range r.From {
		record := driven.recordOf(route)
		cards[route.Vehicle] = record.Card
		cost := record.Split.Cost
		asDriven := side{
			routes: 1, stops: len(route.Stops), km: record.Split.DrivenKm,
			driving: cost.Travel + cost.Detour, vehicles: cost.Vehicle, service: cost.Service,
		}
		t.driven.add(asDriven)
		t.adjustment += cost.Adjustment
		if slices.ContainsFunc(r.kept, func(k Kept) bool { return k.Route == route.ID }) {
			t.planned.add(asDriven)
		}
	}
	planned := side{routes: len(r.plan.Planned), km: r.plan.Distance}
	for _, route := range r.plan.Planned {
		cost, err := cards[route.Vehicle].CostWithoutDistances(route)
		if err != nil {
			return tally{}, err
		}
		planned.stops += len(route.Stops)
		planned.vehicles += cost.Vehicle
		planned.service += cost.Service
	}
	planned.driving = r.plan.Total - planned.vehicles - planned.service
	t.planned.add(planned)
	return t, nil
}

func (t tally) figures(currency model.Currency) Figures {
	saved := t.driven.total() - t.planned.total()
	toMetres := func(km float64) float64 { return math.Round(1000*km) / 1000 }
	f := Figures{
		Orders:        t.driven.stops,
		DrivenRoutes:  t.driven.routes,
		PlannedRoutes: t.planned.routes,
		DrivenKm:      toMetres(t.driven.km),
		PlannedKm:     toMetres(t.planned.km),
		DrivenAmount:  currency.Format(t.driven.total()),
		PlannedAmount: currency.Format(t.planned.total()),
		Saved:         currency.Format(saved),
		Estimated:     t.estimated,
		OnDriving:     currency.Format(t.driven.driving - t.planned.driving),
		OnVehicles:    currency.Format(t.driven.vehicles - t.planned.vehicles),
		OnService:     currency.Format(t.driven.service - t.planned.service),
		Adjustment:    currency.Format(t.adjustment),
	}
	if t.driven.total() != 0 {
		f.Percent = float64(int64(math.Round(1000*float64(saved)/float64(t.driven.total())))) / 10
	}
	return f
}
