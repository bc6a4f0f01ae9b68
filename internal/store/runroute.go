package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// RunRoute is one route of one run as people and JSON see it.
type RunRoute struct {
	Key           RouteKey   `json:"-"`
	Date          model.Date `json:"date"`
	Route         string     `json:"route"`
	Stops         int        `json:"stops"`
	Status        string     `json:"status" enum:"pending,allocated,failed"`
	Method        string     `json:"method"`
	Estimate      bool       `json:"estimate" doc:"The shares were sampled."`
	Reached       float64    `json:"reached" table:"-" doc:"The mean relative half-width of the shares' 95% intervals."`
	Driven        float64    `json:"driven" doc:"The length of the trip as driven, or as planned."`
	Optimal       float64    `json:"optimal" doc:"The length of the cheapest trip."`
	OptimalProven bool       `json:"optimal_proven" table:"-"`
	Tour          []string   `json:"tour,omitempty" table:"-" doc:"The cheapest order of the stops."`
	Evaluations   int64      `json:"evaluations" table:"-"`
	Distances     string     `json:"distances" table:"-" doc:"Where the distances came from."`
	RateCard      int64      `json:"rate_card" table:"-"`
	model.Breakdown
	Notes    []string `json:"notes,omitempty" table:"-"`
	Failure  string   `json:"failure,omitempty" doc:"Why the route's cost is unallocated."`
	Warnings []string `json:"warnings,omitempty" table:"-" doc:"What looks wrong about the route or its result."`
	Planned  bool     `json:"planned" table:"if-set" doc:"The route was planned, not driven."`
}

// Mark marks the route's figures.
func (r RunRoute) Mark() model.PlanMark { return model.PlanMark{Planned: r.Planned} }

const selectRunRoutes = `
	SELECT r.id AS key, date, name AS route, stops, rr.status, method, estimate, reached,
		driven_km AS driven, optimal_km AS optimal, proven AS optimal_proven, tour, evaluations,
		` + sourceName + ` AS distances, rate_card_id AS rate_card, notes, failure, rr.warnings, planned,
		major_units(travel, decimals) AS travel, major_units(detour, decimals) AS detour,
		major_units(rr.vehicle, decimals) AS vehicle, major_units(service, decimals) AS service,
		major_units(adjustment, decimals) AS adjustment, major_units(amount, decimals) AS amount
	FROM run_routes rr JOIN routes r ON r.id = route_id JOIN runs run ON run.id = run_id`

// RunRoutes lists a run's routes by date and id: those with one status, or all if status is empty.
func (s *Reader) RunRoutes(ctx context.Context, runID int64, status string, p Paging) (Page[RunRoute], error) {
	key := func(r RunRoute) routeCursor { return routeCursor{r.Date, r.Route} }
	return paginate(p, key, func(after routeCursor, limit *int) ([]RunRoute, error) {
		return all(ctx, s, pgx.RowToStructByName[RunRoute], selectRunRoutes+`
			WHERE run_id = $1 AND $2 IN ('', rr.status) AND ($3::date IS NULL OR (date, name) > ($3, $4))
			ORDER BY date, name LIMIT $5`, runID, status, after.Date, after.Route, limit)
	})
}

// FailedRoutes lists the routes of a run that couldn't be computed.
func (s *Reader) FailedRoutes(ctx context.Context, runID int64) ([]RunRoute, error) {
	page, err := s.RunRoutes(ctx, runID, "failed", Paging{})
	return page.Items, err
}

// RunRoute finds one route of a run. The date may be zero where the id alone settles it.
func (s *Reader) RunRoute(ctx context.Context, runID int64, date model.Date, route string) (RunRoute, error) {
	routes, err := all(ctx, s, pgx.RowToStructByName[RunRoute], selectRunRoutes+`
		WHERE run_id = $1 AND name = $2 AND ($3::date IS NULL OR date = $3) ORDER BY date`, runID, route, date)
	switch {
	case err != nil:
		return RunRoute{}, err
	case len(routes) == 0 && date.IsZero():
		return RunRoute{}, model.Errorf(model.ErrNotFound, "run %d has no route %q", runID, route)
	case len(routes) == 0:
		return RunRoute{}, model.Errorf(model.ErrNotFound, "run %d has no route %q on %s", runID, route, date)
	case len(routes) > 1:
		return RunRoute{}, model.Errorf(model.ErrInvalid, "route %q runs on %d dates, from %s; give the date too", route, len(routes), routes[0].Date)
	}
	return routes[0], nil
}
