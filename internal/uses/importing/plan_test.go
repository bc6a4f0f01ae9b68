package importing_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
)

const plannedWeek = "2026-W51"

// unservedNow lists the locations that the week's latest revision lacks because of a plan.
func unservedNow(t *testing.T, w *fixture.World) (locations []string) {
	t.Helper()
	latest := fixture.Must(w.Store.Revision(t.Context(), fixture.Week(plannedWeek), 0))(t)
	for _, order := range fixture.Must(w.Store.UnservedIn(t.Context(), latest.Week, latest.Number))(t) {
		locations = append(locations, order.Location)
	}
	return locations
}

func TestAPlanIsStoredOnceAndCostsWhatItSaid(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "2")
	dry := fixture.QuickPlan("15")
	dry.DryRun = true
	if tried := fixture.Must(w.Importer.Plan(t.Context(), fixture.OrderList(fixture.Orders), dry))(t); tried.Weeks[0].Added != 2 || rows(w) != 0 {
		t.Fatalf("a dry run: got %+v, and %d rows", tried.Weeks, rows(w))
	}

	report := w.ImportPlan(fixture.Orders, "15")
	if run := w.Run(plannedWeek); report.Plan.Amount != "200.00" || run.Amount != "200.00" || !run.Planned {
		t.Errorf("the plan costs %s, and its run is %+v", report.Plan.Amount, run)
	}
	record := fixture.Must(w.Store.Import(t.Context(), report.Import))(t).Planning
	if len(record.Unserved) != 1 || record.Unserved[0].Revenue.String() != "160" || record.Effort != 0.01 || len(report.Warnings) != 1 {
		t.Errorf("got the record %+v, and the warnings %q", record, report.Warnings)
	}

	stored := rows(w)
	lines := strings.SplitAfter(fixture.Orders, "\n")
	slices.Reverse(lines[1:])
	if again := w.ImportPlan(strings.Join(lines, ""), "15"); again.Import != 0 || rows(w) != stored {
		t.Errorf("the same orders in another order: got %+v", again.Weeks)
	}

	w.Tamper(`UPDATE planned_imports SET unserved = jsonb_set(unserved, '{0,revenue}', '"1"')`)
	if fixture.Must(w.Uses().Auditor.Verify(t.Context(), audit.VerifyRequest{}, func(int, int) {}))(t).Intact {
		t.Error("an unserved order was altered unnoticed")
	}
}

func TestAWeekLacksAnUnservedOrderWhileItsPlanStands(t *testing.T) {
	w := fixture.New(t)
	check := func(when string, want ...string) {
		t.Helper()
		if got := unservedNow(t, w); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", when, got, want)
		}
	}
	oneVehicle := fixture.QuickPlan("15")
	oneVehicle.Planning.Vehicles = new(1)
	first := fixture.Must(w.Importer.Plan(t.Context(), fixture.OrderList(fixture.Orders), oneVehicle))(t)
	shortage := fixture.Must(w.Store.Import(t.Context(), first.Import))(t).Planning.MissingVehicles
	if len(shortage) != 1 || shortage[0].Count != 1 || len(unservedNow(t, w)) != 3 {
		t.Errorf("with one vehicle: got %+v and %q", shortage, unservedNow(t, w))
	}

	w.ImportPlan(fixture.Orders, "15")
	check("after a second plan", "Bulk")
	w.Import(fixture.Paper)
	check("after another day's routes", "Bulk")
	w.Import(trips("16 Van Yard E1 E2 N1 N2"))
	check("after the driven routes")
	fixture.Must(w.Importer.Revert(t.Context(), importing.UndoRequest{Week: fixture.Week(plannedWeek), Reason: "a slip"}, 2))(t)
	check("after going back", "Bulk")
	larger := fixture.Orders + "2026-12-16,stop,Huge,Gum,9,9,99,\n2026-12-17,stop,Next,Gum,8,8,99,\n"
	for _, wantsImport := range []bool{true, false} {
		if report := w.ImportPlan(larger, "15"); (report.Import != 0) != wantsImport {
			t.Errorf("the same routes with other orders left out: got %+v", report.Weeks)
		}
		check("with more orders that are too large", "Bulk", "Huge", "Next")
	}
	w.ImportPlan(fixture.Orders, "15")
	check("without those again", "Bulk")
	w.ImportPlan(fixture.Orders, "16")
	check("with larger vehicles")
}

func TestDepotsThatArePlannedApartKeepTheirPlans(t *testing.T) {
	w := fixture.New(t)
	dock := "date,type,location,x,y,quantity\n2026-12-16,depot,Dock,90,90,\n2026-12-16,stop,W1,95,95,1\n"
	w.ImportPlan(dock, "15")
	w.ImportPlan(fixture.Orders, "15")
	w.ImportPlan(dock+"2026-12-16,stop,W2,95,99,1\n", "15")
	if got := unservedNow(t, w); !slices.Equal(got, []string{"Bulk"}) {
		t.Errorf("unserved: got %q", got)
	}
	if got := routeNames(t, w); !slices.Equal(got, []string{"Plan 1 from Dock", "Plan 1 from Yard", "Plan 2 from Yard"}) {
		t.Errorf("got %q", got)
	}
}

