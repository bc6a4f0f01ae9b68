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
	in.nodes = append(append(in.nodes[:0], 0), nodes...)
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
