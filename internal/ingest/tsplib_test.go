package ingest

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/testkit/refdata"
)

func TestSolutionsCostWhatTheirFilesSay(t *testing.T) {
	for _, name := range []string{"X-n101-k25", "ORTEC-n242-k12", "Leuven1", "Leuven2", "Antwerp1", "Flanders1"} {
		solution := reference(t, "vrplib/"+name+".sol")
		batch := mustRead(t, Input{Routes: *reference(t, "vrplib/"+name+".vrp"), Solution: solution}, Options{})
		total := 0.0
		for _, route := range batch.Routes {
			places := route.Places()
			for i, to := range places[1:] {
				from := places[i]
				if route.Distances.Kind == model.FromMatrix {
					leg, _ := batch.Matrix.Leg(from.ID, to.ID)
					total += leg.Km
				} else {
					total += math.Round(math.Hypot(from.Position.X-to.Position.X, from.Position.Y-to.Position.Y))
				}
			}
		}
		want := string(regexp.MustCompile(`Cost (\d+)`).FindSubmatch(solution.Data)[1])
		if got := strconv.Itoa(int(total)); got != want || len(batch.Notices) > 0 {
			t.Errorf("%s costs %s with notices %v, want %s and none", name, got, batch.Notices, want)
		}
	}
}

func TestEveryTSPLIBInstanceIsOneRoute(t *testing.T) {
	paths, _ := filepath.Glob(refdata.Path(t, "tsplib/*tsp"))
	equal(t, len(paths), 19)
	for _, path := range paths {
		in := Input{Routes: *reference(t, "tsplib/"+filepath.Base(path))}
		batch := mustRead(t, in, Options{})
		dimension := regexp.MustCompile(`DIMENSION *: *(\d+)`).FindSubmatch(in.Routes.Data)[1]
		route := batch.Routes[0]
		equal(t, route.Start.ID+" "+route.Stops[len(route.Stops)-1].ID, "1 "+string(dimension))
		equal(t, batch.Matrix != nil, bytes.Contains(in.Routes.Data, []byte("EXPLICIT")))
		wantNotice(t, batch.Notices, `"driven" means nothing`)
	}
}

func explicit(format, weights string) string {
	return "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + format + "\nEDGE_WEIGHT_SECTION\n" + weights + "\nEOF"
}

func TestWeightFormats(t *testing.T) {
	const want = "1>2:12 1>3:13 1>4:14 2>1:12 2>3:23 2>4:24 3>1:13 3>2:23 3>4:34 4>1:14 4>2:24 4>3:34"
	for format, weights := range map[string]string{
		"FULL_MATRIX":    "9999 12 13 14 12\n9999 23 24 13 23 -1 34 14 24 34 0",
		"UPPER_ROW":      "12 13 14 23 24 34",
		"LOWER_ROW":      "12 13 23 14 24 34",
		"UPPER_COL":      "12 13 23 14 24 34",
		"LOWER_COL":      "12 13 14 23 24 34",
		"UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0",
		"LOWER_DIAG_ROW": "0 12 0 13 23 0 14 24 34 0",
		"UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
		"LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
	} {
		equal(t, legs(mustRead(t, stopList(explicit(format, weights)), Options{}).Matrix), want)
	}
}

const tinyInstance = `NAME : tiny
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 9
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 1e1 0
DEMAND_SECTION
1 0
2 5
3 4
4 7
DEPOT_SECTION
1
-1
EOF
`

func solvedInstance(instance, solution string) Input {
	return Input{Routes: *file("a.vrp", instance), Solution: file("a.sol", solution)}
}

func TestSolutionsAndTours(t *testing.T) {
	for _, c := range []struct{ instance, solution, want, notice string }{
		{tinyInstance, "Route #7: 2 1\nRoute #8:\nRoute #9: 0 3 0\nCost 40", "7: 1 > 3 2 > 1\n9: 1 > 4 > 1", ""},
		{tinyInstance, "Route #1: 2", "1: 1 > 3 > 1", "a.vrp that are on no route (2)"},
		{tinyInstance, "TYPE : TOUR\nTOUR_SECTION\n3\n1\n4 2\n-1\nEOF", "1: 1 > 4 2 3 > 1", ""},
		{replaced(tinyInstance, "CVRP", "OVRP", "\n", "\r\n"), "Route #1: 1 2 3", "1: 1 > 2 3 4", ""},
		{replaced(tinyInstance, "EOF", "TIME_WINDOW_SECTION\n1 0 9"), "Route #1: 1 2 3", "1: 1 > 2 3 4 > 1", `left out: "TIME_WINDOW_SECTION"`},
	} {
		batch := mustRead(t, solvedInstance(c.instance, c.solution), Options{})
		equal(t, outline(batch.Routes), c.want)
		wantNotice(t, batch.Notices, c.notice)
	}
	in := solvedInstance(tinyInstance, "Route #1: 1 2\nRoute #2: 3")
	route := mustRead(t, in, Options{Week: week("2026-W51")}).Routes[1]
	equal(t, fmt.Sprint(route.File, " ", route.Row, " ", route.Date, " ", route.Distances.Kind), "a.sol 2 2026-12-14 tsplib-euc-2d")
	equal(t, route.Stops[0].Position, model.XY(10, 0))
	equal(t, amounts(route.Stops[0]), "7 - 0 0")
}

