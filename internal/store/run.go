package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// RunStatus is where a run stands.
type RunStatus string

// A run is running from when it is started until every game is allocated or has failed.
const (
	Running   RunStatus = "running"
	Finished  RunStatus = "finished"
	Cancelled RunStatus = "cancelled"
)

// RunHead is what a run was started with, and where it stands.
type RunHead struct {
	ID        int64          `json:"id"`
	Week      model.Week     `json:"week"`
	Revision  int            `json:"revision"`
	Status    RunStatus      `json:"status" enum:"running,finished,cancelled"`
	Basis     model.Basis    `json:"basis" doc:"What the money is split by: shapley, or a proxy."`
	Settings  model.Settings `json:"settings" table:"-"`
	Engine    int            `json:"engine" table:"-" doc:"The version of the mathematics."`
	Currency  string         `json:"currency"`
	Decimals  int32          `json:"decimals" table:"-" doc:"The currency's decimal places."`
	Digest    string         `json:"digest,omitempty" table:"-" doc:"SHA-256 of the inputs, the settings and every figure, once finished."`
	CreatedBy string         `json:"created_by" table:"-"`
	CreatedAt time.Time      `json:"created_at"`
	EndedAt   *time.Time     `json:"ended_at,omitempty" table:"-"`

	RevisionID     int64                `json:"-"`
	InputsDigest   []byte               `json:"-"`
	DigestScheme   DigestScheme         `json:"-"`
	MethodVersions map[alloc.Method]int `json:"-"`
	// Fleet is the vehicles' limits when the run was started. It is nil for a run from before those were kept.
	Fleet *model.Fleet `json:"-"`
	// PlannedStops and DrivenStops count the stops of its revision by the kind of their routes.
	PlannedStops int `json:"-"`
	DrivenStops  int `json:"-"`
}

// Mark marks the figures of the whole run.
func (r RunHead) Mark() model.PlanMark {
	return model.MarkPlanned(r.PlannedStops, r.PlannedStops+r.DrivenStops)
}

// Versions are the versions of the mathematics with which the run is computed.
func (r RunHead) Versions() model.Versions {
	return model.Versions{Engine: r.Engine, Methods: r.MethodVersions}
}

// Money is the currency of the run's figures.
func (r RunHead) Money() model.Currency {
	return model.Currency{Code: r.Currency, Decimals: r.Decimals}
}

// Run is a run with its progress and totals.
type Run struct {
	RunHead
	Routes       int  `json:"routes"`
	RoutesDone   int  `json:"routes_done" doc:"Allocated or failed so far."`
	RoutesFailed int  `json:"routes_failed"`
	Stops        int  `json:"stops" table:"-"`
	Complete     bool `json:"complete" doc:"Finished with every route allocated."`
	// Retry is set when a route failed for a reason that may pass.
	Retry bool `json:"-"`

	Amount      model.Amount    `json:"amount" doc:"The cost of the routes done: allocated plus unallocated."`
	Allocated   model.Breakdown `json:"allocated" table:"-"`
	Unallocated model.Breakdown `json:"unallocated" table:"-" doc:"The cost of the failed routes."`

	RoutesEstimated int    `json:"routes_estimated" table:"-" doc:"Routes whose shares were sampled."`
	RoutesUnproven  int    `json:"routes_unproven" table:"-" doc:"Routes that rest on a tour not proven to be the cheapest."`
	Distances       string `json:"distances" table:"-" doc:"Where the distances came from."`

	RoutesReused        int   `json:"routes_reused" table:"-" doc:"Routes whose shares came whole from the cache."`
	CacheHits           int64 `json:"cache_hits" table:"-" doc:"Coalition costs that the cache saved."`
	Evaluations         int64 `json:"evaluations" table:"-" doc:"Coalition costs needed, cached or not."`
	PendingAlternatives int   `json:"pending_alternatives" table:"-" doc:"Costly proxies still to be added."`

	RoutesWarned int      `json:"routes_warned" table:"-" doc:"Routes that look wrong, or whose results do."`
	Warnings     []string `json:"warnings,omitempty" table:"-" db:"-" doc:"The first few of their warnings, and a count of the rest."`
	// Reread is set when a later import has changed the warnings of one of its routes.
	Reread bool `json:"-"`

	model.Freshness
	model.PlanMark
}

const runHeadColumns = `
	run.id, run.week, v.number AS revision, run.status, basis, settings, engine, currency, decimals,
	coalesce(encode(run.digest, 'hex'), '') AS digest, created_by, created_at, ended_at, revision_id, inputs_digest,
	digest_scheme, method_versions, fleet, v.planned_stops, v.stops - v.planned_stops AS driven_stops`

const selectRunHeads = `SELECT ` + runHeadColumns + ` FROM runs run JOIN revisions v ON v.id = revision_id`

// sourceName is SQL that gives what model.Source.String does, for the route r.
const sourceName = `CASE r.distances
	WHEN 'matrix' THEN 'matrix ' || r.matrix_id
	WHEN 'router' THEN 'router ' || r.router
	WHEN 'great-circle' THEN 'great-circle (estimate)'
	WHEN 'own-legs' THEN 'own-legs (estimate)'
	ELSE r.distances END`

