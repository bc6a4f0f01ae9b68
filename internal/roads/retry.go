package roads

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// retryGaps looks for the roads of pairs whose stored answer is unreachable, since
// Valhalla also says that where it merely gave up. Each gap is a block of one pair.
// A road that is found is kept. A gap that remains is asked for again next time.
func (r Resolver) retryGaps(ctx context.Context, route model.Route, name string, points []model.Location, gaps []block, known roadIndex) error {
	if err := r.loadLate(ctx, name, points, known); err != nil {
		return err
	}
	if r.Router == nil || r.Router.Name() != name || r.Router.engine.retry == nil {
		return nil
	}
	deliver := func(roads []model.Road) error {
		found := slices.DeleteFunc(roads, func(road model.Road) bool { return !road.Reachable })
		known.add(found)
		if r.Known == nil || len(found) == 0 {
			return nil
		}
		if err := r.Known.AddLateRoads(ctx, name, found); err != nil {
			return fmt.Errorf("storing road distances: %w", err)
		}
		return nil
	}
	for _, gap := range gaps {
		if road, _ := known.find(gap.from[0], gap.to[0]); road.Reachable {
			continue
		}
		if err := r.Router.retry(ctx, route, gap, deliver); err != nil {
			return err
		}
	}
	// Another worker may have stored a different road first, and that one stands.
	return r.loadLate(ctx, name, points, known)
}

func (r Resolver) loadLate(ctx context.Context, name string, points []model.Location, known roadIndex) error {
	if r.Known == nil {
		return nil
	}
	roads, err := r.Known.LateRoads(ctx, name, positionsOf(points))
	if err != nil {
		return fmt.Errorf("reading stored road distances: %w", err)
	}
	known.add(roads)
	return nil
}

// retry asks the engine's more thorough service for one pair. Where that service is switched
// off or refuses, the matrix is asked for the pair alone, which also explains a refusal.
func (r *Router) retry(ctx context.Context, route model.Route, pair block, deliver func([]model.Road) error) error {
	a, err := r.ask(ctx, *r.engine.retry, pair)
	switch {
	case err == nil:
		return deliver(a.roads)
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ErrUnavailable):
		return err
	default:
		return r.fetch(ctx, route, pair, deliver)
	}
}
