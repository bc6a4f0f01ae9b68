package alloc

import (
	"context"
	"slices"

	"fairmile/internal/solve/tsp"
)

// rerouteWork is shared among the trips that leave out one stop each.
const rerouteWork = 3 * tourWork

// reroute charges each stop its margin c(N) − c(N∖i).
func (g *Game) reroute(ctx context.Context, res Resources) (Result, error) {
	best, err := g.best(ctx)
	if err != nil {
		return Result{}, err
	}
	n := g.Len()
	solvers := hire(res, n, func() *tsp.Solver { return tsp.NewSolver(g.matrix) })
	margins := make([]float64, n)
	proven := make([]bool, n)
	err = spread(ctx, solvers, n, func(solver *tsp.Solver, stop int) {
		rest := solver.SolveContext(ctx, slices.Delete(g.allNodes(), stop, stop+1), best.Tour, rerouteWork/int64(n))
		margins[stop] = float64(best.Cost - rest.Cost)
		proven[stop] = rest.Proven
	})
	if err != nil {
		return Result{}, err
	}
	r := proportional(margins, "re-routed margins")
	r.Evaluations = n + 1
	if n == 1 {
		r.Evaluations = 1 // The empty set has no trip.
	}
	r.noteUnproven(len(slices.DeleteFunc(proven, func(ok bool) bool { return ok })))
	return r, nil
}