// totalsOf is the model.Breakdown, as JSON, of the games of run that have a status.
func totalsOf(status string) string {
	return `(
		SELECT json_build_object(
			'travel', major_units(coalesce(sum(travel), 0), run.decimals),
			'detour', major_units(coalesce(sum(detour), 0), run.decimals),
			'vehicle', major_units(coalesce(sum(vehicle), 0), run.decimals),
			'service', major_units(coalesce(sum(service), 0), run.decimals),
			'adjustment', major_units(coalesce(sum(adjustment), 0), run.decimals),
			'amount', major_units(coalesce(sum(amount), 0), run.decimals))
		FROM games WHERE run_id = run.id AND status = '` + status + `')`
}

var selectRuns = `
	SELECT ` + runHeadColumns + `, v.routes, v.stops, progress.*,
		run.status = 'finished' AND routes_failed = 0 AS complete,
		` + totalsOf("allocated") + ` AS allocated, ` + totalsOf("failed") + ` AS unallocated,
		(SELECT count(*) FROM pending_alternatives WHERE run_id = run.id) AS pending_alternatives
	FROM runs run JOIN revisions v ON v.id = revision_id, LATERAL (
		SELECT count(*) FILTER (WHERE status <> 'pending') AS routes_done,
			count(*) FILTER (WHERE status = 'failed') AS routes_failed,
			count(*) FILTER (WHERE estimate) AS routes_estimated,
			count(*) FILTER (WHERE status = 'allocated' AND NOT proven) AS routes_unproven,
			count(*) FILTER (WHERE reused) AS routes_reused,
			count(*) FILTER (WHERE run_routes.warnings IS NOT NULL) AS routes_warned,
			count(*) FILTER (WHERE reread_at > run.created_at) > 0 AS reread,
			bool_or(temporary) AS retry,
			major_units(sum(amount), run.decimals) AS amount,
			sum(cache_hits)::bigint AS cache_hits,
			sum(evaluations)::bigint AS evaluations,
			string_agg(DISTINCT ` + sourceName + `, ', ') AS distances
		FROM run_routes JOIN routes r ON r.id = route_id WHERE run_id = run.id
	) progress`

// findRun returns the one run that a condition picks.
func (s *Reader) findRun(ctx context.Context, where string, args ...any) (Run, error) {
	run, err := one(ctx, s, pgx.RowToStructByName[Run], selectRuns+` WHERE `+where, args...)
	if err != nil {
		return Run{}, err
	}
	runs := []Run{run}
	err = s.addCaveats(ctx, runs)
	return runs[0], err
}

// addCaveats fills in each run's warnings, whether it is outdated or planned, and how many orders it lacks.
func (s *Reader) addCaveats(ctx context.Context, runs []Run) error {
	ids := mapSlice(runs, func(run Run) int64 { return run.ID })
	outdated, err := s.FreshnessAndUse(ctx, ids...)
	if err != nil {
		return err
	}
	unserved, err := s.CountUnserved(ctx, Subject{}, ids...)
	if err != nil {
		return err
	}
	for i := range runs {
		runs[i].Freshness = outdated[runs[i].ID]
		runs[i].PlanMark = runs[i].Mark()
		runs[i].UnservedOrders = unserved[runs[i].ID]
		if err := s.addRunWarnings(ctx, &runs[i]); err != nil {
			return err
		}
	}
	return nil
}

// Run returns one run with its progress and totals.
func (s *Reader) Run(ctx context.Context, id int64) (Run, error) {
	run, err := s.findRun(ctx, `run.id = $1`, id)
	return run, ifNotFound(err, "there is no run %d", id)
}

// RunHead returns one run without its totals, which is quicker.
func (s *Reader) RunHead(ctx context.Context, id int64) (RunHead, error) {
	run, err := one(ctx, s, pgx.RowToStructByName[RunHead], selectRunHeads+` WHERE run.id = $1`, id)
	return run, ifNotFound(err, "there is no run %d", id)
}

// Runs lists runs, newest first: those of one week or, if week is zero, all but those that went with a withdrawn week.
func (s *Reader) Runs(ctx context.Context, week model.Week, p Paging) (Page[Run], error) {
	return paginate(p, func(r Run) int64 { return r.ID }, func(before int64, limit *int) ([]Run, error) {
		runs, err := all(ctx, s, pgx.RowToStructByName[Run], selectRuns+`
			WHERE ($1::text IS NULL AND `+notWithdrawn+` OR run.week = $1) AND ($2::bigint = 0 OR run.id < $2)
			ORDER BY run.id DESC LIMIT $3`, week, before, limit)
		if err != nil {
			return nil, err
		}
		return runs, s.addCaveats(ctx, runs)
	})
}

// LatestRun returns a week's newest run that was neither cancelled nor withdrawn.
func (s *Reader) LatestRun(ctx context.Context, week model.Week) (Run, error) {
	return s.findRun(ctx, `run.id = (SELECT max(id) FROM runs run WHERE week = $1 AND status <> 'cancelled' AND `+notWithdrawn+`)`, week)
}

// RunHeads lists runs without their totals, oldest first: those of one week, or all if week is zero.
func (s *Reader) RunHeads(ctx context.Context, week model.Week) ([]RunHead, error) {
	return all(ctx, s, pgx.RowToStructByName[RunHead], selectRunHeads+` WHERE $1::text IS NULL OR $1 IN (run.week, v.week) ORDER BY run.id`, week)
}