func TestAPlanNeitherReplacesNorDoublesDrivenRoutesUnasked(t *testing.T) {
	w := fixture.New(t)
	driven := fixture.Header + "2026-12-16,Van,depot,Yard,,0,0,,\n2026-12-16,Van,stop,E1,Elm,10,0,,\n2026-12-16,Van,stop,W1,Oak,-9,0,,\n"
	plan := func(opts importing.PlanOptions) (importing.PlanReport, error) {
		return w.Importer.Plan(t.Context(), fixture.OrderList(fixture.Orders), opts)
	}

	// An import gets through while the search runs, so that holds no lock.
	overtaken := fixture.QuickPlan("15")
	overtaken.Progress = func(planning.Progress) { w.Import(driven) }
	for _, opts := range []importing.PlanOptions{overtaken, fixture.QuickPlan("15")} {
		if _, err := plan(opts); !errors.Is(err, model.ErrConflict) || !strings.Contains(err.Error(), `1 location on 2026-12-16 (stored under "Van")`) {
			t.Fatalf("got %v", err)
		}
	}

	added := fixture.QuickPlan("15")
	added.AddToDriven = true
	if report := fixture.Must(plan(added))(t); report.Weeks[0].Routes != 3 || len(report.Doubts) != 1 {
		t.Errorf("adding: got %+v", report.Report)
	}
	if again := w.Import(driven); again.Import != 0 {
		t.Errorf("the driven route again: got %+v", again.Weeks)
	}
	replacing := fixture.QuickPlan("15")
	replacing.ReplaceWeek = true
	if week := fixture.Must(plan(replacing))(t).Weeks[0]; week.Routes != 2 || week.Removed != 1 {
		t.Errorf("replacing: got %+v", week)
	}
}

func TestOrdersThatNameOnlyIDsArePlannedWithWhatIsStored(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-01-01", "1")
	opts := fixture.QuickPlan("15")
	opts.Read = ingest.Options{Depot: "DC", Week: fixture.Week(plannedWeek)}
	check := func(source string, want model.Amount) {
		t.Helper()
		report := fixture.Must(w.Importer.Plan(ctx, fixture.OrderList("location,quantity\nS1,1\nS2,1\n"), opts))(t)
		run := w.Run(plannedWeek)
		if !strings.HasPrefix(report.Weeks[0].Distances[0], source) || run.Amount != report.Plan.Amount || (want != "" && run.Amount != want) {
			t.Errorf("%s: the plan costs %s and its run %s, by %q", source, report.Plan.Amount, run.Amount, report.Weeks[0].Distances)
		}
		if stop := report.Plan.Routes[0].Stops[0]; stop.Customer != "Acme" || len(report.Doubts) > 0 {
			t.Errorf("%s: got %+v, and the doubts %v", source, stop, report.Doubts)
		}
	}
	locations := "location,customer,lat,lon\nDC,,50.80,4.30\nS1,Acme,50.85,4.35\nS2,Acme,50.90,4.30\n"
	fixture.Must(w.Importer.Locations(ctx, *fixture.File("locations.csv", locations), importing.Options{}))(t)
	check("great-circle", "")

	w.UseRouter(fixture.Must(roads.NewRouter(roadstest.NewOSRM(t, roadstest.Map{}).Config()))(t))
	check("router", "")

	// Only the older matrix has every leg. By it, the way round by S1 first is the shorter.
	for _, legs := range []string{matrix, "from,to,distance\nDC,S1,1\nS1,S2,1\n"} {
		fixture.Must(w.Importer.Matrix(ctx, *fixture.File("km.csv", legs), nil, importing.Options{}))(t)
	}
	check("matrix 1", "36.00")
}

func TestWhatCannotBePlannedStoresNothing(t *testing.T) {
	w := fixture.New(t)
	cases := []struct{ orders, capacity, says string }{
		{fixture.Orders, "1", "no order can be served"},
		{fixture.Orders, "lots", "is not a capacity"},
		{"type,location,x,y\ndepot,DC,0,0\nstop,A,1,1\n", "1", "orders without a date"},
		{"location,x,y,visits_per_week\nA,1,1,2\nB,2,2,1\n", "1", "a list of prospects"},
	}
	for _, c := range cases {
		_, err := w.Importer.Plan(t.Context(), fixture.OrderList(c.orders), fixture.QuickPlan(c.capacity))
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	interrupted := fixture.QuickPlan("15")
	interrupted.Progress = func(planning.Progress) { cancel() }
	if _, err := w.Importer.Plan(ctx, fixture.OrderList(fixture.Orders), interrupted); !errors.Is(err, context.Canceled) {
		t.Errorf("interrupted: got %v", err)
	}
	viewer := w.For(model.Principal{Name: "viewer", Role: model.Viewer})
	if _, err := viewer.Importer.Plan(t.Context(), fixture.OrderList(fixture.Orders), fixture.QuickPlan("15")); !errors.Is(err, model.ErrForbidden) {
		t.Errorf("a viewer: got %v", err)
	}
	if rows(w) != 0 {
		t.Error("something was stored")
	}
}
