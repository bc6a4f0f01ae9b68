package ingest

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fairmile/internal/model"
)

// roadGrid writes the distances between some points, with other text in some cells.
func roadGrid(corner string, points []model.Position, scale float64, cell func(i, j int, distance string) string) string {
	text := corner
	for j := range points {
		text += fmt.Sprint(",P", j)
	}
	for i, from := range points {
		text += fmt.Sprint("\nP", i)
		for j, to := range points {
			text += "," + cell(i, j, fmt.Sprint(math.Round(scale*math.Hypot(from.X-to.X, from.Y-to.Y))))
		}
	}
	return text
}

func drawTown(t *rapid.T) []model.Position {
	coordinate := rapid.IntRange(0, 60)
	point := rapid.Custom(func(t *rapid.T) model.Position {
		return model.XY(float64(coordinate.Draw(t, "x")), float64(coordinate.Draw(t, "y")))
	})
	return rapid.SliceOfNDistinct(point, 4, 8, rapid.ID).Draw(t, "points")
}

func TestAMarkerReadsAsABlank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := drawTown(t)
		corner := rapid.SampledFrom([]string{"km", "metres"}).Draw(t, "unit")
		markers := []string{"999999", "9999999.99", "1000000", "1e9", "2147483647", "4294967295", "9223372036854775807", "1.7976931348623157e308", "NaN", "inf", "Infinity", "∞"}
		scale := 1000.0
		if corner == "km" {
			scale = 1
			markers = append(markers, "999", "9999", "1000", "32767", "5000")
		}
		marker := rapid.SampledFrom(markers).Draw(t, "marker")
		// P0 keeps its roads, so that there is a way round.
		a := rapid.IntRange(1, len(points)-2).Draw(t, "a")
		read := func(noRoad string) (string, []model.Problem) {
			text := roadGrid(corner, points, scale, func(i, j int, distance string) string {
				if i == a && j > a || j == a && i == a+1 {
					return noRoad
				}
				return distance
			})
			matrix, notices, err := ReadMatrix(t.Context(), *file("km.csv", text), nil, Options{})
			if err != nil {
				t.Fatalf("%v\n%s", err, text)
			}
			return legs(matrix), notices
		}
		want, _ := read("")
		got, notices := read(marker)
		if got != want || !strings.Contains(fmt.Sprint(notices), fmt.Sprintf(`row %d, column "P%d"`, a+2, a+1)) {
			t.Fatalf("got %s with %v\nwant %s", got, notices, want)
		}
	})
}

// A real distance may look like a marker, and a real place may be very far from the others.
func TestNoRealDistanceIsDropped(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := drawTown(t)
		far := rapid.SampledFrom([]float64{999, 1000, 10000, 32767, 65535}).Draw(t, "far")
		points = append(points, model.XY(points[0].X+far/1000, points[0].Y), model.XY(points[1].X, points[1].Y+1000))
		text := roadGrid("metres", points, 1000, func(_, _ int, distance string) string { return distance })
		matrix, _, err := ReadMatrix(t.Context(), *file("m.csv", text), nil, Options{})
		if n := len(points); err != nil || matrix.Len() != n*(n-1) {
			t.Fatalf("legs were lost, or %v:\n%s", err, text)
		}
	})
}

func TestMarkersInEveryKindOfMatrix(t *testing.T) {
	const want = "0>1:3 0>2:5 1>0:3 2>0:5"
	for name, text := range map[string]string{
		"pairs":       "from,to,km\n0,1,3\n0,2,5\n1,2,99999",
		"triangle":    ",0,1,2\n0,0,3,5\n1,,0,9999\n2,,,0",
		"marked half": ",0,1,2\n0,0,3,5\n1,9999,0,9999\n2,9999,9999,0",
		"OSRM":        `{"code":"Ok","distances":[[0,3000,5000],[3000,0,214748364.7],[5000,214748364.7,0]]}`,
		"Python":      `{"note":"NaN","distances":[[0,3000,5000],[3000,0,NaN],[5000,Infinity,0]]}`,
		"Java":        `[[0,3,5],[3,0,"Infinity"],[5,1e400,0]]`,
	} {
		t.Run(name, func(t *testing.T) {
			matrix, _, err := ReadMatrix(t.Context(), *file("m", text), nil, Options{})
			must(t, err)
			equal(t, legs(matrix), want)
		})
	}

	batch := mustRead(t, stopList(explicit("UPPER_ROW", "3 5 4 9999999 6 2")), Options{})
	equal(t, strings.Contains(legs(batch.Matrix), "2>3"), false)
	wantNotice(t, batch.Notices, `"no road"`)

	batch = mustRead(t, stopList(`{"vehicles":[{"id":1,"start_index":0,"steps":[{"type":"job","id":1},{"type":"job","id":2}]}],
		"jobs":[{"id":1,"location_index":1},{"id":2,"location_index":2}],"matrices":{"car":{
		"distances":[[0,3000,5000],[3000,0,4000],[5000,2147483647,0]],"durations":[[0,300,999999],[300,0,240],[480,2147483647,0]]}}}`), Options{})
	equal(t, legs(batch.Matrix), "1>2:4/4 1>depot-0:3/5 2>depot-0:5/8 depot-0>1:3/5 depot-0>2:5")
	wantNotice(t, batch.Notices, `column "[2][1]"`)
}

