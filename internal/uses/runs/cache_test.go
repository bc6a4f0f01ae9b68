package runs_test

import (
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

// wantSameAsCold runs the week again without the cache, on one thread.
func wantSameAsCold(t *testing.T, w *fixture.World, warm store.Run) {
	t.Helper()
	bytes := w.Config.CacheMB
	threads := w.Solver.Threads
	w.Config.CacheMB = 0
	w.Solver.Threads = 1
	cold := w.Run(warm.Week.String())
	w.Config.CacheMB = bytes
	w.Solver.Threads = threads
	if cold.CacheHits != 0 || cold.Digest != warm.Digest || cold.Evaluations != warm.Evaluations {
		t.Errorf("the cache changed a result:\ncold %+v\nwarm %+v", cold, warm)
	}
}

func TestARouteSeenBeforeCostsNoSolving(t *testing.T) {
	routes := func(date string) string {
		return fixture.Header + fixture.RandomRoute(date, "A", 12, 1) + fixture.RandomRoute(date, "B", 23, 2)
	}
	w := world(t, routes("2026-12-14"))
	if first := w.Run(week); first.CacheHits != 0 {
		t.Fatalf("an empty cache had hits: %+v", first)
	}

	// Quantities and rates change from week to week, and the game doesn't.
	w.SetRates("2026-12-21", "1.07")
	w.Import(routes("2026-12-21") + "2026-12-21,A,stop,A-11,,,,500,\n")
	next := w.Run("2026-W52")
	if next.RoutesReused != 2 || next.CacheHits != next.Evaluations {
		t.Errorf("got %+v", next)
	}
	if byQuantity := w.Allocations(next, "quantity")[11]; byQuantity.Share < 0.5 {
		t.Errorf("last week's quantities were reused: %+v", byQuantity)
	}
	wantSameAsCold(t, w, next)
}

func TestCoalitionCostsOutliveAChangeToTheRoute(t *testing.T) {
	route := func(stops int) string { return fixture.Header + fixture.RandomRoute("2026-12-14", "A", stops, 1) }
	w := world(t, route(24))
	w.Settings.Method = alloc.ApproShapley
	w.Settings.Samples = 40
	w.Run(week)

	for _, change := range []struct {
		what  string
		apply func()
	}{
		{"more samples", func() { w.Settings.Samples = 50 }},
		{"a stop gained", func() { w.Import(route(25)) }},
		{"a stop lost", func() { w.Import(route(23)) }},
		{"a stop moved", func() {
			rows := strings.SplitAfter(route(23), "\n")
			w.Import(strings.Join(rows[:len(rows)-2], "") + "2026-12-14,A,stop,A-22,C2,1,1,1,1\n")
		}},
	} {
		change.apply()
		warm := w.Run(week)
		if warm.RoutesReused != 0 || warm.CacheHits == 0 || warm.CacheHits >= warm.Evaluations {
			t.Errorf("%s: %d of %d costs were cached", change.what, warm.CacheHits, warm.Evaluations)
		}
		wantSameAsCold(t, w, warm)
	}
}

func TestATighterToleranceBuildsOnTheLooserOne(t *testing.T) {
	w := world(t, fixture.Header+fixture.RandomRoute("2026-12-14", "A", 26, 1))
	w.Settings.Tolerance = 0.03
	w.Run(week)
	w.Settings.Tolerance = 0.015
	tighter := w.Run(week)
	if tighter.CacheHits == 0 {
		t.Errorf("got %+v", tighter)
	}
	wantSameAsCold(t, w, tighter)
}

func TestADamagedCacheOnlyCostsTime(t *testing.T) {
	w := world(t, fixture.Header+fixture.RandomRoute("2026-12-14", "A", 22, 1))
	first := w.Run(week)
	for _, damage := range []string{`substring(data for 40)`, `set_byte(data, length(data) / 2, get_byte(data, length(data) / 2) # 1)`} {
		w.Exec(`UPDATE coalition_cache SET data = ` + damage)
		if again := w.Run(week); again.RoutesReused != 0 || again.Digest != first.Digest {
			t.Errorf("after %s: got %+v, want the figures of %+v", damage, again, first)
		}
	}
}
