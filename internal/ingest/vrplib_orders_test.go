package ingest

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/refdata"
)

func mustReadList(t *testing.T, in Input, opts Options) Orders {
	t.Helper()
	orders, err := ReadOrders(t.Context(), in, opts)
	must(t, err)
	return orders
}

// groupsOf writes each group of vehicles on a line, with only what it has.
func groupsOf(list Orders) string {
	var lines []string
	for _, g := range list.Vehicles {
		line := fmt.Sprintf("%s x%d %v %s>", g.Class, g.Count, g.IDs, g.Start.ID)
		if g.End != nil {
			line += g.End.ID
		}
		if g.Capacity > 0 {
			line += fmt.Sprint(" holds ", g.Capacity)
		}
		for _, dimension := range slices.Sorted(maps.Keys(g.Capacities)) {
			line += fmt.Sprintf(" %s=%v", dimension, g.Capacities[dimension])
		}
		if g.LongestShift > 0 {
			line += fmt.Sprint(" shift ", g.LongestShift.Minutes())
		}
		line += spanOf(g.Hours)
		if g.Rates != nil {
			line += fmt.Sprintf(" costs %s+%s/km+%s/h", g.Rates.PerRoute, g.Rates.PerKm, g.Rates.PerHour)
		}
		lines = append(lines, strings.TrimSpace(line))
	}
	return strings.Join(lines, "\n")
}

