package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Shares is one route's split by one basis, indexed like the route's stops.
type Shares struct {
	Key      RouteKey
	Date     model.Date
	Route    string
	Basis    model.Basis
	Estimate bool
	Shares   []float64
	// Amounts leaves out the components that no method changes.
	Amounts []model.Money
}

// CostOf is the whole cost of a route's stop i by this basis.
func (s Shares) CostOf(route *Record, i int) model.Money {
	own := route.Split.Allocations[i]
	return s.Amounts[i] + own.Vehicle + own.Service
}

// SharesOf lists a run's splits by every stored basis, for one route or for all
// if route is 0. They come by date and id, and a route's Shapley value first.
func (s *Reader) SharesOf(ctx context.Context, runID int64, route RouteKey) ([]Shares, error) {
	return all(ctx, s, func(row pgx.CollectableRow) (split Shares, err error) {
		var travel, detour, adjustment []int64
		err = row.Scan(&split.Key, &split.Date, &split.Route, &split.Basis, &split.Estimate, &split.Shares, &travel, &detour, &adjustment)
		split.Amounts = make([]model.Money, len(travel))
		for i := range travel {
			split.Amounts[i] = model.Money(travel[i] + detour[i] + adjustment[i])
		}
		return split, err
	}, `
		SELECT r.id, date, name, split.*
		FROM run_routes rr JOIN routes r ON r.id = route_id JOIN runs run ON run.id = run_id, LATERAL (
			SELECT run.basis, rr.estimate, array_agg(share ORDER BY seq), array_agg(a.travel ORDER BY seq),
				array_agg(a.detour ORDER BY seq), array_agg(a.adjustment ORDER BY seq)
			FROM allocations a WHERE a.run_id = rr.run_id AND a.route_id = rr.route_id
			UNION ALL
			SELECT basis, estimate, shares, travel, detour, adjustment
			FROM alternatives a WHERE a.run_id = rr.run_id AND a.route_id = rr.route_id AND a.failure = ''
		) split
		WHERE run_id = $1 AND $2::bigint IN (0, route_id) AND rr.status = 'allocated'
		ORDER BY date, name, split.basis <> 'shapley'`, runID, route)
}
