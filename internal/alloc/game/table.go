package game

import (
	"context"
	"fmt"

	"fairmile/internal/solve/tsp"
)

// MaxTableStops is the most stops for which AllCosts can list every coalition's cost.
const MaxTableStops = tsp.MaxSubsetStops

// AllCosts returns the cost of every coalition, indexed by a mask in which bit
// i is stop i. It takes O(n²·2^n) time. The costs are valid, and hold a part of
// the memory budget, until release is called.
func (g *Game) AllCosts(ctx context.Context, res Resources) (costs []tsp.Cost, release func(), err error) {
	memory := res.memory()
	// More threads take more memory, so use only as many as the budget allows.
	threads := res.Threads
	for threads > 1 && tsp.SubsetsBytes(g.Len(), threads) > memory.bytes {
		threads /= 2
	}
	purpose := fmt.Sprintf("the exact table of %d stops", g.Len())
	freeMemory, err := memory.reserve(ctx, tsp.SubsetsBytes(g.Len(), threads), purpose)
	if err != nil {
		return nil, nil, err
	}
	table, err := tsp.NewSubsets(ctx, g.matrix, threads)
	if err != nil {
		freeMemory()
		return nil, nil, err
	}
	release = func() {
		table.Release()
		freeMemory()
	}
	return table.Costs(), release, nil
}
