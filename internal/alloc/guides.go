package alloc

import (
	"math"
	"slices"

	"fairmile/internal/tsp"
)

var (
	// guideCount is the most guide tours that a game gets.
	guideCount = 24
	// searchStarts is how many guides the search of one coalition starts from.
	searchStarts = 1
)

// guided finds good tours of coalitions quickly, from guides: tours of all
// stops, which give a tour of any coalition when the others are skipped.
// Each goroutine needs its own fork.
type guided struct {
	matrix  *tsp.Matrix
	guides  []tsp.Tour
	descent *tsp.Descent

	// member is 1 for the nodes of the coalition last given to follow.
	member [256]uint8
	// costs holds that coalition's cost along each guide.
	costs  []tsp.Cost
	starts []tsp.Tour
}

// newGuided takes as guides the optimal tour, and good tours of random
// coalitions completed by cheapest insertion. They don't depend on the seed, so
// that a searched cost is a function of the game alone.
func (g *Game) newGuided(optimal tsp.Tour) *guided {
	n, draws := g.Len(), drawer{ids: g.idHashes()}
	s := &guided{matrix: g.matrix, guides: []tsp.Tour{optimal}, descent: tsp.NewDescent(g.matrix)}
	for number := range guideCount - 1 {
		set := draws.draw(guideStream, n/5+number*(3*n/5)/guideCount, number)
		s.follow(set)
		s.search()
		guide := slices.Clone(slices.MinFunc(s.starts, func(a, b tsp.Tour) int { return int(g.matrix.Length(a) - g.matrix.Length(b)) }))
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

func insertCheapest(m *tsp.Matrix, tour tsp.Tour, node int) tsp.Tour {
	before := 0
	if len(tour) > 0 {
		before = tour[len(tour)-1]
	}
	best, bestAt := m.At(before, node)+m.At(node, 0)-m.At(before, 0), len(tour)
	before = 0
	for at, after := range tour {
		if detour := m.At(before, node) + m.At(node, after) - m.At(before, after); detour < best {
			best, bestAt = detour, at
		}
		before = after
	}
	return slices.Insert(tour, bestAt, node)
}

func (s *guided) fork() *guided {
	return &guided{matrix: s.matrix, guides: s.guides, descent: s.descent.Fork()}
}

// follow prices a coalition along every guide.
func (s *guided) follow(set stopSet) {
	clear(s.member[:s.matrix.Len()])
	for stop := range set.members() {
		s.member[stop+1] = 1
	}
	var room [256]int
	s.costs = s.costs[:0]
	for _, guide := range s.guides {
		s.costs = append(s.costs, s.matrix.Length(s.restrict(guide, &room)))
	}
}

// restrict skips the stops outside the coalition, without a branch to mispredict.
func (s *guided) restrict(guide tsp.Tour, room *[256]int) tsp.Tour {
	size := uint8(0)
	for _, node := range guide {
		room[size] = node
		size += s.member[uint8(node)]
	}
	return room[:size]
}

// search returns the cost of the best local optimum reached from the cheapest
// guides of the coalition last given to follow.
func (s *guided) search() tsp.Cost {
	var room [256]int
	s.starts = s.starts[:0]
	for above := tsp.Cost(-1); len(s.starts) < searchStarts; {
		next, nextCost := -1, tsp.Cost(math.MaxInt32)
		for k, cost := range s.costs {
			if cost > above && cost < nextCost {
				next, nextCost = k, cost
			}
		}
		if next < 0 {
			break
		}
		above = nextCost
		s.starts = slices.Grow(s.starts, 1)[:len(s.starts)+1]
		start := &s.starts[len(s.starts)-1]
		*start = append((*start)[:0], s.restrict(s.guides[next], &room)...)
	}
	return s.descent.Improve(s.starts...)
}

// work is the nominal effort of follow and search, in the solver's units.
func (s *guided) work(size int) uint32 {
	return uint32(len(s.guides)*(s.matrix.Len()+size)*2/3 + 250*size*searchStarts + 500)
}
