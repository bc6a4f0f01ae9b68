package tsp

import (
	"math"
	"math/bits"
)

// maxDynamicStops is the most stops for which dynamic programming beats branch and cut.
const maxDynamicStops = 9

// dynamicProgram solves an instance by the recurrence of Held and Karp (1962), in
// O(2^n n²): the cheapest way to serve a set and stand at j comes from the
// cheapest way to serve the rest of it.
type dynamicProgram struct {
	cheapest []Cost // by set of stops, then by last stop
	path     []int
}

// solve returns an optimal path, valid until the next call.
func (s *dynamicProgram) solve(in *instance, meter *workMeter) []int {
	stops := in.n - 1
	all := uint(1)<<stops - 1
	s.cheapest = zeroed(s.cheapest, stops<<stops)
	for set := uint(1); set <= all; set++ {
		for rest := set; rest != 0; rest &= rest - 1 {
			last := bits.TrailingZeros(rest)
			s.cheapest[int(set)*stops+last], _ = s.cheapestTo(in, set&^(1<<last), last+1)
		}
	}
	meter.add(stops * stops << stops / 2)

	s.path = zeroed(s.path, in.n+1)
	// Trace the path backwards from the depot.
	set := all
	for at := stops; at > 0; at-- {
		_, s.path[at] = s.cheapestTo(in, set, s.path[at+1])
		set &^= 1 << (s.path[at] - 1)
	}
	return s.path
}

// cheapestTo is the cheapest way to serve a set and go on to a node, and the node it comes from.
func (s *dynamicProgram) cheapestTo(in *instance, set uint, to int) (cost Cost, from int) {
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
