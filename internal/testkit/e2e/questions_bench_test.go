package e2e_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/customers"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/whatif"
)

// chainSize is the number of locations of the customer "Chain", each on another route.
const chainSize = 50

// storeWeek imports routes as a week, and runs it.
func storeWeek(b *testing.B, w *fixture.World, week string, routes []model.Route) store.Run {
	b.Helper()
	for i := range routes {
		routes[i].Date = fixture.Week(week).Monday()
		if i < chainSize {
			routes[i].Stops[0].Customer = "Chain"
		}
	}
	fixture.Must(w.Importer.Batch(b.Context(), ingest.File{}, ingest.Batch{Routes: routes}, importing.RouteOptions{}))(b)
	return w.Run(week)
}

// copyWeek repeats the only stored week over the next so many. It writes rows directly, which takes a
// fifth of the time of importing and running, and leaves out the alternatives, which these questions don't read.
func copyWeek(w *fixture.World, weeks int) {
	w.Exec(fmt.Sprintf(`
		BEGIN; SET LOCAL session_replication_role = replica;
		CREATE TEMP TABLE later ON COMMIT DROP AS
			SELECT n, n * 1000 AS shift, to_char((SELECT min(date) FROM routes) + 7 * n, 'IYYY-"W"IW') AS week FROM generate_series(1, %d) n;
		INSERT INTO routes OVERRIDING SYSTEM VALUE
			SELECT id + shift, digest || int8send(n), date + 7 * n, name, vehicle, start_location, start_frame, start_x, start_y,
				end_location, end_frame, end_x, end_y, stops, path, actual_cost, distances, matrix_id, router FROM later, routes;
		INSERT INTO stops SELECT route_id + shift, seq, location, name, customer, frame, x, y, quantity, revenue, service_minutes, fees
			FROM later, stops ORDER BY 1, 2;
		INSERT INTO revisions OVERRIDING SYSTEM VALUE SELECT id + n, later.week, number, import_id, digest, routes, stops FROM later, revisions;
		INSERT INTO revision_routes SELECT revision_id + n, route_id + shift, file, file_row FROM later, revision_routes;
		INSERT INTO runs OVERRIDING SYSTEM VALUE
			SELECT id + n, later.week, revision_id + n, inputs_digest, settings, engine, basis, currency, decimals, status, digest,
				created_by, created_at, ended_at, NULL, digest_scheme, method_versions, fleet FROM later, runs;
		INSERT INTO games (run_id, id, kind, status, travel, detour, vehicle, service, adjustment, digest)
			SELECT run_id + n, id + shift, kind, status, travel, detour, vehicle, service, adjustment, digest FROM later, games ORDER BY 1, 2;
		INSERT INTO run_routes (run_id, route_id, rate_card_id, status, travel, detour, vehicle, service, adjustment, method, estimate,
				reached, proven, driven_km, optimal_km, tour, game_id)
			SELECT run_id + n, route_id + shift, rate_card_id, status, travel, detour, vehicle, service, adjustment, method, estimate,
				reached, proven, driven_km, optimal_km, tour, game_id + shift FROM later, run_routes ORDER BY 1, 2;
		INSERT INTO run_rates
			SELECT run_id + n, vehicle, rate_card_id, ARRAY(SELECT day + 7 * n FROM unnest(dates) day) FROM later, run_rates ORDER BY 1;
		INSERT INTO allocations (run_id, route_id, seq, share, share_low, share_high, travel, detour, vehicle, service, adjustment, amount_low, amount_high)
			SELECT run_id + n, route_id + shift, seq, share, share_low, share_high, travel, detour, vehicle, service, adjustment, amount_low, amount_high
			FROM later, allocations ORDER BY 1, 2, 3;
		INSERT INTO customer_totals
			SELECT run_id + n, customer, stops, unallocated_stops, travel, detour, vehicle, service, adjustment, amount_low, amount_high,
				quantity, revenue, has_margin, estimate, proven, distances FROM later, customer_totals ORDER BY 1, 2;
		SELECT setval(pg_get_serial_sequence(t, 'id'), 1000000) FROM unnest('{routes, revisions, runs}'::text[]) t;
		COMMIT`, weeks))
	w.Exec(`ANALYZE`)
}

// percentiles times a question again and again, and reports the median and the 95th percentile.
func percentiles(b *testing.B, name string, times int, ask func()) {
	b.Run(name, func(b *testing.B) {
		var took []time.Duration
		for b.Loop() {
			for range times {
				began := time.Now()
				ask()
				took = append(took, time.Since(began))
			}
		}
		slices.Sort(took)
		b.ReportMetric(percentileMs(took, 50), "median-ms")
		b.ReportMetric(percentileMs(took, 95), "p95-ms")
	})
}

