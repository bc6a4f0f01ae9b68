package store

import (
	"context"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// WithSettings returns a reader that holds runs against the configured settings. Without any, settings outdate no run.
func (s *Reader) WithSettings(settings model.Settings) *Reader {
	reader := *s
	reader.settings = &settings
	return &reader
}

// runOverrides is SQL for the settings that run chose for itself. A run from before those were kept may have chosen any.
const runOverrides = `coalesce(run.overrides, (
	SELECT jsonb_object_agg(key, value) FROM jsonb_each(run.settings) WHERE key IN ('method', 'tolerance', 'samples', 'seed')))`

// RunOverrides returns the settings that were asked for one run alone.
func (s *Reader) RunOverrides(ctx context.Context, id int64) (model.Overrides, error) {
	overrides, err := one(ctx, s, pgx.RowTo[model.Overrides], `SELECT `+runOverrides+` FROM runs run WHERE id = $1`, id)
	return overrides, ifNotFound(err, "there is no run %d", id)
}

// Freshness holds some runs against today's routes, rates and settings. The result has only the outdated ones.
// It compares content and not times, so undoing a change makes a run current again.
func (s *Reader) Freshness(ctx context.Context, runs ...int64) (map[int64]model.Freshness, error) {
	if len(runs) == 0 {
		return nil, nil
	}
	verdicts, err := s.recallOrJudge(ctx, runs)
	maps.DeleteFunc(verdicts, func(_ int64, verdict model.Freshness) bool { return !verdict.Outdated })
	return verdicts, err
}

func (s *Reader) judgeFreshness(ctx context.Context, runs []int64) (map[int64]model.Freshness, error) {
	cards, err := s.loadCardBook(ctx)
	if err != nil {
		return nil, err
	}

	verdicts := map[int64]model.Freshness{}
	var run int64
	var routesChanged, settingsChanged bool
	var used usedCard
	targets := []any{&run, &routesChanged, &settingsChanged, &used.id, &used.vehicle, &used.dates}
	err = each(ctx, s, targets, func() {
		changed := verdicts[run].OutdatedBy
		if routesChanged {
			changed = append(changed, model.RoutesInput)
		}
		if !cards.stillPrice(used) {
			changed = append(changed, model.RatesInput)
		}
		if settingsChanged {
			changed = append(changed, model.SettingsInput)
		}
		verdicts[run] = model.OutdatedBy(changed...)
	}, selectFreshness, runs, s.settings)
	return verdicts, err
}

// selectFreshness gives a row for each card that each of the runs $1 used. $2 is the configured settings.
// A reading that changed a route's warnings counts as a change of routes. Those are rare, so the query starts from them.
// Applying a run's overrides is the slowest part, and is spared where its settings are the configured ones.
const selectFreshness = `
	WITH reread AS MATERIALIZED (
		SELECT run_id, reread_at
		FROM routes, LATERAL (SELECT run_id FROM run_routes WHERE route_id = routes.id OFFSET 0) rr WHERE reread_at IS NOT NULL
	)
	SELECT run.id,
		(SELECT digest FROM revisions WHERE id = run.revision_id)
			<> (SELECT digest FROM revisions WHERE week = run.week ORDER BY number DESC LIMIT 1)
			OR EXISTS (SELECT FROM reread WHERE run_id = run.id AND reread_at > run.created_at),
		CASE WHEN $2::jsonb <> run.settings THEN NOT ($2 || ` + runOverrides + `) @> run.settings ELSE false END,
		used.rate_card_id, used.vehicle, used.dates
	FROM runs run JOIN run_rates used ON used.run_id = run.id
	WHERE run.id = ANY($1) AND used.run_id = ANY($1)`

func (s *Reader) addHistoryFreshness(ctx context.Context, weeks []HistoryWeek) error {
	outdated, err := s.FreshnessAndUse(ctx, mapSlice(weeks, func(week HistoryWeek) int64 { return week.Run })...)
	for i := range weeks {
		weeks[i].Freshness = outdated[weeks[i].Run]
	}
	return err
}

// OutdatedAmong gathers the weeks of those of some runs that are outdated.
func (s *Reader) OutdatedAmong(ctx context.Context, runs []RunHead) (model.OutdatedWeeks, error) {
	outdated, err := s.Freshness(ctx, mapSlice(runs, func(run RunHead) int64 { return run.ID })...)
	var weeks model.OutdatedWeeks
	for _, run := range runs {
		weeks.Add(run.Week, outdated[run.ID])
	}
	return weeks, err
}

// ShownRun is the run whose figures a week shows.
type ShownRun struct {
	Week   model.Week
	Run    int64
	Closed bool
	// Latest is the week's newest run that was neither cancelled nor withdrawn, which may be the same.
	Latest int64
	// Withdrawn is set if the week has no routes left. Only a closed week then shows a run.
	Withdrawn bool
	model.Freshness
}

// OutdatedRuns lists the outdated runs whose figures their weeks show today, by week.
func (s *Reader) OutdatedRuns(ctx context.Context) ([]ShownRun, error) {
	shown, err := all(ctx, s, pgx.RowToStructByName[ShownRun], `
		SELECT week, run_id AS run, closed,
			(SELECT max(id) FROM runs run WHERE week = shown.week AND status <> 'cancelled' AND `+notWithdrawn+`) AS latest,
			(SELECT routes = 0 FROM revisions WHERE week = shown.week ORDER BY number DESC LIMIT 1) AS withdrawn
		FROM current_runs('infinity') shown ORDER BY week`)
	if err != nil {
		return nil, err
	}
	outdated, err := s.Freshness(ctx, mapSlice(shown, func(run ShownRun) int64 { return run.Run })...)
	for i := range shown {
		shown[i].Freshness = outdated[shown[i].Run]
	}
	return slices.DeleteFunc(shown, func(run ShownRun) bool { return !run.Outdated }), err
}
