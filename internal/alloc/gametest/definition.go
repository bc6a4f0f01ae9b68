package gametest

import (
	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// EveryOrder calls visit with each permutation of nodes, which it reorders in place.
func EveryOrder(nodes []int, visit func([]int)) {
	var permute func(fixed int)
	permute = func(fixed int) {
		if fixed == len(nodes) {
			visit(nodes)
		}
		for i := fixed; i < len(nodes); i++ {
			nodes[fixed], nodes[i] = nodes[i], nodes[fixed]
			permute(fixed + 1)
			nodes[fixed], nodes[i] = nodes[i], nodes[fixed]
		}
	}
	permute(0)
}

// SharesByDefinition averages each stop's marginal cost over every order of joining. O(n·n!).
func SharesByDefinition(g *game.Game, cost func(nodes []int) tsp.Cost) []float64 {
	costs := make([]float64, 1<<g.Len())
	for mask := range costs {
		nodes := game.Coalition{uint64(mask)}.AppendNodes(nil)
		costs[mask] = float64(cost(nodes))
	}
	shares := make([]float64, g.Len())
	total := 0.0
	EveryOrder(g.Nodes(), func(order []int) {
		joined := 0
		for _, node := range order {
			before := costs[joined]
			joined |= 1 << (node - 1)
			shares[node-1] += costs[joined] - before
		}
		total += costs[joined]
	})
	for i := range shares {
		shares[i] /= total
	}
	return shares
}
