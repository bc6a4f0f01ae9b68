// Package game holds the travelling salesperson game, and what every method of
// splitting it shares: options, resources, the form of an answer, coalitions,
// and the table and the cache of their costs.
package game

import (
	"crypto/sha256"
	"encoding/binary"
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
	// Quantity weighs the stop in the proxies that go by quantity.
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

	// These are nil until they are first asked for.
	best  *tsp.Solution
	moats []tsp.Moat
}

// New makes a game from its stops and the cost of every leg, the depot
// first (see package tsp). The stops must be in order of ID: one canonical
// order is what keeps the order of a file's rows out of the result.
func New(stops []Stop, legs [][]float64) (*Game, error) {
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

// Stops lists the players, in order of ID. The caller must not change them.
func (g *Game) Stops() []Stop { return g.stops }

// Matrix holds the cost of every leg.
func (g *Game) Matrix() *tsp.Matrix { return g.matrix }

// Nodes returns a new list of the matrix's node for every stop.
func (g *Game) Nodes() []int {
	nodes := make([]int, g.Len())
	for stop := range nodes {
		nodes[stop] = stop + 1
	}
	return nodes
}

// StopsOf turns a tour of the matrix's nodes into a list of stops.
func StopsOf(tour tsp.Tour) []int {
	stops := make([]int, len(tour))
	for i, node := range tour {
		stops[i] = node - 1
	}
	return stops
}

// Key is a digest of the stops' ids and every leg. Games with the same key have the same coalition costs.
func (g *Game) Key() [32]byte {
	data := binary.AppendVarint(nil, int64(g.matrix.Shift()))
	data = binary.AppendUvarint(data, uint64(g.Len()))
	for _, stop := range g.stops {
		data = binary.AppendUvarint(data, uint64(len(stop.ID)))
		data = append(data, stop.ID...)
	}
	data = appendLegs(data, g.matrix)
	return sha256.Sum256(data)
}
