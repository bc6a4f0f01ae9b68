package importing_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
)

const (
	// bare is the paper's route a week later, with nothing but ids.
	bare   = "date,route,type,location\n2026-12-21,R1,depot,DC\n2026-12-21,R1,stop,S1\n2026-12-21,R1,stop,S2\n"
	matrix = ",DC,S1,S2\nDC,0,10,20\nS1,11,0,5\nS2,21,6,0\n"
)

var tables = []string{
	"customers",
	"locations",
	"matrices",
	"matrix_rows",
	"routes",
	"stops",
	"imports",
	"revisions",
	"revision_routes",
	"mappings",
}

func rows(w *fixture.World) (n int) {
	for _, table := range tables {
		n += w.Count(table)
	}
	return n
}

func routesOf(t *testing.T, w *fixture.World, week string, revision int) []store.WeekRoute {
	t.Helper()
	return fixture.Must(w.Store.WeekRoutes(t.Context(), fixture.Week(week), revision, store.Paging{}))(t).Items
}

func withMatrix(stops, distances string) ingest.Input {
	in := fixture.Stops(stops)
	in.Distances = fixture.File("km.csv", distances)
	return in
}

func noticed(report importing.Report, words string) bool {
	return slices.ContainsFunc(report.Notices, func(p model.Problem) bool { return strings.Contains(p.String(), words) })
}

func TestImportingTheSameAgainChangesNothing(t *testing.T) {
	w := fixture.New(t)
	first := fixture.Must(w.Importer.Routes(t.Context(), withMatrix(fixture.Paper, matrix), importing.RouteOptions{}))(t)
	stored := rows(w)

	resaved := withMatrix(strings.ReplaceAll(strings.Replace(fixture.Paper, "480.00", "480", 1), "\n", "\r\n"), matrix)
	resaved.Routes.Name = "copy of stops.csv"
	again := fixture.Must(w.Importer.Routes(t.Context(), resaved, importing.RouteOptions{ReplaceWeek: true}))(t)
	if first.Import == 0 || again.Import != 0 || again.Weeks[0].Changed || again.Weeks[0].Revision != 1 || rows(w) != stored {
		t.Errorf("first %+v\nagain %+v", first, again)
	}
}

func TestAnImportReplacesRoutesByDateAndID(t *testing.T) {
	w := fixture.New(t)
	w.Import(fixture.Paper + fixture.RandomRoute("2026-12-15", "R1", 3, 1) + fixture.RandomRoute("2026-12-14", "R2", 4, 2))
	shorter := strings.Replace(fixture.Paper, "2026-12-14,R1,stop,S2,Birch,105,0,3,95.50\n", "", 1)

	week := w.Import(shorter + fixture.RandomRoute("2026-12-16", "R3", 2, 3)).Weeks[0]
	if week.Revision != 2 || week.Added != 1 || week.Replaced != 1 || week.Removed != 0 || week.Routes != 4 || week.Stops != 10 {
		t.Errorf("merging: %+v", week)
	}
	week = fixture.Must(w.Importer.Routes(t.Context(), fixture.Stops(shorter), importing.RouteOptions{ReplaceWeek: true}))(t).Weeks[0]
	if week.Revision != 3 || week.Removed != 3 || week.Routes != 1 || week.Stops != 1 {
		t.Errorf("replacing: %+v", week)
	}
	if first := routesOf(t, w, "2026-W51", 1); len(first) != 3 || len(first[0].Stops) != 2 {
		t.Errorf("revision 1 changed: %+v", first)
	}
}

func TestAFileMaySpanTheNewYear(t *testing.T) {
	report := fixture.New(t).Import(fixture.Header + fixture.RandomRoute("2027-01-04", "R", 1, 1) + fixture.RandomRoute("2027-01-03", "R", 1, 1))
	if len(report.Weeks) != 2 || report.Weeks[0].Week.String() != "2026-W53" || report.Weeks[1].Week.String() != "2027-W01" {
		t.Errorf("got %+v", report.Weeks)
	}
}