func TestNumbersThatMayBeMarkers(t *testing.T) {
	for name, c := range map[string]struct{ matrix, want, warns string }{
		"nines not far above the way round": {"m,D,A,B\nD,0,25000,30000\nA,25000,0,99999\nB,30000,99999,0", "", ""},
		"nines with no shorter way":         {"km,D,A,B\nD,0,500,600\nA,500,0,999\nB,600,999,0", "999", "far more than any other"},
		"nines among their like":            {"m,D,A,B\nD,0,700,1200\nA,700,0,999\nB,1200,999,0", "0.999", ""},
		"an island":                         {"km,D,A,B\nD,0,10,1000\nA,10,0,1000\nB,1000,1000,0", "1000", "far more than any other"},
		"a bridge":                          {"km,D,A,B\nD,0,1,2\nA,1,0,35\nB,2,1,0", "35", "far more than any other"},
		"a one-way street":                  {"m,D,A,B\nD,0,100,200\nA,100,0,1000\nB,200,100,0", "1", "far more than any other"},
	} {
		t.Run(name, func(t *testing.T) {
			batch := mustRead(t, withMatrix("location\nD\nA\nB", file("km.csv", c.matrix)), Options{})
			got := ""
			if leg, ok := batch.Matrix.Leg("A", "B"); ok {
				got = fmt.Sprint(leg.Km)
			}
			equal(t, got, c.want)
			wantWarning(t, batch.Routes, c.warns)
		})
	}
}

func TestZeroLegs(t *testing.T) {
	const placed = "location,x,y\nD,0,0\nA,10,0\nB,10,10"
	for name, c := range map[string]struct{ stops, matrix, want, warns string }{
		"one building":      {"location\nD\nA\nB", ",D,A,B\nD,0,9,9\nA,9,0,0\nB,9,0,0", "A>B:0", ""},
		"by coordinates":    {placed, ",D,A,B\nD,0,11,16\nA,11,0,0\nB,16,0,0", "", "between places 10 km apart, so it is left out"},
		"by the way back":   {"location\nD\nA\nB", ",D,A,B\nD,0,11,11\nA,11,0,0\nB,11,12,0", "", "about 12 km apart"},
		"by a third place":  {"location\nD\nA\nB", ",D,A,B\nD,0,5,30\nA,5,0,0\nB,30,0,0", "", "about 25 km apart"},
		"in a town":         {"location\nD\nA\nB", "m,D,A,B\nD,0,900,2000\nA,900,0,0\nB,2000,0,0", "A>B:0", "about 1.1 km apart"},
		"rounded to km":     {"location\nD\nA\nB", ",D,A,B\nD,0,1,2\nA,1,0,0\nB,2,0,0", "A>B:0", ""},
		"either is wrong":   {placed, ",D,A,B\nD,0,13,13\nA,13,0,0\nB,13,0,0", "A>B:0", "between places 10 km apart."},
		"free way to depot": {"location\nD\nA\nB", ",D,A,B\nD,0,11,16\nA,0,0,12\nB,0,12,0", "A>B:12", `Every leg to "D" is 0 km`},
	} {
		t.Run(name, func(t *testing.T) {
			batch := mustRead(t, withMatrix(c.stops, file("km.csv", c.matrix)), Options{})
			got := ""
			if leg, ok := batch.Matrix.Leg("A", "B"); ok {
				got = fmt.Sprint("A>B:", leg.Km)
			}
			equal(t, got, c.want)
			wantWarning(t, batch.Routes, c.warns)
		})
	}
}
