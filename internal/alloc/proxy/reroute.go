package proxy

import (
	"context"
	"slices"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

const (
	// rerouteWork is shared among the trips that leave out one stop each.
	rerouteWork = 3 * game.TourWork
	// quickRerouteStops is the most stops for which solving a tour per stop is quick.
	quickRerouteStops = 20
)

// Reroute splits in proportion to each stop's margin c(N) − c(N∖i). It solves n more tours.
func Reroute(ctx context.Context, g *game.Game, _ game.Options, res game.Resources) (game.Allocation, error) {
	best, err := g.BestTour(ctx)
	if err != nil {
		return game.Allocation{}, err
	}
	n := g.Len()
	solvers := game.NewWorkers(res, n, func() *tsp.Solver { return tsp.NewSolver(g.Matrix()) })
	without := make([]tsp.Solution, n)
	err = game.RunJobs(ctx, solvers, n, func(solver *tsp.Solver, stop int) {
		others := slices.Delete(g.Nodes(), stop, stop+1)
		without[stop] = solver.SolveContext(ctx, others, best.Tour, rerouteWork/int64(n))
	})
	if err != nil {
		return game.Allocation{}, err
	}

	margins := make([]float64, n)
	unproven := 0
	for stop, rest := range without {
		margins[stop] = float64(best.Cost - rest.Cost)
		if !rest.Proven {
			unproven++
		}
	}
	a := game.Proportional(margins, "re-routed margins")
	a.Evaluations = n + 1
	if n == 1 {
		a.Evaluations = 1 // The empty set has no trip.
	}
	a.NoteUnproven(unproven)
	return a, nil
}

// RerouteIsCostly reports whether Reroute takes long on a game.
func RerouteIsCostly(g *game.Game) bool { return g.Len() > quickRerouteStops }
