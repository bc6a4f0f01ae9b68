// Package demo generates a synthetic food wholesaler that delivers in and around
// Leeds. The towns are real; the shops, orders and rates are invented.
package demo

import (
	"math"
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

const (
	// Weeks is the length of the distributor's history.
	Weeks = 12
	// riseWeek is when the rates go up, counting from 0.
	riseWeek = 7
)

// Distributor is a company's routes, oldest week first, and its rates.
type Distributor struct {
	Routes []model.Route
	Rates  []model.RateCard
}

// Generate returns the weeks that end with last. Only the dates depend on it.
func Generate(last model.Week) Distributor {
	g := newGenerator()
	shops := make([][]shop, len(rounds))
	for i, r := range rounds {
		shops[i] = g.populate(r)
	}

	first := last.AddWeeks(1 - Weeks)
	d := Distributor{Rates: []model.RateCard{
		rateCard(first, ratesInPence{perKm: 52, perHour: 2150, perRoute: 4200, perStop: 120}),
		rateCard(first.AddWeeks(riseWeek), ratesInPence{perKm: 57, perHour: 2280, perRoute: 4400, perStop: 120}),
	}}
	for week := range Weeks {
		monday := first.AddWeeks(week).Monday()
		for i, r := range rounds {
			for day, weekday := range r.days {
				route := g.route(r, shops[i], week, day)
				route.Date = monday.AddDays(int(weekday - time.Monday))
				d.Routes = append(d.Routes, route)
			}
		}
	}
	return d
}

type ratesInPence struct{ perKm, perHour, perRoute, perStop int }

func rateCard(from model.Week, rates ratesInPence) model.RateCard {
	return model.RateCard{
		From:      from.Monday(),
		Currency:  model.Currency{Code: "GBP", Decimals: 2},
		PerKm:     pounds(rates.perKm),
		PerHour:   pounds(rates.perHour),
		PerRoute:  pounds(rates.perRoute),
		PerStop:   pounds(rates.perStop),
		CO2ePerKm: decimal.NewNullDecimal(decimal.New(31, -2)),
	}
}

// route is a round's trip on one of its days.
func (g *generator) route(r round, shops []shop, week, day int) model.Route {
	const skipPercent = 2
	end := depot
	route := model.Route{
		ID:        r.id,
		Start:     depot,
		End:       &end,
		Distances: model.Source{Kind: model.GreatCircle},
		File:      "synthetic demo",
	}
	for _, s := range shops {
		// A shop's deliveries fall on consecutive days of the round, from its first day on.
		visits := s.visitsIn(week)
		daysSinceFirst := (day - s.firstDay + len(r.days)) % len(r.days)
		if daysSinceFirst >= visits || g.chance(skipPercent) {
			continue
		}
		slot := cheapestInsertion(route.Places(), s.Position)
		route.Stops = slices.Insert(route.Stops, slot, g.deliver(s, visits))
	}
	if r.hired {
		route.Cost = decimal.NewNullDecimal(g.invoice(route))
	}
	return route
}

// cheapestInsertion is the index of the stop before which p lengthens a trip least. Planners fit each
// new customer in this way and don't plan the route again, which leaves a slight detour.
func cheapestInsertion(trip []model.Location, p model.Position) int {
	slot := 0
	least := math.Inf(1)
	for i := range len(trip) - 1 {
		from, to := trip[i].Position, trip[i+1].Position
		extra := roads.StraightKm(from, p) + roads.StraightKm(p, to) - roads.StraightKm(from, to)
		if extra < least {
			slot = i
			least = extra
		}
	}
	return slot
}

// invoice is the haulier's day rate, a charge for each drop, and some waiting time.
func (g *generator) invoice(route model.Route) decimal.Decimal {
	const (
		dayRate = 19500
		perDrop = 550
		perWait = 600
	)
	waits := g.between(0, 4)
	return pounds(dayRate + perDrop*len(route.Stops) + perWait*waits)
}
