package e2e_test

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// The reference folder "exports" has a file of each kind that can mislead a reader, and its cases.csv
// gives the right result of each in words. An export is such a result in figures.
type export struct {
	// driven has each route's length, and shares each stop's part of the cheapest trip.
	driven, shares string
	// These are pieces of text to expect: prints in the JSON, notice among the notices, and refusal in the error.
	prints, notice, refusal string
}

var exports = map[string]export{
	"no-road-sentinel":          {driven: "45", shares: "Fir 10.17, Oak 19.17, Yew 15.67", notice: `row 3, column "Yew"`},
	"zero-leg":                  {notice: `from "Oak" to "Yew" is 0 km, between places 11 km apart`},
	"driver-is-route":           {driven: "12 24"},
	"driver-with-depot-rows":    {driven: "12 24"},
	"vehicle-is-route":          {driven: "12 24"},
	"trip-within-route":         {driven: "12 24"},
	"date-header-unknown":       {driven: "12 24", prints: `"2026-12-15"`},
	"reload-at-depot":           {driven: "12 24"},
	"first-customer-as-depot":   {refusal: "--depot"},
	"depot-as-coordinates":      {driven: "57.82 28.91"},
	"depot-name-blank":          {driven: "12"},
	"stop-number-order":         {driven: "34.85"},
	"type-words":                {driven: "12"},
	"customer-na":               {driven: "12", prints: `"customer": "Oak"`},
	"leg-log":                   {driven: "12 24", shares: "Fir 4, Oak 8, Yew 8, Box 16"},
	"odometer-list":             {driven: "12", shares: "Fir 4, Oak 8"},
	"own-distances-ignored":     {driven: "25"},
	"route-in-one-cell":         {driven: "12 24"},
	"google-route-reply":        {driven: "6 12"},
	"vrplib-two-demands":        {driven: "12"},
	"matrix-json-google":        {driven: "12"},
	"matrix-json-other":         {driven: "12"},
	"ors-matrix-units":          {driven: "12"},
	"od-total-miles":            {driven: "19.31"},
	"gap-nan-inf":               {driven: "12"},
	"grid-code-column":          {driven: "12"},
	"grid-without-labels":       {driven: "12"},
	"grid-label-typo":           {refusal: `"Main depot" matches no column`},
	"sheet-distances-tie":       {driven: "12"},
	"sheet-named-miles":         {driven: "19.31"},
	"sheet-option-ignored":      {driven: "24"},
	"vroom-orders-at-one-place": {shares: "1 36.01, 4 36.25"},
	"vroom-speed-factor":        {prints: `"travel": "360.00"`},
	"osrm-small-negative":       {driven: "3.6"},
	"vrplib-unit-square":        {notice: "--rounding none"},
	"formula-placeholder":       {refusal: "open the workbook in a spreadsheet, let it calculate, and save it again"},
	"unit-in-number-format":     {driven: "2.15"},
	"id-format-on-floats":       {prints: `"location": "00007"`},
}

// withExport copies a case's files into the user's folder.
func (u *user) withExport(name string) *user {
	u.tb.Helper()
	folder := refdata.Path(u.tb, filepath.Join("exports", name))
	for _, entry := range fixture.Must(os.ReadDir(folder))(u.tb) {
		u.write(entry.Name(), read(u.tb, folder, entry.Name()))
	}
	return u
}

// figures turns what allocate printed into the form of an export's driven and shares.
func figures(t *testing.T, printed string) (driven, shares string) {
	t.Helper()
	result := decode[struct {
		Routes []struct {
			Driven float64
			Stops  []struct {
				Location string
				Distance float64
			}
		}
	}](t, printed)
	rounded := func(km float64) string { return fmt.Sprint(math.Round(100*km) / 100) }
	var lengths, stops []string
	for _, route := range result.Routes {
		lengths = append(lengths, rounded(route.Driven))
		for _, stop := range route.Stops {
			stops = append(stops, stop.Location+" "+rounded(stop.Distance))
		}
	}
	return strings.Join(lengths, " "), strings.Join(stops, ", ")
}

