package ingest

import (
	"errors"
	"math"
	"strings"
	"testing"
	"unicode/utf8"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// Whatever the bytes, a reader gives a refusal that can be shown, or a result that can be stored and computed.

func require(t *testing.T, ok bool, what string, value any) {
	t.Helper()
	if !ok {
		t.Fatalf("%s: %+v", what, value)
	}
}

func isStorable(s string) bool { return utf8.ValidString(s) && !strings.Contains(s, "\x00") }

func isBounded(v float64) bool { return math.Abs(v) <= 60*value.MaxMagnitude }

// accepted checks the messages, and reports whether there is a result.
func accepted(t *testing.T, messages []model.Problem, err error) bool {
	t.Helper()
	if problems, ok := errors.AsType[*model.Problems](err); ok {
		messages = problems.List
	} else {
		require(t, err == nil || errors.Is(err, model.ErrTooLarge), "an error of no kind", err)
	}
	require(t, len(messages) <= model.MaxProblems+1, "too many messages", messages)
	for _, p := range messages {
		isReadable := len(p.Message) < 8000 && !strings.Contains(p.Message, "(MISSING)")
		require(t, isReadable && isStorable(p.Column+p.Value+p.Message), "a bad message", p)
	}
	return err == nil
}

func checkLocation(t *testing.T, l model.Location) {
	t.Helper()
	require(t, l.ID != "" && len(l.ID) <= value.MaxIDBytes && isStorable(l.ID+l.Name+l.Customer), "bad text", l)
	x, y := math.Abs(l.Position.X), math.Abs(l.Position.Y)
	require(t, isBounded(x) && isBounded(y) && (l.Position.Frame != model.Geographic || x <= 180 && y <= 90), "a bad position", l)
}

func checkMatrix(t *testing.T, m *model.Matrix) {
	t.Helper()
	for _, from := range m.Locations() {
		checkLocation(t, model.Location{ID: from})
		for _, leg := range m.From(from) {
			require(t, leg.Km >= 0 && isBounded(leg.Km) && (!leg.Timed() || leg.Minutes >= 0 && !math.IsInf(leg.Minutes, 0)), "a bad leg", leg)
		}
	}
}

func checkRoutes(t *testing.T, in Input) {
	t.Helper()
	batch, err := ReadRoutes(t.Context(), in, Options{})
	if !accepted(t, batch.Notices, err) {
		return
	}
	require(t, len(batch.Routes) > 0, "no routes", batch)
	routes := map[[2]string]bool{}
	for _, route := range batch.Routes {
		key := [2]string{route.Date.String(), route.ID}
		require(t, route.ID != "" && !routes[key] && isStorable(route.ID+route.Vehicle), "a bad id", route)
		require(t, len(route.Stops) > 0 && len(route.Stops) <= alloc.MaxStops, "a bad size", route)
		routes[key] = true
		for _, place := range route.Places() {
			checkLocation(t, place)
			require(t, batch.Matrix == nil || batch.Matrix.Has(place.ID), "not in the matrix", place)
		}
		seen := map[string]bool{}
		for _, s := range route.Stops {
			require(t, !seen[s.ID] && !s.Quantity.Decimal.IsNegative() && !s.Fees.IsNegative() && !s.ServiceMinutes.IsNegative(), "a bad stop", s)
			seen[s.ID] = true
		}
		at := route.Start.ID
		for _, leg := range route.OwnLegs {
			require(t, leg.From == at && leg.Km >= 0 && isBounded(leg.Km), "a bad leg", route)
			at = leg.To
		}
		if len(route.OwnLegs) > 0 {
			_, _, err := roads.Resolver{}.Legs(t.Context(), withOwnLegs(route))
			require(t, err == nil, "legs that don't join the stops", route)
		}
	}
	if batch.Matrix != nil {
		checkMatrix(t, batch.Matrix)
	}
}

func withOwnLegs(route model.Route) model.Route {
	route.Distances.Kind = model.FromOwnLegs
	return route
}

func FuzzStopList(f *testing.F) {
	for _, text := range savedAs {
		f.Add(text)
	}
	f.Add("route,seq,depot,vehicle,id,x,y,stop_cost,route_cost\n1,2,D,van,A,1,2,3,4\n1,1,D,,B,3,4,,4")
	f.Add("ETA,driver,trip,Stop No,id,km,route_cost\n2026-12-14 23:00,U,1,0,D,0,9\n,U,1,1,A,3,\n2026-12-15 01:00,U,1,2,D,3,\n,U,2,3,B,4,")
	f.Add("route,from,to,odometer start,odometer end,minutes\nR,D,A,1,4,5\nR,A,D,4,7,5\nR,D,B,7,9,5")
	f.Add("Van,Naar,Start km,End km,unit\nHome,DC,1,3,mi\nDC,A,3,7,mi\nA,B,7,9,mi")
	f.Add("id,stops,depot\n1,D > A > D > B,\n2,\"['A', 'B']\",\"1.5,2\"")
	f.Fuzz(func(t *testing.T, text string) { checkRoutes(t, stopList(text)) })
}

func FuzzLists(f *testing.F) {
	f.Add(template(f, "locations.csv").Data)
	f.Add(template(f, "prospects.csv").Data)
	f.Add([]byte("lat lon;days\n52°31'12\"N 13°24'E;Mon-Fri, 7"))
	f.Fuzz(func(t *testing.T, data []byte) {
		list, notices, err := ReadLocations(t.Context(), File{Name: "a", Data: data}, Options{})
		accepted(t, notices, err)
		for _, l := range list.Locations {
			checkLocation(t, l)
		}
		prospects, notices, err := ReadProspects(t.Context(), File{Name: "a", Data: data}, Options{})
		accepted(t, notices, err)
		for _, p := range prospects {
			checkLocation(t, p.Location)
			require(t, p.VisitsPerWeek <= 7 && len(p.Weekdays) <= p.VisitsPerWeek, "bad visits", p)
		}
	})
}

func FuzzMatrix(f *testing.F) {
	for _, c := range matrixShapes {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, durations := range []*File{nil, file("b", text)} {
			matrix, notices, err := ReadMatrix(t.Context(), *file("a", text), durations, Options{})
			if accepted(t, notices, err) {
				checkMatrix(t, matrix)
			}
		}
	})
}

