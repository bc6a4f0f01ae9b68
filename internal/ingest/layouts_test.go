package ingest

import (
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
)

// layoutCase is a table with " / " for its line ends, and what it should be read as.
type layoutCase struct {
	name, text string
	options    Options
	// want is an outline, with " / " between routes.
	want string
	// says is in a notice, and warns in a warning. Without warns there must be none.
	says, warns string
}

func lines(text string) string { return strings.ReplaceAll(text, " / ", "\n") }

func (c layoutCase) check(t *testing.T, describe func([]model.Route) string) {
	t.Run(c.name, func(t *testing.T) {
		batch := mustRead(t, stopList(lines(c.text)), c.options)
		equal(t, describe(batch.Routes), lines(c.want))
		if c.says != "" {
			wantNotice(t, batch.Notices, c.says)
		}
		wantWarning(t, batch.Routes, c.warns)
	})
}

// wantWarning checks for a warning that says something or, given "", for none.
func wantWarning(t *testing.T, routes []model.Route, part string) {
	t.Helper()
	var all string
	for _, route := range routes {
		all += strings.Join(route.Warnings, " ")
	}
	if !strings.Contains(all, part) || part == "" && all != "" {
		t.Errorf("got the warnings %q, want %q", all, part)
	}
}

func columns(pairs ...string) map[string]string {
	mapped := map[string]string{}
	for i := 0; i < len(pairs); i += 2 {
		mapped[pairs[i]] = pairs[i+1]
	}
	return mapped
}

var fromD = Options{Depot: "D"}

func TestTripsShareTheirRoutesCost(t *testing.T) {
	costs := func(routes []model.Route) string { return orBlank(routes[0].Cost) + " " + orBlank(routes[1].Cost) }
	for _, c := range []layoutCase{
		{
			name: "given once",
			text: "location,route_cost / D,100.01 / A, / B, / D, / C,",
			want: "66.67 33.34", warns: "by their numbers of stops",
		},
		{
			name: "on every row",
			text: "route,trip,location,route_cost / R,1,A,90 / R,1,B,90 / R,2,C,90", options: fromD,
			want: "60 30", warns: "divided",
		},
		{name: "each its own", text: "location,route_cost / D,70 / A, / D,20 / C,", want: "70 20"},
		{name: "each driver's", text: "driver,location,route_cost / U,A,90 / U,B,90 / J,C,90", options: fromD, want: "90 90"},
	} {
		c.check(t, costs)
	}
}

func TestARouteInOneCell(t *testing.T) {
	for _, c := range []layoutCase{
		{
			name: "arrows",
			text: "Vehicle;Route / V1;D -> Fir Inn -> Oak -> D / V2;D → Yew → D",
			want: "V1: D > Fir Inn Oak > D / V2: D > Yew > D",
		},
		{
			name: "Python",
			text: `id,path / 7,"['D', 'Fir, Inc', 'D']" / 8,"['D', 'B', 'D']"`,
			want: "7: D > Fir, Inc > D / 8: D > B > D",
		},
		{name: "numbers", text: "tour,cost / 0 3 1 0,12 / 0 2 0,8", want: "1: 0 > 3 1 > 0 / 2: 0 > 2 > 0"},
		{
			name: "dashes",
			text: "date,driver,sequence / 2026-12-14,U,0-3-1-0 / 2026-12-14,J,0-2-0",
			want: "2026-12-14 U: 0 > 3 1 > 0 / 2026-12-14 J: 0 > 2 > 0",
		},
		{
			name: "no depot in the cell",
			text: "route,customers / R,A|B / S,Fir Tree Inn", options: fromD,
			want: "R: D > A B > D / S: D > Fir Tree Inn > D",
		},
		{name: "reload", text: "route,stops / R,D > A > D > B > D", want: "R: D > A > D / R-2: D > B > D"},
		{
			name: "between start and end",
			text: "route,From,Via,To / R,D,A|B,D / S,N,C|E,N",
			want: "R: D > A B > D / S: N > C E > N",
		},
		{name: "two rows of one id", text: "route,stops / R,D > A > D / R,D > B > D", want: "R: D > A > D / R-2: D > B > D"},
		{
			name: "named",
			text: "Linie,Folge / R,A+B;C", options: Options{Depot: "D", Columns: columns("route", "Linie", "stops", "Folge")},
			want: "R: D > A+B C > D",
		},
		{
			name: "a stop list describes its route",
			text: "route,location / D > A > D,D / D > A > D,A",
			want: "D > A > D: D > A > D",
		},
		{
			name: "addresses",
			text: `address / "1 High St, Leeds" / "2 Low Rd, York"`, options: fromD,
			want: "1: D > 1 High St, Leeds 2 Low Rd, York > D",
		},
	} {
		c.check(t, outline)
	}

	var ids []string
	for i := range 150 {
		ids = append(ids, fmt.Sprint("Customer ", i))
	}
	route := mustRead(t, stopList("route,stops\nR,D > "+strings.Join(ids, " > ")+" > D"), Options{}).Routes[0]
	equal(t, route.Stops[149].ID, "Customer 149")
}

