package whatif

import (
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/roads"
	"fairmile/internal/uses/planning"
)

// effortShares divide each side's effort among the rounds of an exchange. The first round starts from the side's own
// routes, and each later one from the other side's best plan.
var effortShares = []float64{1. / 2, 1. / 4, 1. / 8, 1. / 16}

// Settling rounds follow, which do little but fit the other side's plan to this side's orders. They end once neither side gains.
const (
	settlingShare     = 1. / 128
	maxSettlingRounds = 8
)

// sides holds something of the day as it was, and of the day with the changes.
type sides[T any] struct{ before, after T }

// exchange plans a day without and with a scenario's changes, so that the difference is the changes' and not the search's.
//
// Two separate searches end a little above the best plan by chance, and by more than one small customer adds. So after each
// round the sides swap plans, and a lucky find of either serves both. Both get the same efforts and seeds in the same
// order, so where their orders and rates are the same, their plans are too.
type exchange struct {
	days    sides[planning.Day]
	network *roads.Network
	search  planning.Search
	// progress is told how much of the effort is spent, from 0 to 1.
	progress func(done float64)
}

// run returns each side's best plan. If the first round leaves orders out, it returns that round's plans at once.
func (e exchange) run(ctx context.Context) (sides[planning.Plan], error) {
	best, err := e.round(ctx, 0, sides[[]model.Route]{e.days.before.From, e.days.after.From})
	if err != nil || len(best.before.Unserved)+len(best.after.Unserved) > 0 {
		return best, err
	}
	for round := 1; round < len(effortShares)+maxSettlingRounds; round++ {
		found, err := e.round(ctx, round, sides[[]model.Route]{best.after.Planned, best.before.Planned})
		if err != nil {
			return best, err
		}
		beforeGained := keepBetter(&best.before, found.before)
		afterGained := keepBetter(&best.after, found.after)
		if round >= len(effortShares) && !beforeGained && !afterGained {
			break
		}
	}
	return best, nil
}

// round plans both sides from some routes.
func (e exchange) round(ctx context.Context, round int, from sides[[]model.Route]) (sides[planning.Plan], error) {
	share := settlingShare
	if round < len(effortShares) {
		share = effortShares[round]
	}
	spent := 0.0
	for _, earlier := range effortShares[:min(round, len(effortShares))] {
		spent += earlier
	}

	days := []planning.Day{e.days.before, e.days.after}
	days[0].From = from.before
	days[1].From = from.after
	plans := make([]planning.Plan, len(days))
	err := parallel.Each(ctx, e.search.Threads, len(days), func(ctx context.Context, side int) (err error) {
		search := e.search
		search.Effort *= share
		search.Seed += uint64(round)
		search.Threads = max(1, search.Threads/len(days))
		if side == len(days)-1 && round < len(effortShares) {
			search.Progress = func(p planning.Progress) { e.progress(spent + share*p.Done) }
		}
		plans[side], err = days[side].Plan(ctx, e.network, search)
		return err
	})
	return sides[planning.Plan]{plans[0], plans[1]}, err
}

// keepBetter takes a plan that serves every order for less, and reports whether it did.
func keepBetter(best *planning.Plan, found planning.Plan) bool {
	if len(found.Unserved) > 0 || found.Total >= best.Total {
		return false
	}
	*best = found
	return true
}

// addVehicles gives both sides the vehicles that either lacks, so that neither is cheaper for having more. It reports whether it added any.
// A class may have several groups at a depot, whose routes end at different places. Each gets them, since any may be the one that is short.
func (e *exchange) addVehicles(missing []planning.MissingVehicles) (added bool) {
	for _, day := range []*planning.Day{&e.days.before, &e.days.after} {
		day.Vehicles = slices.Clone(day.Vehicles)
		for _, lack := range missing {
			for i, group := range day.Vehicles {
				if group.Count > 0 && group.Start.ID == lack.Depot && group.Class == lack.Vehicle {
					day.Vehicles[i].Count += lack.Count
					added = true
				}
			}
		}
	}
	return added
}
