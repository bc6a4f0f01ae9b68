package tsp

import "slices"

// instance is the part of a matrix that one solve needs, renumbered from 0 in
// the matrix's order. A path through it lists every node and has the depot at both ends.
type instance struct {
	n     int
	legs  []Cost
	nodes []int // the matrix's number for each node
}

func (in *instance) load(m *Matrix, nodes []int) {
	in.nodes = append(in.nodes[:0], 0)
	in.nodes = append(in.nodes, nodes...)
	slices.Sort(in.nodes)
	in.n = len(in.nodes)
	in.legs = in.legs[:0]
	for _, from := range in.nodes {
		row := m.Row(from)
		for _, to := range in.nodes {
			in.legs = append(in.legs, row[to])
		}
	}
}

func (in *instance) at(i, j int) Cost { return in.legs[i*in.n+j] }

func (in *instance) length(path []int) Cost {
	var total Cost
	for i, to := range path[1:] {
		total += in.at(path[i], to)
	}
	return total
}

// localTour renumbers a tour of the matrix, leaving out the nodes that aren't here.
func (in *instance) localTour(t Tour) []int {
	local := make([]int, 0, len(t))
	for _, node := range t {
		if i, ok := slices.BinarySearch(in.nodes, node); ok {
			local = append(local, i)
		}
	}
	return local
}

// matrixTour turns a path into a tour of the matrix.
func (in *instance) matrixTour(path []int) Tour {
	tour := make(Tour, 0, in.n-1)
	for _, i := range path[1:in.n] {
		tour = append(tour, in.nodes[i])
	}
	return tour
}

// symmetricFrom reports whether the legs among the nodes from first on cost the same both ways.
func (in *instance) symmetricFrom(first int) bool {
	for i := first; i < in.n; i++ {
		for j := first; j < i; j++ {
			if in.at(i, j) != in.at(j, i) {
				return false
			}
		}
	}
	return true
}

// granularity is the largest power of two that divides every leg. The legs must not all be 0.
func (in *instance) granularity() int64 {
	var all Cost
	for _, leg := range in.legs {
		all |= leg
	}
	return int64(all & -all) // its lowest bit
}

func (in *instance) nearestUnvisited(from int, visited []bool) int {
	nearest := none
	for to := range in.n {
		if !visited[to] && (nearest == none || in.at(from, to) < in.at(from, nearest)) {
			nearest = to
		}
	}
	return nearest
}