func TestPlaceholdersAreNoCustomers(t *testing.T) {
	for _, text := range []string{"NA", "nan", "N/A", "<NA>", "None", "-", "(blank)"} {
		route := mustRead(t, stopList("location,customer,vehicle\nA,"+text+","+text), fromD).Routes[0]
		equal(t, route.Stops[0].Customer+route.Vehicle, "")
	}
}

func TestLocationsChangeBetweenWeeks(t *testing.T) {
	facts := func(routes []model.Route) string {
		var all []string
		for _, route := range routes {
			all = append(all, fmt.Sprint(route.Stops[0].Customer, route.Stops[0].Position.X))
		}
		return strings.Join(all, " ")
	}
	const header = "date,location,customer,x,y / "
	for _, c := range []layoutCase{
		{
			name: "sold",
			text: header + "2026-12-01,S,,1,1 / 2026-12-08,S,A,, / 2026-12-15,S,B,, / 2026-12-22,S,,,", options: fromD,
			want: "A1 A1 B1 B1",
		},
		{
			name: "sold in midweek",
			text: header + "2026-12-16,S,B,1,1 / 2026-12-14,S,A,1,1 / 2026-12-21,S,B,1,1", options: fromD,
			want: "B1 A1 B1",
		},
		{
			name: "moved",
			text: header + "2026-12-07,S,A,1,1 / 2026-12-14,S,A,4,5", options: fromD,
			want: "A1 A4", warns: "moves by 5.0 km",
		},
	} {
		c.check(t, facts)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"route,location,revenue / 1,A,5 / 1,B,6 / 2,C,7 / 2,E,8":                                `row 2: no depot is marked, and "A" looks like a customer`,
		"route,location / 1,A / 2,B":                                                            `"A" is all that route "1" has`,
		"type,location / depot,D / stop,A / fuel,B":                                             `"fuel" is not a type`,
		"location,odometer / D,10 / A,13 / B,12 / D,20":                                         `row 4, column "odometer": the reading is lower at "B" than at "A"`,
		"location,km to next / D,3 / A, / B,5":                                                  `the leg from "A" to "B" has no distance`,
		"route,from,to,km / R,D,A,3 / R,A,B,4 / R,C,D,5":                                        `row 4, column "from": the leg starts at "C", but the one before it on route "R" ends at "B"`,
		"from,to,distance,unit / D,A,3,km / A,D,3,mi":                                           `row 3, column "unit": "mi" is not km`,
		"from,to,km / D,A,3 / D,B,4 / D,C,5":                                                    "--column depot=HEADER --column location=HEADER",
		"from,to,km / D,A,3 / D,B,4 / A,D,3 / A,B,1 / B,D,4 / B,A,1":                            "give a matrix with --distances",
		"date,location,customer / 2026-12-14,S,A / 2026-12-15,S,B":                              `belongs to "B" here but to "A"`,
		"date,id,customer / 2026-12-07,S,A / 2026-12-14,S,A / 2026-12-14,S,B":                   `belongs to "B" here but to "A"`,
		"route,stops / R,D > " + strings.Repeat("A > ", 9000) + "D / S,D > A > D / T,D > B > D": "give each stop a row",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := ReadRoutes(t.Context(), stopList(lines(text)), Options{})
			wantProblem(t, err, want)
		})
	}
}

func TestThePreviewOffersEveryColumnThatIsUsed(t *testing.T) {
	const text = "Tour,Driver,From,To,Km,Drive time / R,Ute,D,A,3,5 / R,Ute,A,D,3,5"
	offered := func(options Options) map[string]string {
		headers := map[string]string{}
		for _, c := range PreviewStops(t.Context(), stopList(lines(text)).Routes, options).Columns {
			headers[c.Name] = c.Header
		}
		return headers
	}
	found := offered(Options{})
	equal(t, found["duration"], "Drive time")
	equal(t, found["driver"], "Driver")

	// Otherwise the next form would forget that it was left out.
	if _, ok := offered(Options{Columns: columns("driver", "")})["driver"]; !ok {
		t.Error("a column that was left out is no longer offered")
	}
}
