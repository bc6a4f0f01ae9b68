package runs_test

import (
	"errors"
	"log/slog"
	"math"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
)

const week = "2026-W51"

func world(t *testing.T, stops string) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(stops)
	return w
}

func total(allocations []store.Allocation) model.Amount {
	var sum decimal.Decimal
	for _, a := range allocations {
		sum = sum.Add(decimal.RequireFromString(string(a.Amount)))
	}
	return model.Amount(sum.StringFixed(2))
}

func history(t *testing.T, w *fixture.World, customer string, basis model.Basis) []store.HistoryWeek {
	t.Helper()
	return fixture.Must(w.Store.History(t.Context(), store.HistoryQuery{Subject: store.Subject{Customer: customer}, Basis: basis}, store.Paging{}))(t).Items
}

func TestThePapersExampleByEachBasis(t *testing.T) {
	w := world(t, fixture.Paper)
	run := w.Run(week)
	for basis, want := range map[model.Basis][2]model.Amount{
		"":                  {"100.00", "110.00"},
		model.Shapley:       {"100.00", "110.00"},
		"depot":             {"102.44", "107.56"}, // 100 : 105
		"shortcut":          {"0.00", "210.00"},
		"reroute":           {"0.00", "210.00"},
		"equal":             {"105.00", "105.00"},
		"quantity":          {"168.00", "42.00"}, // 12 : 3
		"quantity-distance": {"166.34", "43.66"}, // 1200 : 315
	} {
		if got := w.Allocations(run, basis); len(got) != 2 || got[0].Amount != want[0] || got[1].Amount != want[1] {
			t.Errorf("by %q: got %+v, want %v", basis, got, want)
		}
		if got := history(t, w, "Birch", basis); len(got) != 1 || got[0].Amount != want[1] {
			t.Errorf("Birch's history by %q: got %+v, want %s", basis, got, want[1])
		}
	}
	if birch := history(t, w, "Birch", "")[0]; *birch.Revenue != "95.50" || *birch.Margin != "-14.50" || birch.Estimate {
		t.Errorf("got %+v", birch)
	}
}

func TestEveryBasisAddsUpToTheWeek(t *testing.T) {
	w := fixture.New(t)
	w.SetCard(fixture.FullRates(fixture.Week(week).Monday()))
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-14", "A", 7, 1) + fixture.RandomRoute("2026-12-15", "B", 22, 2))
	run := w.Run(week)
	if run.PendingAlternatives == 0 || len(w.Allocations(run, "christofides")) != 0 {
		t.Fatalf("the costly proxies should still be owed: %+v", run)
	}
	if lacking := history(t, w, "C0", "christofides")[0]; lacking.UnallocatedStops != lacking.Stops || lacking.Margin != nil {
		t.Errorf("history by a proxy that is owed: %+v", lacking)
	}

	w.StartWorker(jobs.WorkerConfig{Alternatives: true})
	if after := w.Wait(run, true); after.Digest != run.Digest || !after.EndedAt.Equal(*run.EndedAt) {
		t.Errorf("adding proxies altered the run:\n%+v\n%+v", run, after)
	}
	for _, method := range append(alloc.Proxies(), alloc.Auto) {
		if got := w.Allocations(run, model.BasisOf(method)); len(got) != 29 || total(got) != run.Amount {
			t.Errorf("%s: %d stops add up to %s, want 29 and %s", method, len(got), total(got), run.Amount)
		}
	}
	if sampled := history(t, w, "C0", "")[0]; !sampled.Estimate || sampled.AmountLow == sampled.Amount || sampled.AmountHigh == sampled.Amount {
		t.Errorf("a sampled route's interval should reach history: %+v", sampled)
	}
}

func TestAProxyCanBeTheBasisForMoney(t *testing.T) {
	w := world(t, fixture.Paper)
	w.Settings.Method = alloc.Equal
	run := w.Run(week)
	own := w.Allocations(run, "")
	fair := w.Allocations(run, model.Shapley)
	if own[0].Amount != "105.00" || fair[0].Amount != "100.00" || fair[0].Method != "exact" {
		t.Errorf("own %+v\nShapley %+v", own, fair)
	}
	for _, c := range fixture.Must(runs.Compare(t.Context(), w.Store.Reader, run, model.Date{}, "R1"))(t) {
		if c.Method != alloc.Equal {
			continue
		}
		// Each share is off by 5/210.
		if c.Shifted != "5.00" || math.Abs(c.RootSquares-math.Sqrt2*5/210) > 1e-9 || math.Abs(c.MeanRelative-(5.0/100+5.0/110)/2) > 1e-9 {
			t.Errorf("got %+v", c)
		}
		return
	}
	t.Error("the run's own proxy wasn't compared")
}

