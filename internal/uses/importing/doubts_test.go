package importing_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/intake"
)

// inDecember is a world whose importer takes today for 20 December 2026.
func inDecember(t *testing.T) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.Importer.Now = func() time.Time { return time.Date(2026, time.December, 20, 12, 0, 0, 0, time.UTC) }
	return w
}

func mistake(t *testing.T, name string) ingest.Input {
	t.Helper()
	return ingest.Input{Routes: ingest.File{Name: name, Data: refdata.Read(t, "mistakes/"+name)}}
}

func importMistake(t *testing.T, w *fixture.World, name string, opts importing.RouteOptions) importing.Report {
	t.Helper()
	return fixture.Must(w.Importer.Routes(t.Context(), mistake(t, name), opts))(t)
}

// wantDoubt checks that a report has one doubt, of a kind, and that its warnings have it too.
func wantDoubt(t *testing.T, report importing.Report, kind intake.DoubtKind, pieces ...string) {
	t.Helper()
	if len(report.Doubts) != 1 || report.Doubts[0].Kind != kind || !slices.Contains(report.Warnings, report.Doubts[0].Message) {
		t.Fatalf("want one doubt of %s, got %+v and the warnings %q", kind, report.Doubts, report.Warnings)
	}
	for _, piece := range pieces {
		if message := report.Doubts[0].Message; !strings.Contains(message, piece) {
			t.Errorf("no %q in: %s", piece, message)
		}
	}
}

func TestTheWorkbooksOfMistakes(t *testing.T) {
	w := inDecember(t)
	for _, name := range []string{"three-weeks.xlsx", "week-50.xlsx", "week-50-other-spellings.xlsx", "week-51-customer-numbers.xlsx"} {
		if report := importMistake(t, w, name, importing.RouteOptions{}); len(report.Doubts) > 0 {
			t.Errorf("%s: %+v", name, report.Doubts)
		}
	}

	doubled := importMistake(t, w, "week-50-renamed-routes.xlsx", importing.RouteOptions{})
	wantDoubt(t, doubled, intake.Repeated, "2026-W50", "on 2026-12-07", "on 2026-12-10", `"East"`, "--replace-week")
	mended := importMistake(t, w, "week-50-renamed-routes.xlsx", importing.RouteOptions{ReplaceWeek: true})
	if len(mended.Doubts) > 0 || doubled.Weeks[0].Stops != 2*mended.Weeks[0].Stops {
		t.Errorf("doubled %+v\nmended %+v", doubled.Weeks, mended)
	}

	for _, dryRun := range []bool{true, false} {
		report := importMistake(t, w, "wrong-year.xlsx", importing.RouteOptions{Options: importing.Options{DryRun: dryRun}})
		wantDoubt(t, report, intake.FarDates, "in the future", "2027 a slip for 2026", "fairmile withdraw --week 2027-W49")
	}
	if again := importMistake(t, w, "wrong-year.xlsx", importing.RouteOptions{}); len(again.Doubts) > 0 {
		t.Errorf("an import that changes nothing has %+v", again.Doubts)
	}
}

// routesOn writes routes such as "R1:DC:abc" as the rows of a stop list. Each letter is a location.
// The depots DC and Main are in the same place.
func routesOn(date string, quantity int, routes string) string {
	var csv strings.Builder
	for route := range strings.FieldsSeq(routes) {
		parts := strings.Split(route, ":")
		depotX := map[string]int{"DC": 0, "Main": 0, "North": 50}[parts[1]]
		fmt.Fprintf(&csv, "%s,%s,depot,%s,%d,0,\n", date, parts[0], parts[1], depotX)
		for _, letter := range parts[2] {
			fmt.Fprintf(&csv, "%s,%s,stop,%c,%d,5,%d\n", date, parts[0], letter, letter-'a', quantity)
		}
	}
	return csv.String()
}

const routesHeader = "date,route,type,location,x,y,quantity\n"