// demandsOf writes each order's id, quantity, service time and whatever else it has.
func demandsOf(list Orders) string {
	var parts []string
	for _, o := range list.Orders {
		part := demandOf(o.Stop)
		if o.Vehicles != nil {
			part += fmt.Sprint(" by ", o.Vehicles)
		}
		if o.VehicleIDs != nil {
			part += fmt.Sprint(" by ", o.VehicleIDs)
		}
		if o.Obstacle != "" {
			part += " never"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "|")
}

func demandOf(s model.Stop) string {
	text := fmt.Sprintf("%s %s %s", s.ID, orBlank(s.Quantity), s.ServiceMinutes)
	for _, size := range s.Sizes {
		text += fmt.Sprintf(" %s=%s", size.Dimension, size.Amount)
	}
	return text + spanOf(s.Window)
}

func spanOf(w model.Window) string {
	switch {
	case w.IsZero():
		return ""
	case w.Closing:
		return fmt.Sprintf(" %v..%v", float64(w.Opens), float64(w.Closes))
	}
	return fmt.Sprintf(" %v..", float64(w.Opens))
}

func TestEveryReferenceInstanceIsAnOrderList(t *testing.T) {
	for pattern, count := range map[string]int{"planning/*.vrp": 19, "fleet/*/*.vrp": 27, "vrplib/*.vrp": 6, "tsplib/*tsp": 19} {
		root := filepath.Dir(refdata.Path(t, "README.md"))
		paths, _ := filepath.Glob(filepath.Join(root, pattern))
		equal(t, len(paths), count)
		for _, path := range paths {
			in := Input{Routes: *reference(t, strings.TrimPrefix(path, root))}
			list := mustReadList(t, in, Options{})
			dimension := regexp.MustCompile(`DIMENSION\s*:\s*(\d+)`).FindSubmatch(in.Routes.Data)[1]
			equal(t, strconv.Itoa(len(list.Orders)+len(list.Depots)), string(dimension))
			equal(t, list.Matrix != nil, bytes.Contains(in.Routes.Data, []byte("EXPLICIT")))
			for _, notice := range list.Notices {
				if !strings.Contains(notice.Message, "published costs") {
					t.Errorf("%s: %s", path, notice)
				}
			}
		}
	}
}

// drive prices a vehicle's route by the rules of the instances, and fails if it breaks a limit.
func drive(t *testing.T, g model.VehicleGroup, stops []model.Stop, round func(float64) float64) float64 {
	t.Helper()
	const slack = 0.01 // PyVRP's solutions count in thousandths
	var length, load, busy float64
	now := float64(g.Hours.Opens)
	latestStart := math.Inf(1)
	at := g.Start.Position
	for _, stop := range append(slices.Clone(stops), model.Stop{Location: *g.End, Window: g.Hours}) {
		leg := round(math.Hypot(at.X-stop.Position.X, at.Y-stop.Position.Y))
		length += leg
		busy += leg
		now = max(now+leg, float64(stop.Window.Opens))
		if stop.Window.Closing {
			latestStart = min(latestStart, float64(stop.Window.Closes)-busy)
			if now > float64(stop.Window.Closes)+slack {
				t.Errorf("node %s is reached at %v, after its window", stop.ID, now)
			}
		}
		now += stop.ServiceMinutes.InexactFloat64()
		busy += stop.ServiceMinutes.InexactFloat64()
		load += stop.Quantity.Decimal.InexactFloat64()
		at = stop.Position
	}
	shift := max(busy, now-latestStart)
	if load > g.Capacity || (g.LongestShift > 0 && shift > g.LongestShift.Minutes()+slack) {
		t.Errorf("a route carries %v in a shift of %v, beyond %+v", load, shift, g.Limits)
	}
	if g.Rates == nil {
		return length
	}
	return g.Rates.PerRoute.InexactFloat64() + g.Rates.PerKm.InexactFloat64()*length
}

// solvedRoutes makes routes of a solution's lines, with each one's group, and without the reader under test.
func solvedRoutes(list Orders, solution []byte) (routes []model.Route, groups []model.VehicleGroup) {
	for _, line := range regexp.MustCompile(`Route #(\d+):(.*)`).FindAllStringSubmatch(string(solution), -1) {
		g := list.Vehicles[max(0, slices.IndexFunc(list.Vehicles, func(g model.VehicleGroup) bool { return slices.Contains(g.IDs, line[1]) }))]
		route := model.Route{ID: line[1], Vehicle: g.Class, Start: g.Start, End: g.End}
		for text := range strings.FieldsSeq(line[2]) {
			customer, _ := strconv.Atoi(text)
			route.Stops = append(route.Stops, list.Orders[customer-len(list.Depots)].Stop)
		}
		if len(route.Stops) > 0 {
			routes = append(routes, route)
			groups = append(groups, g)
		}
	}
	return routes, groups
}

func TestBestKnownSolutionsKeepTheLimitsAndCostWhatTheySay(t *testing.T) {
	exact := func(x float64) float64 { return x }
	paths, _ := filepath.Glob(refdata.Path(t, "planning") + "/*.sol")
	equal(t, len(paths), 19)
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".sol")
		t.Run(name, func(t *testing.T) {
			round, scale := func(x float64) float64 { return math.Floor(10*x) / 10 }, 1.0
			switch {
			case strings.HasPrefix(name, "X-"):
				round = math.Round
			case strings.HasPrefix(name, "X"):
				round, scale = exact, 0.01
			case name == "PR11A":
				round, scale = func(x float64) float64 { return math.Round(1000*x) / 1000 }, 1000
			}
			instance := reference(t, "planning/"+name+".vrp")
			solution := reference(t, "planning/"+name+".sol").Data
			list := mustReadList(t, Input{Routes: *instance}, Options{})
			routes, groups := solvedRoutes(list, solution)
			cost := 0.0
			for i, route := range routes {
				cost += drive(t, groups[i], route.Stops, round)
			}
			stated, _ := strconv.ParseFloat(string(regexp.MustCompile(`Cost:? ([\d.]+)`).FindSubmatch(solution)[1]), 64)
			if math.Abs(cost*scale-stated) > 0.01 {
				t.Errorf("the routes cost %v, and the solution says %v", cost*scale, stated)
			}

			var written bytes.Buffer
			must(t, WriteSolution(&written, list.OrderList, routes, stated))
			words := func(text string) string { return strings.Join(strings.Fields(replaced(text, "Cost:", "Cost")), " ") }
			equal(t, strings.TrimSuffix(words(written.String()), ".0"), strings.TrimSuffix(words(string(solution)), ".0"))
			back := mustRead(t, Input{Routes: *instance, Solution: file("a.sol", written.String())}, Options{})
			equal(t, outline(back.Routes), outline(routes))
			equal(t, back.Routes[0].Stops[0].Window, routes[0].Stops[0].Window)
		})
	}
}

// tinyWith is the tiny instance with more keywords or sections.
func tinyWith(lines ...string) string {
	return replaced(tinyInstance, "EOF", strings.Join(lines, "\n"))
}

func withSecondDepot(instance string) string { return replaced(instance, "\n-1", "\n2\n-1") }

