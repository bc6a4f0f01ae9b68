package ingest

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const (
	directed  = "A>B:1 A>C:2 B>A:3 B>C:4 C>A:5 C>B:6"
	symmetric = "A>B:1 A>C:2 B>A:1 B>C:4 C>A:2 C>B:4"
	square    = ",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0"
)

var matrixShapes = []struct{ name, text, want, notice string }{
	{"square", square, directed, ""},
	{"any diagonal", "from/to,A,B,C\nA,9999,1,2\nB,3,x,4\nC,5,6", directed, ""},
	{"rows in another order", ",A,B,C\nC,5,6,\nA,,1,2\nB,3,,4", directed, ""},
	{"no corner", "A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0", directed, ""},
	{"labels last", "C,B,A,id\n2,1,0,A\n4,0,3,B\n0,6,5,C", directed, ""},
	{"title and two labels", "Table 1, roads\nno;id;name;A;B;C\n1;A;Ash;0;1,0;2\n2;B;Bow;3;0;4\n3;C;Cam;5;6;0", directed, ""},
	{"from and to above the labels", "From,To\n,A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0", directed, ""},
	{"totals", ",A,B,C,Total\nA,0,1,2,3\nB,3,0,4,7\nC,5,6,0,11\nSum,8,7,6,21", directed, "is left out"},
	{"labels in other case", ",A,B,C\na,0,1,2\nb,3,0,4\nc,5,6,0", directed, `the row "a" was taken as the column "A"`},
	{"numbers as labels", ",1,2\n1,0,2\n2,1,0", "1>2:2 2>1:1", ""},
	{"start and end as labels", ",start,end\nstart,0,2\nend,1,0", "end>start:1 start>end:2", ""},
	{"gaps", ",A,B,C\nA,0,,2\nB,3,0,null\nC,-,0,0", "A>C:2 B>A:3 C>B:0", ""},
	{"lower triangle", ",A,B,C\nA,0\nB,1,0\nC,2,4,0", symmetric, "triangular"},
	{"upper triangle", ",A,B,C\nA,,1,2\nB,,,4\nC,,,", symmetric, "triangular"},
	{"upper triangle, flush left", ",A,B,C\nA,0,1,2\nB,0,4\nC,0", symmetric, "triangular"},
	{"triangle over zeros", ",A,B,C\nA,0,1,2\nB,0,0,4\nC,0,0,0", symmetric, "triangular"},
	{"compact triangle", ",A,B\nB,1\nC,2,4", symmetric, "triangular"},
	{"compact upper triangle", ",B,C\nA,1,2\nB,,4", symmetric, "triangular"},
	{"triangle with its columns reversed", ",C,B,A\nA,2,1,0\nB,4,0\nC,0", symmetric, "triangular"},
	{"unit in the corner", "metres,A,B\nA,0,1500\nB,2 km,0", "A>B:1.5 B>A:2", ""},
	{"unit in the title", "Distances in miles\n,A,B\nA,0,1\nB,10,0", "A>B:1.609344 B>A:16.09344", "the title or note says"},
	{"unit in a note", ",A,B\nA,0,1\nB,10,0\n\nAll distances in miles", "A>B:1.609344 B>A:16.09344", "the title or note says"},
	{"no unit in the title", "Roads for a height of 4 m\n,A,B\nA,0,1\nB,10,0", "A>B:1 B>A:10", ""},
	{"perhaps a unit in the title", "Miles Transport Ltd\n,A,B\nA,0,1\nB,10,0", "A>B:1 B>A:10", "may speak of mi"},
	{"unit in a column", "from,to,distance,UOM\nA,B,1,MI\nB,A,10,mi", "A>B:1.609344 B>A:16.09344", ""},
	{"a state in a column", "from,to,distance,state\nA,B,1,MI\nB,A,10,MI", "A>B:1 B>A:10", "left out"},
	{"times as distances", "minutes,A,B\nA,0,1\nB,10,0", "A>B:1 B>A:10", "seems to hold times"},
	{"corner says to and from", "To \\ From,A,B\nA,0,1\nB,10,0", "A>B:1 B>A:10", "transpose it"},
	{"no direction to get wrong", "To \\ From,A,B\nA,0,1\nB,1,0", "A>B:1 B>A:1", ""},
	{"km as metres", `{"distances":[[0,12],[13,0]]}`, "0>1:0.012 1>0:0.013", "--distance-unit km"},
	{"pairs", "from,to,distance\nA,B,1\nB,A,3\nA,A,-1\nA,C,2\nA,B,1", "A>B:1 A>C:2 B>A:3", ""},
	{"pairs one way", "Origin;Destination;km\nA;B;1\nC;A;2\nB;C;4\nTotal;;7", symmetric, "used for both"},
	{"pair with no way back", "from,to,km\nA,B,1\nB,A,", "A>B:1", ""},
	{"pairs with durations", "to,from,distance_m,Travel time (s)\nB,A,1000,90\nA,B,3000,", "A>B:1/1.5 B>A:3", ""},
	{"pairs with clock times", "from,to,km,time\nA,B,90,1:30\nB,A,1,0:01:30", "A>B:90/90 B>A:1/1.5", "hours and minutes"},
	{"pairs without a header", "A,B,1\nA,C,2\nB,C,4", symmetric, "taken as from, to and distance"},
	{"pairs of numbers", "i,j,d\n1,2,3\n2,1,2\n1,3,1\n3,1,2", "1>2:3 1>3:1 2>1:2 3>1:2", "taken as from, to and distance"},
	{"pairs misspelt", "from,to,km\nA,B,1\nB,a,2\nB,A,3", "A>B:1 B>A:3 B>a:2", "count as two ids"},
	{"seconds as minutes", "from,to,km,duration\nA,B,10,900\nB,A,10,900", "A>B:10/900 B>A:10/900", "typical speed of 0.6667 km/h"},
	{"metres as km", ",A,B\nA,0,8000\nB,9000,0", "A>B:8000 B>A:9000", "--distance-unit m"},
}