func TestWhatCountsAsARepeat(t *testing.T) {
	const stored = "R1:DC:abcd R2:DC:efgh R3:DC:ijkl Truck:DC:m"
	w := inDecember(t)
	w.Import(routesHeader + routesOn("2026-12-14", 1, stored))

	for name, c := range map[string]struct {
		quantity int
		routes   string
		// want is what is said of the day, or empty for no doubt.
		want string
	}{
		"all renamed":                    {1, "A:DC:abcd B:DC:efgh C:DC:ijkl", `12 locations on 2026-12-14 (stored under "R1", "R2", "R3")`},
		"planned afresh":                 {2, "A:DC:aeibfj B:DC:cgkdhz", `11 locations on 2026-12-14 (stored under "R1", "R2", "R3")`},
		"one renamed, two corrected":     {2, "A:DC:abcd R2:DC:efgh R3:DC:ijkl", `4 locations on 2026-12-14 (stored under "R1")`},
		"the numbers moved up":           {1, "R2:DC:abcd R3:DC:efgh R4:DC:ijkl", `4 locations on 2026-12-14 (stored under "R1")`},
		"the depot renamed too":          {1, "A:Main:abcd", `4 locations on 2026-12-14 (stored under "R1")`},
		"a copy among many new routes":   {1, "A:DC:abcd B:DC:nopqr C:DC:stuvw", `4 locations on 2026-12-14 (stored under "R1")`},
		"the same again":                 {1, stored, ""},
		"a correction":                   {2, "R1:DC:abcz", ""},
		"stops moved between routes":     {1, "R1:DC:efgd R2:DC:abch", ""},
		"a second wave elsewhere":        {2, "A:DC:nopq", ""},
		"a second wave that overlaps":    {2, "A:DC:abcnop B:DC:qrst", ""},
		"a top-up to a few of each":      {2, "A:DC:abei", ""},
		"a second load for one customer": {1, "A:DC:m", ""},
		"another depot":                  {1, "A:North:abcd B:North:efgh", ""},
	} {
		in := fixture.Stops(routesHeader + routesOn("2026-12-14", c.quantity, c.routes))
		report := fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{Options: importing.Options{DryRun: true}}))(t)
		t.Run(name, func(t *testing.T) {
			if c.want != "" {
				wantDoubt(t, report, intake.Repeated, c.want)
			} else if len(report.Doubts) > 0 {
				t.Errorf("got %+v", report.Doubts)
			}
		})
	}

	if report := w.Import(routesHeader + routesOn("2026-12-15", 1, "A:DC:abcd")); len(report.Doubts) > 0 {
		t.Errorf("another day: %+v", report.Doubts)
	}
	secondRound := w.Import(routesHeader + routesOn("2026-12-14", 2, "Late:DC:abcd"))
	wantDoubt(t, secondRound, intake.Repeated, "also drops the routes of 2026-12-15")
	if report := w.Import(routesHeader + routesOn("2026-12-14", 3, "Late:DC:abcd")); len(report.Doubts) > 0 {
		t.Errorf("a correction of a second round: %+v", report.Doubts)
	}
}

func TestAListOfProspectsIsNoRoute(t *testing.T) {
	template := string(fixture.Must(fixture.Must(ingest.TemplateNamed("prospects.csv"))(t).Bytes())(t))
	const (
		planned   = "location,lat,lon,visits_per_week,quantity\nP1,52.53,13.39,2,4\nP2,52.45,13.32,1,9\nP3,52.47,13.35,1,2\n"
		plain     = "location,lat,lon\nP1,52.53,13.39\nP2,52.45,13.32\n"
		amounts   = "location,x,y,quantity,revenue\nElm,-33,45,6,140.00\nFir,102,6,5,120.00\n"
		frequency = "location,lat,lon,frequency\nHQ,52.53,13.39,%s\nS1,52.45,13.32,2\n"
	)
	week := ingest.Options{Week: fixture.Week("2026-W51")}
	fromDepot := ingest.Options{Week: week.Week, Depot: "52.5,13.4"}
	w := inDecember(t)
	for name, c := range map[string]struct {
		file, content string
		read          ingest.Options
		want          string
	}{
		"the template":                      {"list.csv", template, ingest.Options{}, "refused"},
		"the template, with a week":         {"list.csv", template, week, "refused"},
		"visits per week":                   {"list.csv", planned, week, "refused"},
		"only its name, and no date":        {"Prospects 2027.csv", plain, ingest.Options{}, "refused"},
		"only its name":                     {"Prospects 2027.csv", plain, week, "doubted"},
		"visits per week, with a depot":     {"list.csv", planned, fromDepot, "doubted"},
		"a frequency on every row":          {"list.csv", fmt.Sprintf(frequency, "5"), week, "doubted"},
		"a frequency but for the depot":     {"list.csv", fmt.Sprintf(frequency, ""), week, "imported"},
		"only deliveries, and no date":      {"list.csv", amounts, ingest.Options{}, "refused"},
		"only deliveries":                   {"list.csv", amounts, week, "doubted"},
		"deliveries from a given depot":     {"list.csv", amounts, ingest.Options{Week: week.Week, Depot: "Elm"}, "imported"},
		"a plain stop list":                 {"list.csv", plain, week, "imported"},
		"visits per week and a named DC":    {"list.csv", strings.Replace(planned, "P1", "DC", 1), week, "imported"},
		"visits per week on a round trip":   {"list.csv", planned + "P1,52.53,13.39,2,\n", week, "imported"},
		"dated routes from Prospect Park":   {"Prospect Park.csv", fixture.Paper, ingest.Options{}, "imported"},
		"a stop list with days of the week": {"list.csv", "weekday,location,x,y\nMon,A,0,0\nMon,B,1,1\nMon,C,2,1\n", week, "imported"},
	} {
		in := ingest.Input{Routes: *fixture.File(c.file, c.content)}
		report, err := w.Importer.Routes(t.Context(), in, importing.RouteOptions{Options: importing.Options{Read: c.read, DryRun: true}})
		got := "imported"
		switch {
		case errors.Is(err, importing.ErrProspects) && errors.Is(err, model.ErrInvalid) && strings.Contains(err.Error(), "fairmile whatif"):
			got = "refused"
		case err != nil:
			got = err.Error()
		case len(report.Doubts) == 1 && report.Doubts[0].Kind == intake.Prospects:
			got = "doubted"
		}
		if got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}
