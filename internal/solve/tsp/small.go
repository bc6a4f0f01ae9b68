package tsp

import (
	"math"
	"math/bits"
)

// smallStops is the most stops for which dynamic programming beats branch and cut.
const smallStops = 9

// smallSolver solves an instance by the recurrence of Held and Karp (1962), in
// O(2^n n²): the cheapest way to serve a set and stand at j comes from the
// cheapest way to serve the rest of it.
type smallSolver struct {
	cheapest []Cost // by set of stops, then by last stop
	path     []int
}

func (s *smallSolver) solve(in *instance, spent *effort) []int {
	stops := in.n - 1
	all := uint(1)<<stops - 1
	s.cheapest = zeroed(s.cheapest, stops<<stops)
	for set := uint(1); set <= all; set++ {
		for rest := set; rest != 0; rest &= rest - 1 {
			last := bits.TrailingZeros(rest)
			s.cheapest[int(set)*stops+last], _ = s.arrive(in, set&^(1<<last), last+1)
		}
	}
	spent.add(stops * stops << stops / 2)

	s.path = zeroed(s.path, in.n+1)
	for set, at := all, stops; at > 0; at-- {
		_, s.path[at] = s.arrive(in, set, s.path[at+1])
		set &^= 1 << (s.path[at] - 1)
	}
	return s.path
}

// arrive is the cheapest way to serve a set and go on to a node, and the node it comes from.
func (s *smallSolver) arrive(in *instance, set uint, to int) (cost Cost, from int) {
	if set == 0 {
		return in.at(0, to), 0
	}
	ends := s.cheapest[int(set)*(in.n-1):]
	cost = math.MaxInt32
	for ; set != 0; set &= set - 1 {
		last := bits.TrailingZeros(set)
		if c := ends[last] + in.at(last+1, to); c < cost {
			cost = c
			from = last + 1
		}
	}
	return cost, from
}