func TestMatrixShapes(t *testing.T) {
	for _, c := range matrixShapes {
		t.Run(c.name, func(t *testing.T) {
			matrix, notices, err := ReadMatrix(t.Context(), *file("km.csv", c.text), nil, Options{})
			if err != nil {
				t.Fatal(err)
			}
			equal(t, legs(matrix), c.want)
			wantNotice(t, notices, c.notice)
		})
	}
}

// Small whole numbers as both ids and distances are the hardest case for telling labels from values.
func TestNumberedMatrixIsNeverMisread(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 6).Draw(t, "n")
		first := rapid.IntRange(0, 1).Draw(t, "first id")
		grid := rapid.SampledFrom([]string{"", "id"}).Draw(t, "corner")
		pairs := "from,to,km\n"
		for j := range n {
			grid += fmt.Sprint(",", first+j)
		}
		var want []string
		for i := first; i < first+n; i++ {
			grid += fmt.Sprint("\n", i)
			for j := first; j < first+n; j++ {
				km := 0
				if i != j {
					km = rapid.IntRange(1, 6).Draw(t, "km")
					want = append(want, fmt.Sprintf("%d>%d:%d", i, j, km))
				}
				grid += fmt.Sprint(",", km)
				pairs += fmt.Sprintf("%d,%d,%d\n", i, j, km)
			}
		}
		for _, text := range []string{grid, pairs, strings.Replace(pairs, "from,to,km", "a,b,c", 1)} {
			matrix, _, err := ReadMatrix(t.Context(), *file("km.csv", text), nil, Options{})
			if err != nil || legs(matrix) != strings.Join(want, " ") {
				t.Fatalf("misread, or %v:\n%s", err, text)
			}
		}
	})
}

func TestMatrixProblems(t *testing.T) {
	for text, want := range map[string]string{
		",A,B\nA,0,-1\nB,1,0":                `km.csv row 2, column "B": -1 is negative`,
		",A,B\nA,0,far\nB,1,0":               `"far" is not a number`,
		",A,B\nA,0,5 min\nB,1,0":             `"5 min" is not a number`,
		",A,B\nA,0,1,5\nB,1,0":               `"5" in column 4 is under no label`,
		",A,B,C\nA,0,1,2\nB,3,4\nC,5,6,0":    "row 3: the row has 3 cells, and the header 4",
		",A,B,A\nA,0,1,0\nB,1,0,1":           `"A" labels two columns`,
		",A,B,C\nA,0,1,2\nB,1,0,2\nB,1,0,2":  `"B" also labels row 3`,
		",A,B,C\nA,0,1,2\n,1,0,2\nC,1,2,0":   "row 3: the row has no label",
		",A,B\nA,0,\nB,,0":                   "holds no distances",
		"0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0": "label its rows and columns",
		"0,1,2\n1,0,4\n2,4,0":                "label its rows and columns",
		";A;B\nA;0;1,234\nB;2,345;0":         "--decimal",
		"from,to,km\nA,B,1\nA,B,2":           `row 3, column "km": the leg from "A" to "B" has another value in row 2`,
		"from,to,km\nA,,1\nA,B,2":            `row 2, column "to": the cell is blank`,
		"from,to,minutes\nA,B,1\nB,A,1":      "the columns from, to and distance",
		"a,b,c,d\nA,B,1,2\nB,A,1,2\nB,C,1,2": "is not the header of a matrix",
		",A\nA,,,0\nB,,0\nC,0":               "is under no label",
		`{"code":"TooBig","message":"Too"}`:  `OSRM answered "TooBig"`,
		`{"durations":[[0,1],[1,0]]}`:        "annotations=duration,distance",
		`{"distances":[[0,1],[1]]}`:          "differ in number",
		`{"distances":[[0,-1],[1,0]]}`:       "a distance or duration is -1",
		"{\n\"distances\":[[0,1],\n[1,":      "row 3: the JSON is broken",
	} {
		t.Run(want, func(t *testing.T) {
			_, _, err := ReadMatrix(t.Context(), *file("km.csv", text), nil, Options{})
			wantProblem(t, err, want)
		})
	}
}

