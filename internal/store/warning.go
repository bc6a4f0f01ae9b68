package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// WarningQuery asks for the routes of some runs that have warnings.
type WarningQuery struct {
	Runs []int64
	// Depot, unless empty, counts only the routes that start there.
	Depot string
	// Route, unless 0, counts only that route.
	Route RouteKey
}

// WarnedRoutes answers a WarningQuery, by date and id.
func (s *Reader) WarnedRoutes(ctx context.Context, q WarningQuery) (model.WarnedRoutes, error) {
	return all(ctx, s, pgx.RowToStructByPos[model.WarnedRoute], `
		SELECT date, name, rr.warnings
		FROM run_routes rr, LATERAL (SELECT date, name, start_location FROM routes WHERE id = route_id OFFSET 0) r
		WHERE run_id = ANY($1) AND rr.warnings IS NOT NULL AND $2 IN ('', start_location) AND $3::bigint IN (0, route_id)
		ORDER BY date, name, run_id`, q.Runs, q.Depot, q.Route)
}

// addRunWarnings spells out the warnings that a run has so far only counted.
func (s *Reader) addRunWarnings(ctx context.Context, run *Run) error {
	if run.RoutesWarned == 0 {
		return nil
	}
	warned, err := s.WarnedRoutes(ctx, WarningQuery{Runs: []int64{run.ID}})
	run.Warnings = warned.Describe()
	return err
}

// addHistoryWarnings spells out the warnings of a subject's routes. It reads
// nothing unless the totals say that a week has some, which keeps a history quick.
func (s *Reader) addHistoryWarnings(ctx context.Context, own subjectStops, weeks []HistoryWeek) error {
	var runs []int64
	for _, week := range weeks {
		if week.WarnedStops > 0 {
			runs = append(runs, week.Run)
		}
	}
	if len(runs) == 0 {
		return nil
	}

	byRun := map[int64]model.WarnedRoutes{}
	var run int64
	var route model.WarnedRoute
	err := each(ctx, s, []any{&run, &route.Date, &route.Route, &route.Warnings}, func() {
		byRun[run] = append(byRun[run], route)
		route = model.WarnedRoute{}
	}, `
		SELECT run_id, date, name, rr.warnings
		FROM (SELECT DISTINCT route_id FROM stops s WHERE `+own.condition()+`) own,
			LATERAL (SELECT run_id, warnings FROM run_routes WHERE route_id = own.route_id AND warnings IS NOT NULL OFFSET 0) rr,
			LATERAL (SELECT date, name FROM routes WHERE id = own.route_id OFFSET 0) r
		WHERE run_id = ANY(@runs) ORDER BY date, name`, pgx.NamedArgs{"subject": own.ids(), "runs": runs})
	for i, week := range weeks {
		weeks[i].Warnings = byRun[week.Run].Describe()
	}
	return err
}

// nullIfEmpty stores no warnings as null, which is what the queries and an index test for.
func nullIfEmpty(warnings []string) []string {
	if len(warnings) == 0 {
		return nil
	}
	return warnings
}