func TestPlannersExports(t *testing.T) {
	for _, c := range records(t, string(refdata.Read(t, "exports/cases.csv"))) {
		arguments := c["arguments of allocate"]
		if strings.HasPrefix(arguments, "(import") {
			continue // those have tests of their own
		}
		t.Run(c["folder"], func(t *testing.T) {
			t.Parallel()
			want, isKnown := exports[c["folder"]]
			if !isKnown {
				t.Fatalf("no figures for: %s", c["right result"])
			}
			u := newUser(t).withExport(c["folder"])
			if want.refusal != "" {
				u.refuses("allocate "+arguments, want.refusal)
				return
			}
			r := u.run("allocate --format json " + arguments)
			r.prints(want.prints)
			u.run("allocate " + arguments).says(want.notice)
			driven, shares := figures(t, r.stdout)
			if driven != cmp.Or(want.driven, driven) || shares != cmp.Or(want.shares, shares) {
				t.Errorf("driven %s, with the shares %s; the right result is: %s", driven, shares, c["right result"])
			}
		})
	}
}

func TestDailyVROOMFilesMakeOneWeek(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).withExport("vroom-daily-files")
	u.run("import monday.json --week 2026-W51 --dry-run").says("give each day's file its --date")
	u.run("import monday.json --date 2026-12-14")
	u.run("import tuesday.json --date 2026-12-15")
	w := fixture.Join(t, u.database)
	w.SetRates("2026-01-01", "1")
	u.run("run --week 2026-W51")
	routes := w.Count("run_routes")
	places := w.Count("(SELECT DISTINCT location FROM stops) visited")
	if routes != 2 || places != 4 {
		t.Errorf("%d routes visit %d places; want 2 and 4", routes, places)
	}
	if visits := w.Count("stops WHERE customer = 'Acme' AND location = 'Acme -33.87,151.25'"); visits != 2 {
		t.Errorf("Acme has %d visits", visits)
	}
}

func TestVROOMDaysEndInTheConfiguredZone(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).withExport("vroom-time-zone")
	for zone, want := range map[string]string{"UTC": "2026-12-06", "Australia/Sydney": "2026-12-07"} {
		inZone := u.with("FAIRMILE_TIMEZONE=" + zone)
		inZone.run("import routes.json --dry-run").says("Read 1 route on " + want)
		inZone.run("allocate routes.json").prints(want)
	}
}

func TestAStoredRouteKeepsItsSpeedFactor(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).withExport("vroom-speed-factor")
	u.run("allocate input.json --solution solution.json --currency EUR --per-hour 60 --format json").
		prints(`"travel": "360.00"`, `"service": "60.00"`)
	u.run("rates set --currency EUR --per-hour 60 --from 2026-01-01")
	u.run("import input.json --date 2026-12-14 --column location=id")
	input := read(t, u.dir, "input.json")
	u.write("faster.json", strings.Replace(input, `"speed_factor": 0.5`, `"speed_factor": 2`, 1))
	u.run("import faster.json --date 2026-12-21 --column location=id")
	u.run("run --changed")
	u.run("weeks").prints("420.00", "150.00")
	u.run("explain --customer 2 --from 2026-W51 --to 2026-W52").prints("speed factor went from 0.5 to 2")
	u.run("verify").says("intact")
}

func TestSeveralDepotsCostWhatWasPublished(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	files := []string{refdata.Path(t, "planning/PR11A.vrp"), "--solution", refdata.Path(t, "planning/PR11A.sol"), "--method", "depot"}
	u.run("allocate", files...).says("fits --rounding none")
	unrounded := u.run("allocate --format json --rounding none", files...).stdout
	result := decode[struct{ Routes []struct{ Driven float64 } }](t, unrounded)
	total := 0.0
	for _, route := range result.Routes {
		total += route.Driven
	}
	// The published cost rounds each of some 400 legs to a thousandth.
	if math.Abs(total-6655.548) > 0.02 {
		t.Errorf("the routes are %v long", total)
	}
}

func TestALocationKeepsEachWeeksOwner(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("year.csv", "date,type,location,customer,x,y\n"+
		"2026-12-14,depot,DC,,0,0\n2026-12-14,stop,S,Birch,3,4\n2026-12-07,depot,DC,,0,0\n2026-12-07,stop,S,Acme,3,4\n")
	u.run("import year.csv").says(`"S" belongs to "Birch" from 2026-12-14 on`)
	w := fixture.Join(t, u.database)
	for _, fact := range []string{
		"stops JOIN routes ON id = route_id WHERE date = '2026-12-07' AND customer = 'Acme'",
		"stops JOIN routes ON id = route_id WHERE date = '2026-12-14' AND customer = 'Birch'",
		"locations WHERE id = 'S' AND customer = 'Birch'",
	} {
		if w.Count(fact) != 1 {
			t.Errorf("not true: %s", fact)
		}
	}
}
