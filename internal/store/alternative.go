package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/alloc"
	"fairmile/internal/plan"
)

// Alternative is a route's split by a basis other than its run's.
type Alternative struct {
	// Asked is the method asked for. Split.Method is the one used.
	Asked alloc.Method
	plan.Split
	// Failure says why the method doesn't apply to the route.
	Failure string
}

var alternativeColumns = []string{
	"run_id", "route_id", "basis", "method", "estimate", "proven", "notes", "failure",
	"shares", "travel", "detour", "adjustment", "shares_low", "shares_high", "amounts_low", "amounts_high",
}

func (a Alternative) row(runID int64, route RouteKey) []any {
	row := []any{runID, int64(route), string(plan.BasisOf(a.Asked)), string(a.Method), a.Estimate, a.Proven, a.Notes, a.Failure}
	if a.Failure == "" {
		row = append(row, a.Shares(),
			column(a.Allocations, func(a plan.Allocation) int64 { return int64(a.Travel) }),
			column(a.Allocations, func(a plan.Allocation) int64 { return int64(a.Detour) }),
			column(a.Allocations, func(a plan.Allocation) int64 { return int64(a.Adjustment) }))
	}
	if a.Estimate {
		row = append(row,
			column(a.Allocations, func(a plan.Allocation) float64 { return a.ShareLow }),
			column(a.Allocations, func(a plan.Allocation) float64 { return a.ShareHigh }),
			column(a.Allocations, func(a plan.Allocation) int64 { return int64(a.Low) }),
			column(a.Allocations, func(a plan.Allocation) int64 { return int64(a.High) }))
	}
	return append(row, make([]any, len(alternativeColumns)-len(row))...) // the rest are null
}

// addAlternatives stores the alternatives that outcomes have, and notes those that they owe.
func (tx Tx) addAlternatives(ctx context.Context, runID int64, outcomes []Outcome) error {
	var ready, owed [][]any
	for _, o := range outcomes {
		for _, a := range o.Alternatives {
			ready = append(ready, a.row(runID, o.Route))
		}
		for _, method := range o.Owed {
			owed = append(owed, []any{runID, int64(o.Route), string(method)})
		}
	}
	if err := tx.copy(ctx, "alternatives", alternativeColumns, ready); err != nil {
		return err
	}
	return tx.copy(ctx, "pending_alternatives", []string{"run_id", "route_id", "method"}, owed)
}

// AddAlternative stores an alternative that a run owed. Only the first counts.
func (s *Store) AddAlternative(ctx context.Context, runID int64, route RouteKey, a Alternative) error {
	return s.InTx(ctx, func(tx Tx) error {
		tag, err := tx.db.Exec(ctx, `DELETE FROM pending_alternatives WHERE run_id = $1 AND route_id = $2 AND method = $3`, runID, route, a.Asked)
		if err != nil || tag.RowsAffected() == 0 {
			return err
		}
		return tx.copy(ctx, "alternatives", alternativeColumns, [][]any{a.row(runID, route)})
	})
}

// OwingRoutes lists the routes for which a run still owes an alternative.
func (s *Store) OwingRoutes(ctx context.Context, runID int64) ([]RouteKey, error) {
	return all(ctx, s, pgx.RowTo[RouteKey], `SELECT DISTINCT route_id FROM pending_alternatives WHERE run_id = $1 ORDER BY 1`, runID)
}

// Shares is one route's split by one basis, indexed like the route's stops.
type Shares struct {
	Key      RouteKey
	Date     plan.Date
	Route    string
	Basis    plan.Basis
	Estimate bool
	Shares   []float64
	// Amounts leaves out the components that no method changes.
	Amounts []plan.Money
}

// SharesOf lists a run's splits by every stored basis, for one route or for all
// if route is 0. They come by date and id, and a route's Shapley value first.
func (s *Store) SharesOf(ctx context.Context, runID int64, route RouteKey) ([]Shares, error) {
	return all(ctx, s, pgx.RowToStructByPos[Shares], `
		SELECT r.id, date, name, split.basis, split.estimate, shares, amounts
		FROM run_routes rr JOIN routes r ON r.id = route_id JOIN runs run ON run.id = run_id, LATERAL (
			SELECT run.basis, rr.estimate, array_agg(share ORDER BY seq) AS shares,
				array_agg(a.travel + a.detour + a.adjustment ORDER BY seq) AS amounts
			FROM allocations a WHERE a.run_id = rr.run_id AND a.route_id = rr.route_id
			UNION ALL
			SELECT basis, estimate, shares, ARRAY(SELECT t + d + j FROM unnest(travel, detour, adjustment) parts (t, d, j))
			FROM alternatives a WHERE a.run_id = rr.run_id AND a.route_id = rr.route_id AND a.failure = ''
		) split
		WHERE run_id = $1 AND $2::bigint IN (0, route_id) AND rr.status = 'allocated'
		ORDER BY date, name, split.basis <> 'shapley'`, runID, route)
}
