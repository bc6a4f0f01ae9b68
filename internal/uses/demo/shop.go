package demo

import (
	"fmt"
	"math/rand/v2"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// shop is a location and its habits. Weeks count from 0.
type shop struct {
	model.Location
	// The shop is a customer from joinWeek until before leaveWeek.
	joinWeek, leaveWeek int
	// visits is its number of deliveries a week, which becomes laterVisits in changeWeek.
	visits, laterVisits int
	changeWeek          int
	// firstDay is the index, among its round's days, from which its deliveries are counted.
	firstDay    int
	weeklyCases int
	// A case costs the wholesaler goodsPence, and is sold for marginPence more.
	goodsPence, marginPence int
	// feePence is what parking costs at each delivery.
	feePence int
}

// generator draws only integers, so that every CPU draws the same distributor.
type generator struct {
	rng *rand.Rand
	// prices draws the costs of goods apart from the rest, so that they have no effect on the routes.
	prices *rand.Rand
	names  []string
	shops  int
}

func newGenerator() *generator {
	rng := rand.New(rand.NewPCG(1953, 2016))
	return &generator{rng: rng, prices: rand.New(rand.NewPCG(1953, 1)), names: shuffledNames(rng)}
}

func (g *generator) between(low, high int) int { return low + g.rng.IntN(high-low+1) }
func (g *generator) chance(percent int) bool   { return g.rng.IntN(100) < percent }

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

// populate invents a round's shops, in the order in which they became customers.
func (g *generator) populate(r round) []shop {
	var shops []shop
	for _, a := range r.areas {
		branches := map[string]bool{}
		for range a.shops {
			shops = append(shops, g.newShop(a, len(r.days), branches))
		}
	}
	g.rng.Shuffle(len(shops), func(i, j int) { shops[i], shops[j] = shops[j], shops[i] })
	// Starting each shop where the last left off evens out the days.
	day := 0
	for i := range shops {
		shops[i].firstDay = day % len(r.days)
		day += shops[i].visits
	}
	return shops
}

// newShop gives a chain at most one branch in an area, and records it in branches.
func (g *generator) newShop(a area, days int, branches map[string]bool) shop {
	name := g.names[g.shops]
	g.shops++
	s := shop{
		Location: model.Location{
			ID:       fmt.Sprintf("S%03d", g.shops),
			Name:     name,
			Customer: name,
			Position: g.scatter(a),
		},
		leaveWeek:   Weeks,
		changeWeek:  Weeks,
		visits:      min(days, pick(g.rng, []int{1, 1, 1, 2, 2, 3})),
		goodsPence:  600 + g.prices.IntN(200),
		marginPence: g.between(240, 360),
	}
	cases := g.between(a.setting.minCases, a.setting.maxCases)
	chain := pick(g.rng, chains)
	if g.chance(a.setting.chainPercent) && !branches[chain] {
		// Chains order more, more often, and at a keener price.
		branches[chain] = true
		s.Name = chain + ", " + a.name
		s.Customer = chain
		s.visits = min(days, g.between(2, 3))
		s.marginPence = g.between(150, 190)
		cases = cases * 3 / 2
	}
	if a.setting == village {
		s.visits = 1
	}
	if g.chance(a.setting.feePercent) {
		s.feePence = 50 * g.between(4, 9)
	}
	s.weeklyCases = cases * s.visits
	g.addEvent(&s, days)
	return s
}

// addEvent has some shops join, leave or change their frequency along the way.
func (g *generator) addEvent(s *shop, days int) {
	week := g.between(1, Weeks-1)
	roll := g.rng.IntN(100)
	switch {
	case roll < 7:
		s.joinWeek = week
	case roll < 12:
		s.leaveWeek = week
	case roll < 22 && s.visits < days:
		s.changeWeek = week
		s.laterVisits = s.visits + 1
	case roll < 22 && s.visits > 1:
		s.changeWeek = week
		s.laterVisits = s.visits - 1
	}
}

// scatter places a shop near an area's centre, and more likely close to it.
func (g *generator) scatter(a area) model.Position {
	// Coordinates have five decimals.
	const unitsPerDegree = 100_000
	// These are the metres in a degree around Leeds.
	const metresNorth, metresEast = 111_300, 65_800
	shift := func(degrees float64, metresPerDegree int) float64 {
		half := a.setting.spreadMetres / 2
		metres := g.between(-half, half) + g.between(-half, half)
		units := int(degrees*unitsPerDegree) + metres*unitsPerDegree/metresPerDegree
		return float64(units) / unitsPerDegree
	}
	lat := shift(a.lat, metresNorth)
	lon := shift(a.lon, metresEast)
	return model.LatLon(lat, lon)
}

// visitsIn is the number of deliveries that the shop takes in a week.
func (s shop) visitsIn(week int) int {
	switch {
	case week < s.joinWeek || week >= s.leaveWeek:
		return 0
	case week >= s.changeWeek:
		return s.laterVisits
	default:
		return s.visits
	}
}

// deliver draws one of a week's deliveries. A shop that orders more often orders less each time.
func (g *generator) deliver(s shop, visits int) model.Stop {
	percent := g.between(80, 120)
	hundredths := s.weeklyCases * percent / visits
	cases := max(1, (hundredths+50)/100)
	return model.Stop{
		Location:       s.Location,
		Quantity:       decimal.NewNullDecimal(decimal.NewFromInt(int64(cases))),
		Revenue:        decimal.NewNullDecimal(pounds(cases * (s.goodsPence + s.marginPence))),
		Goods:          decimal.NewNullDecimal(pounds(cases * s.goodsPence)),
		ServiceMinutes: decimal.NewFromInt(int64(5 + cases/4)),
		Fees:           pounds(s.feePence),
	}
}

func pounds(pence int) decimal.Decimal { return decimal.New(int64(pence), -2) }