// BenchmarkTwoYears asks questions of Flanders1 stored for one week, as the baseline, then for 104, and last with every customer merged.
func BenchmarkTwoYears(b *testing.B) {
	w := fixture.New(b)
	ctx := b.Context()
	random := rand.New(rand.NewPCG(1, 1))
	w.SetCard(fixture.FullRates(fixture.Week("2025-W01").Monday()))
	routes := instance(b, "Flanders1")
	first := storeWeek(b, w, "2025-W01", routes)
	someone := func() model.Stop { return routes[random.IntN(len(routes))].Stops[1] }
	history := func(customer string, weeks int) {
		query := store.HistoryQuery{Subject: store.Subject{Customer: customer}}
		got := fixture.Must(w.Uses().Store.History(ctx, query, store.Paging{}))(b)
		if len(got.Items) != weeks {
			b.Fatalf("%s has %d weeks", customer, len(got.Items))
		}
	}
	percentiles(b, "history-of-1-week", 200, func() { history(someone().Customer, 1) })

	// In the last week, rates rise, and on every route one stop leaves, one joins and one moves.
	copyWeek(w, 102)
	w.SetRates("2026-12-21", "1.6")
	for i := range routes {
		routes[i].Stops[2].ID = fmt.Sprint("new-", i)
		routes[i].Stops[2].Customer = ""
		routes[i].Stops[3].Position.X += 5
	}
	last := storeWeek(b, w, "2026-W52", routes)
	from, to := audit.Side{Run: first.ID}, audit.Side{Run: last.ID}

	percentiles(b, "history", 200, func() { history(someone().Customer, 104) })
	percentiles(b, "history-of-a-chain", 20, func() { history("Chain", 104) })
	percentiles(b, "movers", 10, func() { fixture.Must(w.Uses().Auditor.Movers(ctx, audit.MoversQuery{From: from, To: to}))(b) })
	percentiles(b, "explain", 40, func() {
		fixture.Must(w.Uses().Auditor.Explain(ctx, audit.ExplainQuery{Subject: store.Subject{Location: someone().ID}, From: from, To: to}))(b)
	})

	// Every customer then gets a number, and is merged into that. So each history has 104 weeks of one id, and one of another.
	renumber(routes)
	storeWeek(b, w, "2026-W53", routes)
	var twins []customers.Twin
	findTwins := func() { twins = fixture.Must(customers.Twins(ctx, w.Store.Reader, customers.TwinsQuery{}))(b) }
	findTwins()
	percentiles(b, "twins", 5, findTwins)
	fixture.Must(w.Uses().Merger.Merge(ctx, customers.PairsOf(twins)...))(b)
	b.Logf("%d merges are in force", w.Count("customer_merges"))

	percentiles(b, "history-with-merges", 200, func() { history(someone().Customer, 105) })
	percentiles(b, "history-with-merges-by-the-old-id", 200, func() { history(someone().ID, 105) })
	percentiles(b, "movers-with-merges", 10, func() { fixture.Must(w.Uses().Auditor.Movers(ctx, audit.MoversQuery{From: from, To: to}))(b) })

	// A chain whose shops were each imported as a customer has to add up a row for every shop and week.
	const shops = 10
	for _, route := range routes[1:shops] {
		fixture.Must(w.Uses().Merger.Merge(ctx, store.MergePair{From: route.Stops[1].Customer, Into: routes[0].Stops[1].Customer}))(b)
	}
	percentiles(b, "history-of-10-merged-shops", 200, func() { history(routes[0].Stops[1].Customer, 105) })
}

// renumber gives each stop a customer with a new number.
func renumber(routes []model.Route) {
	for _, route := range routes {
		for i, stop := range route.Stops {
			route.Stops[i].Customer = "C" + stop.ID
		}
	}
}

// BenchmarkWhatIf puts prospects near Flanders1's stops. Its baseline is a what-if that has to load the week first, as a command does.
func BenchmarkWhatIf(b *testing.B) {
	w := fixture.New(b)
	ctx := b.Context()
	random := rand.New(rand.NewPCG(1, 1))
	w.SetRates("2026-01-01", "1")
	routes := instance(b, "Flanders1")
	run := store.RunQuery{ID: storeWeek(b, w, "2026-W51", routes).ID}
	prospects := func(n int) (some []whatif.Prospect) {
		for i := range n {
			near := routes[random.IntN(len(routes))].Stops[random.IntN(9)].Position
			x := near.X + random.NormFloat64()*50
			y := near.Y + random.NormFloat64()*50
			some = append(some, whatif.Prospect{Location: fmt.Sprint("P", i), Coordinates: model.XY(x, y).Coordinates()})
		}
		return some
	}

	analyst := w.Uses().Analyst
	withNoWeekLoaded := func() whatif.Analyst {
		fresh := analyst
		fresh.Baselines = new(whatif.Baselines)
		return fresh
	}
	percentiles(b, "one-prospect-loading-the-week", 40, func() {
		fixture.Must(withNoWeekLoaded().Try(ctx, run, whatif.Scenario{Add: prospects(1)}))(b)
	})
	percentiles(b, "one-prospect", 100, func() { fixture.Must(analyst.Try(ctx, run, whatif.Scenario{Add: prospects(1)}))(b) })
	percentiles(b, "grid-100x100", 3, func() { fixture.Must(analyst.Grid(ctx, run, whatif.GridRequest{Size: 100}))(b) })
	percentiles(b, "rank-1000", 1, func() {
		if r := fixture.Must(withNoWeekLoaded().Rank(ctx, whatif.RankRequest{Run: run.ID, Prospects: prospects(1000)}, func(int, int) {}))(b); len(r.Prospects) != 1000 {
			b.Fatal(r.Failed)
		}
	})
}