func TestTSPLIBProblems(t *testing.T) {
	const all = "Route #1: 1 2 3"
	for _, c := range []struct{ instance, solution, want string }{
		{tinyInstance, "", "give its .sol file with --solution"},
		{all, "", "a solution without its instance"},
		{"TOUR_SECTION\n1 2", "", "a tour without its instance"},
		{"location\nD\nA", all, "leave out --solution"},
		{tinyInstance, "Cost 5", "a.sol: the file has no routes"},
		{tinyInstance, "Route #1: 1\nRoute #2: 4", `a.sol row 2: "4" is not a node of a.vrp`},
		{tinyInstance, "Route #1: 1\nRoute #2: 1", "node 2 is already on route 1"},
		{tinyInstance, "Route #1: 1\nRoute #1: 2", "route 1 is also in row 1"},
		{replaced(tinyInstance, "EUC_2D", "XRAY1"), all, `"XRAY1" can't be read`},
		{replaced(tinyInstance, ": 4", ": four"), all, "is not a number of nodes"},
		{replaced(tinyInstance, ": 4", ": 5"), all, "4 nodes are listed, but DIMENSION is 5"},
		{replaced(tinyInstance, "3 6 8", "2 6 8"), all, "node 2 is listed twice"},
		{replaced(tinyInstance, "3 6 8", "3 6"), all, `a.vrp row 9, column "NODE_COORD_SECTION": the line has 2 values`},
		{replaced(tinyInstance, "1e1", "NaN"), all, `"NaN" is not a number`},
		{replaced(tinyInstance, "-1", "2"), all, "several depots"},
		{explicit("UPPER_ROW", "1 2 3 4 5"), "", "5 distances are listed, but UPPER_ROW with DIMENSION 4 has 6"},
		{explicit("UPPER_ROW", "1 2 3\n-4 5 6"), "", "row 6, column \"EDGE_WEIGHT_SECTION\": the distance from node 2 to node 3 is -4"},
	} {
		in := Input{Routes: *file("a.vrp", c.instance)}
		if c.solution != "" {
			in.Solution = file("a.sol", c.solution)
		}
		_, err := ReadRoutes(t.Context(), in, Options{})
		wantProblem(t, err, c.want)
	}
}

func TestDialectsOfVRPLIB(t *testing.T) {
	twoDepots := replaced(tinyInstance, "-1", "2\n-1")
	vehiclesDepots := replaced(twoDepots, "DEPOT_SECTION", "VEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2\nDEPOT_SECTION")
	for name, c := range map[string]struct{ instance, solution, want string }{
		"reload":            {tinyInstance, "Route #1: 1 0 2 3", "1: 1 > 2 > 1\n1-2: 1 > 3 4 > 1"},
		"vehicles' depots":  {vehiclesDepots, "Route #1: 2\nRoute #2:\nRoute #3: 3", "1: 1 > 3 > 1\n3: 2 > 4 > 2"},
		"depots in a route": {twoDepots, "Route #1: 1 2 3 1", "1: 2 > 3 4 > 2"},
	} {
		t.Run(name, func(t *testing.T) {
			batch := mustRead(t, solvedInstance(c.instance, c.solution), Options{})
			equal(t, outline(batch.Routes), c.want)
		})
	}
}

func TestRoundings(t *testing.T) {
	// The legs are 5, 5, 8.944 and 10 long.
	for _, c := range []struct {
		function, option string
		want             float64
	}{
		{"EUC_2D", "", 29},
		{"FLOOR_2D", "", 28},
		{"EUC_2D", "dimacs", 28.9},
		{"FLOOR_2D", "none", 28.944},
		{"EXACT_2D", "nearest", 29},
	} {
		in := solvedInstance(replaced(tinyInstance, "EUC_2D", c.function), "Route #1: 1 2 3")
		route := mustRead(t, in, Options{Rounding: c.option}).Routes[0]
		km := roads.Resolver{}.Driven(route).Km()
		equal(t, math.Round(1000*km)/1000, c.want)
		equal(t, route.InKm(), false)
	}
}