func FuzzOSRMTable(f *testing.F) {
	const points = `[{"location":[1,1],"distance":2},{"location":[2,2]}]`
	f.Add(`{"code":"Ok","distances":[[0,5],[null,0]],"durations":[[0,1],[2,0]],"sources":` + points + `,"destinations":` + points + `}`)
	f.Add(`{"distances":[[0,5],[6,0]]}`)
	f.Fuzz(func(t *testing.T, text string) {
		checkRoutes(t, Input{Routes: *file("a", "id,lat,lon\nA,1,1\nB,2,2"), Distances: file("b", text)})
	})
}

// FuzzWorksheet reaches the XML, which an archive's checksums keep FuzzWorkbook from doing.
func FuzzWorksheet(f *testing.F) {
	f.Add(oddSheet, oddStrings)
	f.Add(oddSheet+`<mergeCell ref="B5:B8"/>`, oddStrings)
	f.Fuzz(func(t *testing.T, sheet, sharedStrings string) {
		checkRoutes(t, Input{Routes: workbookOf(sheet, sharedStrings)})
	})
}

func FuzzWorkbook(f *testing.F) {
	f.Add(workbookOf(oddSheet, oddStrings).Data)
	f.Add(template(f, "stops.xlsx").Data)
	f.Fuzz(func(t *testing.T, data []byte) { checkRoutes(t, Input{Routes: File{Name: "a", Data: data}}) })
}

func fuzzWithSolution(t *testing.T, routes, solution string) {
	checkRoutes(t, stopList(routes))
	checkRoutes(t, Input{Routes: *file("a", routes), Solution: file("b", solution)})
	checkOwnFleet(t, stopList(routes))
}

// checkOwnFleet reads a file that may have vehicles of its own, whose every number the planner must accept.
func checkOwnFleet(t *testing.T, in Input) {
	t.Helper()
	list, err := ReadOrders(t.Context(), in, Options{})
	if !accepted(t, list.Notices, err) {
		return
	}
	isSound := func(w model.Window) bool { return w.Opens >= 0 && w.Contains(w.Opens) }
	for _, order := range list.Orders {
		checkLocation(t, order.Location)
		isNegative := order.Quantity.Decimal.IsNegative() || order.ServiceMinutes.IsNegative()
		require(t, !isNegative && isSound(order.Window), "a bad order", order)
	}
	for _, g := range list.Vehicles {
		checkLocation(t, g.Start)
		require(t, model.Fleet{Limits: g.Limits}.Validate() == nil && isSound(g.Hours), "bad limits", g)
		require(t, len(g.IDs) == 0 || len(g.IDs) == g.Count, "a bad count", g)
		require(t, g.Rates == nil || g.Rates.Validate() == nil, "bad rates", g)
	}
}

func FuzzTSPLIB(f *testing.F) {
	f.Add(tinyInstance, "Route #1: 1 2\nRoute #2: 3\nCost 40")
	f.Add(explicit("LOWER_ROW", "1 2 3\n4 5 6"), "TOUR_SECTION\n1 3 2 4 -1")
	f.Add(tinyWith("VEHICLES: 2", "SERVICE_TIME: 1", "DISTANCE: 50", "TIME_WINDOW_SECTION\n1 0 99\n2 0 9\n3 5 9\n4 1 20"), "Route #1: 1 2 3")
	f.Add(withSecondDepot(tinyWith("VEHICLES_DEPOT_SECTION\n1 2\n2 1", "CAPACITY_SECTION\n1 5\n2 7",
		"VEHICLES_FIXED_COST_SECTION\n1 3\n2 4", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3\n2 3 4")), "Route #2: 2 3")
	f.Fuzz(fuzzWithSolution)
}

func FuzzVROOM(f *testing.F) {
	f.Add(vroomInput, vroomSolution)
	planned := vroomOrders(
		[]string{`"capacity":[4,9],"skills":[1],"time_window":[1797235200,1797260000],"breaks":[{"service":60}],"max_tasks":3,"costs":{"fixed":5}`},
		[]string{`"delivery":[1,2],"skills":[1],"service":60,"time_windows":[[1797235200,1797240000],[1797250000,1797260000]]`}, "")
	f.Add(string(planned.Routes.Data), "")
	f.Add(`{"vehicles":[{"id":1,"start":[2,48],"end":[2,48],"steps":[{"type":"job","id":1}]}],"jobs":[{"id":1,"location":[2.1,48]}]}`, "")
	f.Fuzz(fuzzWithSolution)
}

func FuzzMatrixBesideRoutes(f *testing.F) {
	for _, text := range matricesOfThree {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkRoutes(t, Input{Routes: *file("a", threePlaces), Distances: file("b", text)})
	})
}

func FuzzReplies(f *testing.F) {
	f.Add(toursRequest, toursReply)
	for _, text := range directionsOfATriangle {
		f.Add(text, "")
	}
	f.Fuzz(fuzzWithSolution)
}