func TestInstancesVehicles(t *testing.T) {
	for name, c := range map[string]struct{ instance, want, notice string }{
		"any number":   {tinyInstance, "x0 [] 1>1 holds 9", ""},
		"a salesman":   {explicit("UPPER_ROW", "1 2 3 4 5 6"), "x1 [] 1>1", ""},
		"open routes":  {replaced(tinyWith("VEHICLES: 2"), "CVRP", "OVRP"), "x2 [1 2] 1> holds 9", ""},
		"route length": {tinyWith("DISTANCE: 40.5"), "x0 [] 1>1 holds 9 shift 40.5", ""},
		"max distance": {tinyWith("VEHICLES_MAX_DISTANCE: 30", "VEHICLES_MAX_DURATION: 50", "SERVICE_TIME: 1"), "x0 [] 1>1 holds 9 shift 30", "whole time"},
		"fixed cost":   {tinyWith("VEHICLES_FIXED_COST: 7"), "x0 [] 1>1 holds 9 costs 7+1/km+0/h", ""},
		"mixed": {
			tinyWith("CAPACITY_SECTION\n1 5\n2 20\n3 5", "VEHICLES_UNIT_DISTANCE_COST_SECTION\n3 1\n2 1.5\n1 1"),
			"type-1 x2 [1 3] 1>1 holds 5 costs 0+1/km+0/h\ntype-2 x1 [2] 1>1 holds 20 costs 0+1.5/km+0/h", "--rounding none",
		},
		"placed":    {withSecondDepot(tinyWith("VEHICLES_DEPOT_SECTION\n1 2\n2 1\n3 2")), "x2 [1 3] 2>2 holds 9\nx1 [2] 1>1 holds 9", "--rounding none"},
		"dealt":     {withSecondDepot(tinyWith("VEHICLES: 3")), "x2 [] 1>1 holds 9\nx1 [] 2>2 holds 9", "shared evenly"},
		"reloading": {tinyWith("VEHICLES: 1", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1"), "x1 [1] 1>1 holds 9", "never reloads"},
	} {
		t.Run(name, func(t *testing.T) {
			list := mustReadList(t, stopList(c.instance), Options{})
			equal(t, groupsOf(list), c.want)
			wantNotice(t, list.Notices, c.notice)
		})
	}
}

func TestInstancesOrders(t *testing.T) {
	const plain = "2 5 0|3 4 0|4 7 0"
	twoDemands := replaced(tinyInstance, "1 0\n2 5\n3 4\n4 7", "1 0 0\n2 5 1\n3 4 2\n4 7 3")
	for name, c := range map[string]struct{ instance, want, notice string }{
		"one service time":  {tinyWith("SERVICE_TIME : 2.5"), "2 5 2.5|3 4 2.5|4 7 2.5", ""},
		"service times":     {tinyWith("SERVICE_TIME_SECTION\n1 9\n2 1\n3 2\n4 3"), "2 5 1|3 4 2|4 7 3", "node 1 is a depot"},
		"windows":           {tinyWith("TIME_WINDOW_SECTION\n1 0 99\n2 0 0\n3 5 9\n4 1 2"), "2 5 0 0..0|3 4 0 5..9|4 7 0 1..2", "--rounding dimacs"},
		"two demands":       {replaced(twoDemands, ": 9", ": 9 4"), "2 5 0 amount2=1|3 4 0 amount2=2|4 7 0 amount2=3", ""},
		"one capacity":      {twoDemands, "2 5 0 amount2=1|3 4 0 amount2=2|4 7 0 amount2=3", "only the first 1 must fit"},
		"backhauls":         {tinyWith("BACKHAUL_SECTION\n1 0\n2 1\n3 0\n4 2"), "2 6 0|3 4 0|4 9 0", "what it collects"},
		"a negative demand": {replaced(tinyInstance, "2 5\n", "2 -5\n"), plain, "what it collects"},
		"prizes":            {tinyWith("PRIZE_SECTION\n1 0\n2 1\n3 0\n4 2"), plain, "whatever its prize"},
		"released at once":  {tinyWith("RELEASE_TIME_SECTION\n1 0\n2 0\n3 0\n4 0"), plain, ""},
		"the unknown":       {tinyWith("MOOD: 3", "COLOUR_SECTION\n1 4"), plain, `doesn't know "COLOUR_SECTION", "MOOD"`},
		"allowed clients": {
			tinyWith("VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 2"), "2 5 0|3 4 0 by [type-1]|4 7 0 by []", "--rounding none",
		},
	} {
		t.Run(name, func(t *testing.T) {
			list := mustReadList(t, stopList(c.instance), Options{})
			equal(t, demandsOf(list), c.want)
			wantNotice(t, list.Notices, c.notice)
		})
	}
}

func TestOptionsForAnInstancesOrders(t *testing.T) {
	list := mustReadList(t, stopList(withSecondDepot(tinyInstance)), Options{Depot: "2", Rounding: "dimacs", Week: week("2026-W51")})
	equal(t, demandsOf(list)+" "+groupsOf(list), "3 4 0|4 7 0 x0 [] 2>2 holds 9")
	equal(t, fmt.Sprint(list.Orders[0].Date, " ", list.Distances.Kind, " ", list.Unitless), "2026-12-14 tsplib-dimacs true")
	wantNotice(t, list.Notices, "the other depots are left out")

	inUnitSquare := replaced(tinyInstance, "3 4\n3 6 8\n4 1e1", ".3 .4\n3 .6 .2\n4 .1")
	wantNotice(t, mustReadList(t, stopList(inUnitSquare), Options{}).Notices, "erases legs as short as these")
}

func TestInstancesThatCannotBePlanned(t *testing.T) {
	for instance, want := range map[string]string{
		"Route #1: 1 2 3": "a solution without its instance",
		tinyWith("RELEASE_TIME_SECTION\n1 0\n2 5\n3 0\n4 0"):        "row 19: RELEASE_TIME_SECTION says that goods are not ready",
		tinyWith("MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3"):         "only one customer of each group",
		replaced(tinyInstance, "CVRP", "VRPB"):                      "deliveries before it collects",
		tinyWith("TIME_WINDOW_SECTION\n1 0 9\n2 8 7\n3 0 9\n4 0 9"): `row 21, column "TIME_WINDOW_SECTION": the window of node 2 is from 8 to 7`,
		tinyWith("TIME_WINDOW_SECTION\n1 0 9"):                      "1 nodes are listed",
		replaced(tinyInstance, " : 9", " 9"):                        `write it as "CAPACITY : 9"`,
		tinyWith("SERVICE_TIME: -1"):                                "-1 can't be negative",
		tinyWith("SERVICE_TIME_SECTION\n1 0\n2 -1\n3 0\n4 0"):       "service time of node 2 can't be negative",
		tinyWith("VEHICLES: many"):                                  `"MANY" is not a number of vehicles`,
		tinyWith("VEHICLES: 3", "CAPACITY_SECTION\n1 5\n2 5"):       "2 of the 3 vehicles are listed",
		tinyWith("VEHICLES: 2", "CAPACITY_SECTION\n1 5\n1 5"):       "vehicle 1 is listed twice",
		tinyWith("VEHICLES: 1", "CAPACITY_SECTION\n1 5\n2 5"):       `"2" is not a vehicle`,
		tinyWith("VEHICLES: 1", "VEHICLES_DEPOT_SECTION\n1 1\n2 1"): "vehicles 1 to 2 are listed",
		withSecondDepot(tinyWith("CAPACITY_SECTION\n1 5\n2 6")):     "nothing says which depot",
		replaced(tinyInstance, ": 9", ": 0"):                        "a capacity of 0",
		replaced(tinyInstance, ": 9", ": 9 9"):                      "there are 2 capacities",
		replaced(tinyInstance, "\n-1", "\n2 3 4"):                   "every node is a depot",
	} {
		_, err := ReadOrders(t.Context(), stopList(instance), Options{})
		wantProblem(t, err, want)
	}
}

func TestSolutionNamesDepotsThatTheInstanceDoesNotAssign(t *testing.T) {
	instance := withSecondDepot(tinyInstance)
	list := mustReadList(t, stopList(instance), Options{})
	var routes []model.Route
	for i, order := range list.Orders {
		g := list.Vehicles[1-i]
		routes = append(routes, model.Route{ID: strconv.Itoa(i + 1), Start: g.Start, End: g.End, Stops: []model.Stop{order.Stop}})
	}
	var written strings.Builder
	must(t, WriteSolution(&written, list.OrderList, routes, math.Nextafter(30.3, 0)))
	equal(t, written.String(), "Route #1: 1 2 1\nRoute #2: 0 3 0\nCost 30.3\n")
	equal(t, outline(mustRead(t, solvedInstance(instance, written.String()), Options{}).Routes), outline(routes))

	list.Unitless = false
	if err := WriteSolution(&written, list.OrderList, routes, 0); err == nil || !strings.Contains(err.Error(), "write a stop list") {
		t.Errorf("got %v for orders that are not an instance's", err)
	}
}
