package alloc_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest"
	"fairmile/internal/roads"
	"fairmile/internal/testkit/refdata"
)

// routeLegs are one route's distances, the depot first.
type routeLegs [][]float64

// readRouteLegs reads the one route of an instance, or those of its solution if one is named.
func readRouteLegs(tb testing.TB, instance, solution string) []routeLegs {
	tb.Helper()
	in := ingest.Input{Routes: ingest.File{Name: instance, Data: refdata.Read(tb, instance)}}
	if solution != "" {
		in.Solution = &ingest.File{Name: solution, Data: refdata.Read(tb, solution)}
	}
	batch, err := ingest.ReadRoutes(tb.Context(), in, ingest.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	var routes []routeLegs
	for _, route := range batch.Routes {
		legs, _, err := roads.Resolver{Matrix: batch.Matrix}.Legs(tb.Context(), route)
		if err != nil {
			tb.Fatal(err)
		}
		end := len(legs) - 1
		km := make(routeLegs, end)
		for i := range km {
			km[i] = []float64{legs[i][end].Km}
			for _, leg := range legs[i][1:end] {
				km[i] = append(km[i], leg.Km)
			}
		}
		routes = append(routes, km)
	}
	return routes
}

// solve returns a new game, having proved its tour, and that tour's length.
func (legs routeLegs) solve(tb testing.TB) (g *alloc.Game, length float64) {
	tb.Helper()
	stops := make([]alloc.Stop, len(legs)-1)
	for i := range stops {
		stops[i] = alloc.Stop{ID: fmt.Sprintf("%03d", i), Quantity: 1}
	}
	g, err := alloc.NewGame(stops, legs)
	if err != nil {
		tb.Fatal(err)
	}
	order, proven, err := g.Optimal(tb.Context())
	if err != nil || !proven || len(order) != len(stops) {
		tb.Fatalf("order %v, proven %v: %v", order, proven, err)
	}
	at := 0
	for _, stop := range order {
		length += legs[at][stop+1]
		at = stop + 1
	}
	return g, length + legs[at][0]
}

// publishedOptima lists each TSPLIB file's name and optimum.
func publishedOptima(tb testing.TB) [][]string {
	tb.Helper()
	rows, err := csv.NewReader(bytes.NewReader(refdata.Read(tb, "tsplib/optima.csv"))).ReadAll()
	if err != nil || len(rows) < 2 {
		tb.Fatalf("%d rows of optima: %v", len(rows), err)
	}
	return rows[1:]
}

func TestProvesThePublishedOptimaOfTSPLIB(t *testing.T) {
	for _, row := range publishedOptima(t) {
		t.Run(row[0], func(t *testing.T) {
			legs := readRouteLegs(t, "tsplib/"+row[0], "")[0]
			if testing.Short() && len(legs) > 36 {
				t.Skip("large")
			}
			if _, length := legs.solve(t); strconv.FormatFloat(length, 'f', -1, 64) != row[1] {
				t.Errorf("the tour is %v long; the optimum is %s", length, row[1])
			}
		})
	}
}

func TestProvesEveryLongRouteOfARealWeek(t *testing.T) {
	if testing.Short() {
		t.Skip("46 routes of up to 105 stops")
	}
	for _, legs := range readRouteLegs(t, "vrplib/Leuven2.vrp", "vrplib/Leuven2.sol") {
		driven := legs[len(legs)-1][0]
		for i := 1; i < len(legs); i++ {
			driven += legs[i-1][i]
		}
		if _, length := legs.solve(t); length > driven {
			t.Errorf("the optimal tour is %v long, but the route was driven in %v", length, driven)
		}
	}
}

func BenchmarkTSPLIB(b *testing.B) {
	for _, row := range publishedOptima(b) {
		b.Run(row[0], func(b *testing.B) {
			legs := readRouteLegs(b, "tsplib/"+row[0], "")[0]
			for b.Loop() {
				legs.solve(b)
			}
		})
	}
}

// BenchmarkQuickProxies proves each tour of a real week and adds every proxy that
// isn't costly. The tours alone are the baseline.
func BenchmarkQuickProxies(b *testing.B) {
	for _, week := range []string{"Flanders1", "Leuven2"} {
		routes := readRouteLegs(b, "vrplib/"+week+".vrp", "vrplib/"+week+".sol")
		for _, methods := range [][]alloc.Method{nil, alloc.Proxies()} {
			name := week + "/tours"
			if methods != nil {
				name += "-and-proxies"
			}
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					for _, legs := range routes {
						allocateQuickly(b, legs, methods)
					}
				}
				b.ReportMetric(1000*b.Elapsed().Seconds()/float64(b.N*len(routes)), "ms/route")
			})
		}
	}
}

func allocateQuickly(b *testing.B, legs routeLegs, methods []alloc.Method) {
	g, _ := legs.solve(b)
	for _, m := range methods {
		if opts := alloc.DefaultOptions(); !g.Costly(m, opts) {
			if _, err := g.Allocate(b.Context(), m, opts, alloc.Resources{}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
