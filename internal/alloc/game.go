// Package alloc splits the cost of a travelling salesperson game among its
// stops: by the Shapley value, exact or sampled, or by one of its proxies.
//
// It is pure. A result depends on the game, the method and the [Options], and
// never on threads, caches, the CPU, the clock or what was computed before.
package alloc

import (
	"errors"
	"fmt"

	"fairmile/internal/solve/tsp"
)

// MaxStops is the most stops that a game may have.
const MaxStops = 200

// Stop is a player.
type Stop struct {
	// ID keys the stop's random draws, so that they recur from week to week.
	ID string
	// Quantity weighs the stop in the Quantity and QuantityDistance rules.
	Quantity float64
}

// Game is a travelling salesperson game: the cost of a set of stops is that of
// the cheapest trip that serves just those. Stop i is node i+1 of the matrix.
//
// A game remembers work that several methods share, such as its optimal tour,
// so it is not safe for concurrent use.
type Game struct {
	stops  []Stop
	matrix *tsp.Matrix

	optimal    *tsp.Solution
	moatWidths []float64 // each stop's part
}

// NewGame makes a game from its stops and the cost of every leg, the depot
// first (see package tsp). The stops must be in order of ID: one canonical
// order is what keeps the order of a file's rows out of the result.
func NewGame(stops []Stop, legs [][]float64) (*Game, error) {
	switch {
	case len(stops) == 0:
		return nil, errors.New("a route needs at least one stop")
	case len(stops) > MaxStops:
		return nil, fmt.Errorf("%d stops are more than the %d that a route may have; split the route", len(stops), MaxStops)
	case len(legs) != len(stops)+1:
		return nil, fmt.Errorf("%d stops need a matrix of %d nodes, not %d", len(stops), len(stops)+1, len(legs))
	}
	for i := 1; i < len(stops); i++ {
		if stops[i-1].ID >= stops[i].ID {
			return nil, fmt.Errorf("stop %q must come before %q, and only once", stops[i].ID, stops[i-1].ID)
		}
	}
	matrix, err := tsp.NewMatrix(legs)
	if err != nil {
		return nil, err
	}
	return &Game{stops: stops, matrix: matrix}, nil
}

// Len is the number of stops.
func (g *Game) Len() int { return len(g.stops) }