func TestUnitsAndDurations(t *testing.T) {
	opts := Options{DistanceUnit: "m", DurationUnit: "h"}
	distances := *file("m.csv", ",A,B\nA,0,30000\nB,45000,0")
	matrix, notices, err := ReadMatrix(t.Context(), distances, file("h.csv", "from,to,duration\nA,B,0.5\nB,A,\nA,C,1"), opts)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, legs(matrix), "A>B:30/30 B>A:45")
	wantNotice(t, notices, "1 of the 2 legs of m.csv have no duration")

	_, _, err = ReadMatrix(t.Context(), distances, file("h.csv", ",X,Y\nX,0,1\nY,1,0"), opts)
	wantProblem(t, err, "h.csv: no duration is for a leg of m.csv")
	_, _, err = ReadMatrix(t.Context(), *file("km.csv", "from,to,km\nA,B,1"), nil, opts)
	wantProblem(t, err, "the header says km, but --distance-unit says m")
}

func TestMatrixIsCheckedAgainstItsRoutes(t *testing.T) {
	in := stopList("location,x,y\nA,0,0\nB,10,0")
	for km, want := range map[string]string{"13": "", "1300.5": "check their unit", "13000": "--distance-unit m", "8": "--distance-unit mi"} {
		in.Distances = file("km.csv", fmt.Sprintf(",A,B\nA,0,%s\nB,%[1]s,0", km))
		batch := mustRead(t, in, Options{Depot: "A", DistanceUnit: "km"})
		equal(t, batch.Routes[0].Distances.Kind, "matrix")
		wantNotice(t, batch.Notices, want)
	}
	in = stopList("location\nA\n007\nZ")
	in.Distances = file("km.csv", "from,to,km\nA,7,1")
	_, err := ReadRoutes(t.Context(), in, Options{})
	wantProblem(t, err, `stops.csv row 3: location "007" is not in km.csv, which has "7"`, `row 4: location "Z" is not in km.csv`)
}

func TestOSRMTableTakesTheStopListsIDs(t *testing.T) {
	reply := reference(t, "routing/table_docs_3x3.json")
	const want = "A>B:1.88689/3.21 A>C:3.7913/6.38 B>A:1.824/3.316666667 B>C:2.83809/4.731666667 C>A:3.27536/5.745 C>B:2.36173/3.705"
	for _, text := range []string{"id\nA\nB\nC", "id,lon,lat\nC,13.428555,52.523219\nA,13.38886,52.517037\nB,13.397634,52.529407"} {
		in := stopList(text)
		in.Distances = reply
		batch := mustRead(t, in, Options{})
		equal(t, legs(batch.Matrix), want)
		wantNotice(t, batch.Notices, "no road for 2 legs")
	}
	numbered := mustRead(t, withMatrix("id\n1\n3\n2", reply), Options{})
	equal(t, legs(numbered.Matrix), replaced(want, "A", "1", "B", "2", "C", "3"))
	matrix, _, err := ReadMatrix(t.Context(), *reply, nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, legs(matrix), replaced(want, "A", "0", "B", "1", "C", "2"))

	for text, want := range map[string]string{
		"id\nA\nB": "the table has 3 points, and the routes have 2",
		"id,lon,lat\nA,13.38886,52.517037\nB,13.397634,52.529407\nC,13.5,52.5": `location "C" is not in`,
	} {
		_, err := ReadRoutes(t.Context(), withMatrix(text, reply), Options{})
		wantProblem(t, err, want)
	}
}

func TestOSRMNullIsAGap(t *testing.T) {
	matrix, _, err := ReadMatrix(t.Context(), *file("table.json", `{"distances":[[0,null],[500,0]]}`), nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, legs(matrix), "1>0:0.5")
}
