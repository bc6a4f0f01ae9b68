package alloc

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/solve/tsp"
)

// guided finds good tours of coalitions quickly, from guides: tours of all
// stops, which give a tour of any coalition when the others are skipped.
// Each goroutine needs its own fork.
type guided struct {
	guides  []tsp.Tour
	descent *tsp.Descent
	// starts has room for each tour from which a search starts.
	starts []tsp.Tour

	// marked is the coalition last given to follow, and costs its cost along each guide.
	marked tsp.Mask
	costs  []tsp.Cost
}

// newGuided takes as guides the optimal tour, and good tours of random
// coalitions completed by cheapest insertion. They don't depend on the seed, so
// that a searched cost is a function of the game alone.
func (g *Game) newGuided(optimal tsp.Tour, guides, starts int) *guided {
	n := g.Len()
	draws := drawer{ids: g.idHashes()}
	s := &guided{guides: []tsp.Tour{optimal}, descent: tsp.NewDescent(g.matrix), starts: make([]tsp.Tour, starts)}
	byLength := func(a, b tsp.Tour) int { return cmp.Compare(g.matrix.Length(a), g.matrix.Length(b)) }
	for number := range guides - 1 {
		// From a fifth of the stops to four fifths.
		set := draws.draw(guideStream, n/5+number*(3*n/5)/guides, number)
		s.follow(set)
		tours := s.cheapestStarts()
		s.descent.Improve(tours...)
		guide := slices.Clone(slices.MinFunc(tours, byLength))
		for _, node := range optimal {
			if !set.has(node - 1) {
				guide = insertCheapest(g.matrix, guide, node)
			}
		}
		if !slices.ContainsFunc(s.guides, func(other tsp.Tour) bool { return slices.Equal(guide, other) }) {
			s.guides = append(s.guides, guide)
		}
	}
	return s
}

// insertCheapest adds a node to a tour, which must have one already, where it costs least.
func insertCheapest(m *tsp.Matrix, tour tsp.Tour, node int) tsp.Tour {
	detour := func(a, b int) tsp.Cost { return m.At(a, node) + m.At(node, b) - m.At(a, b) }
	best := detour(tour[len(tour)-1], 0)
	bestAt := len(tour)
	before := 0
	for at, after := range tour {
		if cost := detour(before, after); cost < best {
			best = cost
			bestAt = at
		}
		before = after
	}
	return slices.Insert(tour, bestAt, node)
}

func (s *guided) fork() *guided {
	return &guided{guides: s.guides, descent: s.descent.Fork(), starts: make([]tsp.Tour, len(s.starts))}
}

// follow prices a coalition along every guide.
func (s *guided) follow(set stopSet) {
	clear(s.marked[:len(s.guides[0])+1])
	for stop := range set.members() {
		s.marked[stop+1] = -1
	}
	s.costs = s.costs[:0]
	for _, guide := range s.guides {
		s.costs = append(s.costs, s.descent.Skipping(guide, &s.marked))
	}
}

// search improves the followed coalition's cheapest guides, and returns the best cost reached.
func (s *guided) search() tsp.Cost { return s.descent.Improve(s.cheapestStarts()...) }

// cheapestStarts returns the followed coalition's tours along its cheapest
// guides. Guides that cost the same are most likely the same tour, and count once.
func (s *guided) cheapestStarts() []tsp.Tour {
	above := tsp.Cost(-1)
	for i, start := range s.starts {
		next := tsp.Cost(math.MaxInt32)
		for _, cost := range s.costs {
			if cost < next && cost > above {
				next = cost
			}
		}
		k := slices.Index(s.costs, next)
		if k < 0 {
			return s.starts[:i]
		}
		start = append(start[:0], s.guides[k]...)
		size := 0
		for _, node := range s.guides[k] {
			start[size] = node
			size -= int(s.marked[uint8(node)])
		}
		s.starts[i] = start[:size]
		above = next
	}
	return s.starts
}

// work is the nominal effort of drawing, following and searching a coalition, in the solver's units.
func (s *guided) work(size int) uint32 {
	return uint32((len(s.guides)+16)*len(s.guides[0]) + 170*size*len(s.starts))
}
