package tsp_test

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/refdata"
	"fairmile/internal/roads"
	"fairmile/internal/tsp"
)

const referenceWork = 10_000_000_000

// readMatrices returns a matrix for each route of an instance, or of its solution if one is named.
func readMatrices(tb testing.TB, instance, solution string) []*tsp.Matrix {
	tb.Helper()
	in := ingest.Input{Routes: ingest.File{Name: instance, Data: refdata.Read(tb, instance)}}
	if solution != "" {
		in.Solution = &ingest.File{Name: solution, Data: refdata.Read(tb, solution)}
	}
	batch, err := ingest.ReadRoutes(in, ingest.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	var matrices []*tsp.Matrix
	for _, route := range batch.Routes {
		legs, _, err := roads.Resolver{Matrix: batch.Matrix}.Legs(tb.Context(), route)
		if err != nil {
			tb.Fatal(err)
		}
		end := len(legs) - 1
		km := make([][]float64, end)
		for i := range km {
			km[i] = []float64{legs[i][end].Km}
			for _, leg := range legs[i][1:end] {
				km[i] = append(km[i], leg.Km)
			}
		}
		m, err := tsp.NewMatrix(km)
		if err != nil {
			tb.Fatal(err)
		}
		matrices = append(matrices, m)
	}
	return matrices
}

func solveWhole(m *tsp.Matrix) tsp.Solution {
	nodes := make([]int, m.Len()-1)
	for i := range nodes {
		nodes[i] = i + 1
	}
	return tsp.NewSolver(m).Solve(nodes, nil, referenceWork)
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
			m := readMatrices(t, "tsplib/"+row[0], "")[0]
			if testing.Short() && m.Len() > 36 {
				t.Skip("large")
			}
			got := solveWhole(m)
			if cost := strconv.FormatFloat(m.Real(float64(got.Cost)), 'f', -1, 64); cost != row[1] || !got.Proven {
				t.Errorf("costs %s, proven %v; the optimum is %s", cost, got.Proven, row[1])
			}
		})
	}
}

func BenchmarkTSPLIB(b *testing.B) {
	for _, row := range publishedOptima(b) {
		b.Run(row[0], func(b *testing.B) {
			m := readMatrices(b, "tsplib/"+row[0], "")[0]
			for b.Loop() {
				solveWhole(m)
			}
		})
	}
}

// BenchmarkWeekOfTours proves the tour of every route of a real week.
func BenchmarkWeekOfTours(b *testing.B) {
	for _, week := range []string{"Flanders1", "Antwerp1", "Leuven1", "Leuven2", "ORTEC-n242-k12"} {
		b.Run(week, func(b *testing.B) {
			matrices := readMatrices(b, "vrplib/"+week+".vrp", "vrplib/"+week+".sol")
			var unproven, most int64
			for b.Loop() {
				for _, m := range matrices {
					got := solveWhole(m)
					if most = max(most, got.Work); !got.Proven {
						unproven++
					}
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(matrices)), "ms/route")
			b.ReportMetric(float64(unproven)/float64(b.N), "unproven")
			b.ReportMetric(float64(most), "most-steps")
		})
	}
}
