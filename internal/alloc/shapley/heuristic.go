package shapley

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// heuristic finds good tours of coalitions in microseconds. It keeps some master
// tours: tours of all stops, each of which gives a tour of any coalition when the other
// stops are skipped. It improves the cheapest of those by local search.
// Each goroutine needs its own fork.
type heuristic struct {
	masterTours []tsp.Tour
	descent     *tsp.Descent
	// starts has a buffer for each tour from which a search starts.
	starts []tsp.Tour

	// members marks the nodes of the coalition that is loaded.
	members tsp.Mask
	// masterCosts is that coalition's cost along each master tour.
	masterCosts []tsp.Cost
}

// newHeuristic takes as master tours the optimal one, and good tours of random
// coalitions completed by cheapest insertion. They don't depend on the seed, so
// that a searched cost is a function of the game alone.
func newHeuristic(g *game.Game, optimal tsp.Tour, d design) *heuristic {
	n := g.Len()
	m := g.Matrix()
	source := coalitionSource{ids: g.IDHashes()}
	h := &heuristic{
		masterTours: []tsp.Tour{optimal},
		descent:     tsp.NewDescent(m),
		starts:      make([]tsp.Tour, d.starts),
	}
	for number := range d.masterTours - 1 {
		// The sizes run from a fifth of the stops to four fifths.
		size := n/5 + number*(3*n/5)/d.masterTours
		set := source.draw(masterTourStream, size, number)
		tour := h.goodTour(m, set)
		for _, node := range optimal {
			if !set.Has(node - 1) {
				tour = insertCheapest(m, tour, node)
			}
		}
		known := slices.ContainsFunc(h.masterTours, func(other tsp.Tour) bool { return slices.Equal(tour, other) })
		if !known {
			h.masterTours = append(h.masterTours, tour)
		}
	}
	return h
}

// goodTour returns a copy of the best tour that local search finds for a coalition.
func (h *heuristic) goodTour(m *tsp.Matrix, set game.Coalition) tsp.Tour {
	h.load(set)
	tours := h.cheapestStarts()
	h.descent.Improve(tours...)
	best := slices.MinFunc(tours, func(a, b tsp.Tour) int { return cmp.Compare(m.Length(a), m.Length(b)) })
	return slices.Clone(best)
}

// insertCheapest adds a node to a tour, which must not be empty, where it costs least.
func insertCheapest(m *tsp.Matrix, tour tsp.Tour, node int) tsp.Tour {
	bestAt := len(tour)
	bestCost := m.Detour(tour[len(tour)-1], node, 0)
	before := 0
	for at, after := range tour {
		if cost := m.Detour(before, node, after); cost < bestCost {
			bestAt = at
			bestCost = cost
		}
		before = after
	}
	return slices.Insert(tour, bestAt, node)
}

// fork returns a heuristic with the same master tours, for another goroutine.
func (h *heuristic) fork() *heuristic {
	return &heuristic{
		masterTours: h.masterTours,
		descent:     h.descent.Fork(),
		starts:      make([]tsp.Tour, len(h.starts)),
	}
}

func (h *heuristic) stops() int { return len(h.masterTours[0]) }

// load makes a coalition the one to search, and finds its cost along every master tour.
func (h *heuristic) load(set game.Coalition) {
	clear(h.members[:h.stops()+1])
	for stop := range set.Members() {
		h.members[stop+1] = -1
	}
	h.masterCosts = h.masterCosts[:0]
	for _, tour := range h.masterTours {
		h.masterCosts = append(h.masterCosts, h.descent.Skipping(tour, &h.members))
	}
}

// search returns the loaded coalition's cost by local search.
func (h *heuristic) search() tsp.Cost { return h.descent.Improve(h.cheapestStarts()...) }

// cheapestStarts returns the loaded coalition's tours along its cheapest master
// tours. Those that cost the same are most likely the same tour, and count once.
func (h *heuristic) cheapestStarts() []tsp.Tour {
	previous := tsp.Cost(-1)
	for i := range h.starts {
		next := tsp.Cost(math.MaxInt32)
		for _, cost := range h.masterCosts {
			if cost < next && cost > previous {
				next = cost
			}
		}
		k := slices.Index(h.masterCosts, next)
		if k < 0 {
			return h.starts[:i]
		}
		h.starts[i] = h.restrict(h.masterTours[k], h.starts[i])
		previous = next
	}
	return h.starts
}

// restrict returns the loaded coalition's nodes in the order of a master tour, in the buffer's memory if they fit.
func (h *heuristic) restrict(master, buffer tsp.Tour) tsp.Tour {
	tour := slices.Grow(buffer[:0], len(master))[:len(master)]
	size := 0
	// Every node is written, and only a member's −1 moves the end past it. That needs no branch.
	for _, node := range master {
		tour[size] = node
		size -= int(h.members[uint8(node)])
	}
	return tour[:size]
}

// work is the nominal effort of drawing, loading and searching a coalition, in the solver's units.
func (h *heuristic) work(size int) uint32 {
	drawing := 16 * h.stops()
	loading := len(h.masterTours) * h.stops()
	searching := 170 * size * len(h.starts)
	return uint32(drawing + loading + searching)
}