func TestARouteThatFailsLeavesTheRestOfTheWeek(t *testing.T) {
	w := world(t, fixture.Paper+fixture.RandomRoute("2026-12-15", "Long", alloc.MaxExactStops+1, 1))
	w.Settings.Method = alloc.Exact
	run := w.Run(week)
	failed := fixture.Must(w.Store.FailedRoutes(t.Context(), run.ID))(t)
	if run.Status != store.Finished || run.Complete || run.Allocated.Amount != "210.00" || len(failed) != 1 {
		t.Fatalf("got %+v with failures %+v", run, failed)
	}
	if !strings.HasPrefix(failed[0].Failure, `stops.csv row 5: route "Long"`) || !strings.Contains(failed[0].Failure, "26") {
		t.Errorf("the cause is %q", failed[0].Failure)
	}
	if lacking := history(t, w, "C0", "")[0]; lacking.UnallocatedStops != lacking.Stops {
		t.Errorf("history hides the failure: %+v", lacking)
	}

	w.Settings.Method = alloc.Equal
	if whole := w.Run(week); whole.Amount != run.Amount {
		t.Errorf("allocated and unallocated come to %s, but the week costs %s", run.Amount, whole.Amount)
	}
}

func TestAWeekThatCannotBePricedGetsNoRun(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-12-15", "1")
	w.Import(fixture.Paper + fixture.RandomRoute("2026-12-16", "R2", 2, 1))
	refused := func(want string) {
		t.Helper()
		_, _, err := w.Uses().Runner.Start(t.Context(), runs.Request{Week: fixture.Week(week)})
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) || w.Count("runs") != 0 {
			t.Errorf("got %v and %d runs; want %q and none", err, w.Count("runs"), want)
		}
	}
	refused(`stops.csv row 2: route "R1": no rate card covers 2026-12-14`)
	w.SetCard(store.Rates{From: fixture.Week(week).Monday(), Currency: "GBP"})
	refused(`stops.csv row 5: route "R2": its rate card is in EUR`)
}

func TestWhenAWeekGetsAnotherRun(t *testing.T) {
	w := world(t, fixture.Paper)
	w.StartWorker(jobs.WorkerConfig{})
	check := func(what string, policy runs.Policy, want bool) {
		t.Helper()
		run, isNew, err := w.Uses().Runner.Start(t.Context(), runs.Request{Week: fixture.Week(week), Policy: policy})
		w.Wait(fixture.Must(run, err)(t), false)
		if isNew != want {
			t.Errorf("%s: a new run is %v", what, isNew)
		}
	}
	check("at first", runs.IfChanged, true)
	check("with nothing changed", runs.IfDifferent, false)
	w.SetRates("2026-12-21", "2")
	check("with new rates for later weeks", runs.IfChanged, false)
	w.Settings.Seed++
	check("with a new setting, on schedule", runs.IfChanged, false)
	check("with a new setting, when asked", runs.IfDifferent, true)
	w.SetRates("2026-12-01", "2")
	check("with new rates", runs.IfChanged, true)
	w.Import(strings.Replace(fixture.Paper, "105,0", "106,0", 1))
	check("with a new route", runs.IfChanged, true)
	check("by force", runs.Always, true)

	if got := history(t, w, "Birch", ""); len(got) != 1 || got[0].Amount != "224.00" {
		t.Errorf("history should show the latest run alone: %+v", got)
	}
}

func TestStoredDistancesKeepTheirDirection(t *testing.T) {
	w := fixture.New(t)
	w.SetCard(store.Rates{From: fixture.Week(week).Monday(), Currency: "JPY", PerKm: decimal.NewFromInt(100)})
	in := fixture.Stops(fixture.Paper)
	in.Distances = fixture.File("km.csv", "from,to,km\nDC,S1,10\nS1,DC,12\nDC,S2,20\nS2,DC,30\nS1,S2,15\nS2,S1,4\n")
	fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{}))(t)
	// Alone they cost 22 and 50, and together 36 the other way round than the 55 driven.
	run := w.Run(week)
	if got := w.Allocations(run, ""); got[0].Travel != "400" || got[1].Travel != "3200" || run.Allocated.Detour != "1900" || run.Distances != "matrix 1" {
		t.Errorf("got %+v in %+v", got, run)
	}
}

func TestStabilityOfAStoredRoute(t *testing.T) {
	w := world(t, strings.Replace(fixture.Paper, "100,0,12", "10,0,12", 1))
	run := w.Run(week)
	stability := func(basis model.Basis) model.Stability {
		return fixture.Must(w.Uses().Auditor.Stability(t.Context(), audit.StabilityQuery{Run: run.ID, Route: "R1", Basis: basis}))(t)
	}
	if fair := stability(""); !fair.InCore {
		t.Errorf("got %+v", fair)
	}
	// Half of 210 km against 20 alone.
	if equal := stability("equal"); equal.InCore || len(equal.Group) != 1 || equal.Group[0] != "S1" || math.Abs(*equal.Epsilon-4.25) > 1e-9 {
		t.Errorf("got %+v", equal)
	}
}

func TestAPanicFailsItsRouteOnly(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper + fixture.RandomRoute("2026-12-15", "R2", 5, 1))
	w.Tamper(`UPDATE routes SET path = '{0, 99}' WHERE name = 'R2'`) // a stop that isn't there
	w.Solver.Log = slog.New(slog.DiscardHandler)

	run := w.Run("2026-W51")
	failed := fixture.Must(w.Store.FailedRoutes(t.Context(), run.ID))(t)
	if run.Allocated.Amount != "210.00" || len(failed) != 1 || !strings.Contains(failed[0].Failure, "internal error") {
		t.Errorf("got %+v, with %+v", run, failed)
	}
}
