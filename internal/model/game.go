package model

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
)

const minutesPerHour = 60

// GameKind names the rule by which routes are grouped into games, and by which a set of stops is priced.
type GameKind string

// RouteGame makes a game of each route. A set of its stops costs its cheapest single trip.
const RouteGame GameKind = "route"

// Game is a route's travelling salesperson game, with what it takes to turn
// the game's shares back into that route's money.
type Game struct {
	*alloc.Game

	route Route
	legs  Legs
	card  RateCard
	speed float64
	// players[p] is the index in route.Stops of the game's stop p.
	players []int
	// bill is kept because every method has the same one.
	bill *bill
}

// NewGame makes a route's game. Legs without a duration are driven at speedKmh.
func NewGame(route Route, legs Legs, card RateCard, speedKmh float64) (*Game, error) {
	if route.SpeedFactor != 0 {
		legs = legs.spedUp(route.SpeedFactor)
		speedKmh *= route.SpeedFactor
	}
	g := &Game{route: route, legs: legs, card: card, speed: speedKmh, players: route.byLocation()}
	stops := make([]alloc.Stop, len(g.players))
	for p, i := range g.players {
		stops[p] = alloc.Stop{ID: route.Stops[i].ID, Quantity: route.Stops[i].Quantity.Decimal.InexactFloat64()}
	}
	var err error
	if g.Game, err = alloc.NewGame(stops, g.costs()); err != nil {
		return nil, Errorf(ErrInvalid, "%w", err)
	}
	return g, nil
}

// StopIDs names the game's stops, given by their index in the game.
func (g *Game) StopIDs(players []int) []string {
	ids := make([]string, len(players))
	for k, p := range players {
		ids[k] = g.route.Stops[g.players[p]].ID
	}
	return ids
}

// KeyFor covers all that the game's result by the method of some settings depends on, except the [Versions].
func (g *Game) KeyFor(settings Settings) Digest {
	h := NewHasher("game").Digest(g.Key()).Digest(settings.Digest())
	if settings.Method.UsesQuantities() {
		for _, i := range g.players {
			h.optional(g.route.Stops[i].Quantity)
		}
	}
	return h.Sum()
}

// Locations names all of the game's stops, in the game's order.
func (g *Game) Locations() []string { return g.StopIDs(g.route.stopIndexes()) }

// byLocation lists the indexes of the route's stops in order of location id.
func (r Route) byLocation() []int {
	order := r.stopIndexes()
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(r.Stops[a].ID, r.Stops[b].ID) })
	return order
}

func (r Route) stopIndexes() []int {
	indexes := make([]int, len(r.Stops))
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}

// costs lays the legs out for package alloc: node 0 is the start when left and
// the end when reached, and reaching the end of an open route is free.
func (g *Game) costs() [][]float64 {
	n := len(g.players)
	place := make([]int, n+1)
	for p, i := range g.players {
		place[p+1] = i + 1
	}
	weigh := g.weigher()
	costs := make([][]float64, n+1)
	for a := range costs {
		from := g.legs[place[a]]
		costs[a] = make([]float64, n+1)
		for b := 1; b <= n; b++ {
			costs[a][b] = weigh(from[place[b]])
		}
		if g.route.End != nil {
			costs[a][0] = weigh(from[n+1])
		}
	}
	return costs
}

// weigher returns a leg's cost up to a constant factor, which shares don't
// depend on. Leaving the factor out keeps the game, and so its shares and its
// cache entries, the same when rates rise.
func (g *Game) weigher() func(Leg) float64 {
	switch {
	case g.card.PerHour.IsZero() || !g.legs.timed():
		return func(leg Leg) float64 { return leg.Km }
	case g.card.PerKm.IsZero():
		return g.minutes
	}
	kmPerMinute := g.card.PerHour.DivRound(g.card.PerKm.Mul(decimal.NewFromInt(minutesPerHour)), 24).InexactFloat64()
	return func(leg Leg) float64 { return leg.Km + float64(kmPerMinute*g.minutes(leg)) }
}

func (g *Game) minutes(leg Leg) float64 {
	if leg.Timed() {
		return leg.Minutes
	}
	return leg.Km * minutesPerHour / g.speed
}

func (legs Legs) timed() bool {
	for _, row := range legs {
		// NaN, which is no duration, is not above zero either.
		if slices.ContainsFunc(row, func(leg Leg) bool { return leg.Minutes > 0 }) {
			return true
		}
	}
	return false
}