func TestBadInputNamesItsPlaceAndWritesNothing(t *testing.T) {
	w := fixture.New(t)
	for name, c := range map[string]struct {
		in   ingest.Input
		want []string
	}{
		"unknown location":  {fixture.Stops(fixture.Paper + "2026-12-14,R1,stop,S9,,,,,\n"), []string{"stops.csv row 5", `"S9"`}},
		"not in the matrix": {withMatrix(fixture.Paper+"2026-12-14,R1,stop,S9,,1,1,,\n", matrix), []string{"stops.csv row 5", `"S9"`, "km.csv"}},
		"missing distance":  {withMatrix(fixture.Paper, ",DC,S1,S2\nDC,0,10,\nS1,11,0,\nS2,21,6,0\n"), []string{"stops.csv row", `"S2"`, "km.csv"}},
		"negative distance": {withMatrix(fixture.Paper, strings.Replace(matrix, ",5", ",-5", 1)), []string{"km.csv row 3", "-5"}},
		"bad number":        {fixture.Stops(strings.Replace(fixture.Paper, "95.50", "lots", 1)), []string{"stops.csv row 4", "revenue", "lots"}},
		"bad date":          {fixture.Stops(fixture.Paper + "2026-02-30,R1,stop,S3,,1,1,,\n"), []string{"stops.csv row 5", "2026-02-30"}},
		"no date":           {fixture.Stops("location,x,y\nDC,0,0\nS1,1,1\n"), []string{"stops.csv row 2", "--week"}},
	} {
		_, err := w.Importer.Routes(t.Context(), c.in, importing.RouteOptions{Options: importing.Options{SaveMapping: "m"}})
		if !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
			continue
		}
		for _, want := range c.want {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%s: %q doesn't say %q", name, err, want)
			}
		}
		if n := rows(w); n != 0 {
			t.Fatalf("%s left %d rows", name, n)
		}
	}
}

func TestADryRunReportsTheSameAndStoresNothing(t *testing.T) {
	w := fixture.New(t)
	opts := importing.RouteOptions{Options: importing.Options{DryRun: true, SaveMapping: "m"}}
	dry := fixture.Must(w.Importer.Routes(t.Context(), withMatrix(fixture.Paper, matrix), opts))(t)
	if n := rows(w); n != 0 || dry.Import != 0 {
		t.Fatalf("it left %d rows, and reports import %d", n, dry.Import)
	}
	actual := w.Import(fixture.Paper)
	if dry.DirectoryChange != actual.DirectoryChange || !slices.Equal(dry.Weeks[0].Changes, actual.Weeks[0].Changes) {
		t.Errorf("dry %+v\nreal %+v", dry, actual)
	}
	if dry.NewLocations != 3 || dry.NewCustomers != 2 {
		t.Errorf("dry %+v\nreal %+v", dry, actual)
	}
}

func TestStoredLocationsFillInWhatAFileLeavesOut(t *testing.T) {
	w := fixture.New(t)
	w.Import(fixture.Paper)
	w.Import(bare)
	if stop := routesOf(t, w, "2026-W52", 0)[0].Stops[1]; stop.Customer != "Birch" || *stop.X != 105 {
		t.Errorf("got %+v", stop)
	}

	fixture.Must(w.Importer.Locations(t.Context(), *fixture.File("shops.csv", "location,customer\nS2,Cedar\n"), importing.Options{}))(t)
	if now := fixture.Must(w.Store.Location(t.Context(), "S2"))(t); now.Customer != "Cedar" || now.Position.X != 105 {
		t.Errorf("after changing hands: %+v", now)
	}
	if then := routesOf(t, w, "2026-W52", 0)[0].Stops[1]; then.Customer != "Birch" {
		t.Errorf("history was rewritten: %+v", then)
	}
}

