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
func (r Resolver) retryGaps(ctx context.Context, route model.Route, name string, points []model.Location, gaps []block, book roadBook) error {
	if err := r.recallLate(ctx, name, points, book); err != nil {
		return err
	}
	if r.Router == nil || r.Router.Name() != name || r.Router.engine.retry == nil {
		return nil
	}
	deliver := func(roads []model.Road) error {
		found := slices.DeleteFunc(roads, func(road model.Road) bool { return !road.Reachable })
		book.add(found)
		if r.Known == nil || len(found) == 0 {
			return nil
		}
		if err := r.Known.AddLateRoads(ctx, name, found); err != nil {
			return fmt.Errorf("storing road distances: %w", err)
		}
		return nil
	}
	for _, gap := range gaps {
		if book.reaches(gap.from[0], gap.to[0]) {
			continue
		}
		if err := r.Router.retry(ctx, route, gap, deliver); err != nil {
			return err
		}
	}
	// Another worker may have stored a different road first, and that one stands.
	return r.recallLate(ctx, name, points, book)
}

func (r Resolver) recallLate(ctx context.Context, name string, points []model.Location, book roadBook) error {
	if r.Known == nil {
		return nil
	}
	roads, err := r.Known.LateRoads(ctx, name, positionsOf(points))
	if err != nil {
		return fmt.Errorf("reading stored road distances: %w", err)
	}
	book.add(roads)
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