func TestAMoveIsNoticedAndAnOldWeekDoesNotUndoIt(t *testing.T) {
	w := fixture.New(t)
	w.Import(fixture.Paper)
	moved := w.Import(strings.NewReplacer("12-14", "12-21", "105,0", "108,4").Replace(fixture.Paper))
	if !noticed(moved, `stops.csv row 4: location "S2" is 5.0 km from`) || moved.UpdatedLocations != 1 {
		t.Errorf("got %+v", moved)
	}
	w.Import(strings.ReplaceAll(fixture.Paper, "12-14", "12-07"))
	if now := fixture.Must(w.Store.Location(t.Context(), "S2"))(t); now.Position != model.XY(108, 4) {
		t.Errorf("it is back at %+v", now.Position)
	}
}

func TestWhichDistancesARouteGets(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	source := func(in ingest.Input, prefer roads.Preference) string {
		t.Helper()
		return fixture.Must(w.Importer.Routes(ctx, in, importing.RouteOptions{DistancesFrom: prefer}))(t).Weeks[0].Distances[0]
	}
	keep := func(distances string) {
		t.Helper()
		fixture.Must(w.Importer.Matrix(ctx, *fixture.File("km.csv", distances), nil, importing.Options{}))(t)
	}
	check := func(what, got, want string) {
		t.Helper()
		if got != want {
			t.Errorf("%s: got %q, want %q", what, got, want)
		}
	}

	check("coordinates alone", source(fixture.Stops(fixture.Paper), ""), "euclidean")
	keep(strings.Replace(matrix, ",5", ",", 1))
	check("a stored matrix with a gap, and coordinates", source(fixture.Stops(bare), ""), "euclidean")
	check("the same, told to", source(fixture.Stops(bare), roads.OnlyMatrix), "matrix 1")
	check("a given matrix", source(withMatrix(bare, matrix), ""), "matrix 2")
	keep(",DC,S1\nDC,0,9\nS1,9,0\n")
	check("the newest that covers the route", source(fixture.Stops(bare), ""), "matrix 2")
	check("told otherwise", source(fixture.Stops(bare), roads.OnlyCoordinates), "euclidean")
	check("the first week since", routesOf(t, w, "2026-W51", 0)[0].Distances, "euclidean")
	check("latitudes", source(fixture.Stops("date,location,lat,lon\n2026-11-02,A,50.8,4.3\n2026-11-02,B,50.9,4.4\n"), ""), "great-circle (estimate)")
}

func TestASavedMappingReadsNextWeeksFile(t *testing.T) {
	w := fixture.New(t)
	file := func(date string) ingest.Input {
		return fixture.Stops("Wann;Wo;Oben;Rechts\n" + date + ";Lager;50,8;4,3\n" + date + ";Laden;50,9;4,4\n")
	}
	read := ingest.Options{DateOrder: "dmy", Columns: map[string]string{"date": "Wann", "location": "Wo", "lat": "Oben", "lon": "Rechts"}}
	saving := importing.RouteOptions{Options: importing.Options{Read: read, SaveMapping: "erp"}}
	fixture.Must(w.Importer.Routes(t.Context(), file("03/04/2026"), saving))(t)
	reusing := importing.RouteOptions{Options: importing.Options{Mapping: "erp"}}
	next := fixture.Must(w.Importer.Routes(t.Context(), file("10/04/2026"), reusing))(t)
	if got := next.Weeks[0].Week.String(); got != "2026-W15" {
		t.Errorf("got %s", got)
	}
}

func TestImportsAtTheSameTimeLoseNothing(t *testing.T) {
	w := fixture.New(t)
	var group errgroup.Group
	for i, route := range []string{"A", "B", "C", "A", "B", "C"} {
		group.Go(func() error {
			in := fixture.Stops(fixture.Header + fixture.RandomRoute("2026-12-14", route, 5, uint64(i%3)))
			_, err := w.Importer.Routes(t.Context(), in, importing.RouteOptions{})
			return err
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	if routes := routesOf(t, w, "2026-W51", 0); len(routes) != 3 || w.Count("revisions") != 3 {
		t.Errorf("%d routes in %d revisions, want 3 in 3", len(routes), w.Count("revisions"))
	}
}
