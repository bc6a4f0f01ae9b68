package e2e_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/adhoc"
)

func TestAllocateNeedsNoDatabase(t *testing.T) {
	u := newUser(t).with("PATH=", "DATABASE_URL=postgres://127.0.0.1:1/none")
	u.write("stops.csv", fixture.Paper)

	// These names are fixed, so they are spelled out rather than taken from the product's types.
	type stop struct {
		Location string
		Share    float64
		Low      float64 `json:"share_low"`
		High     float64 `json:"share_high"`
	}
	type route struct {
		Route, Method   string
		Driven, Optimal float64
		Proven          bool `json:"optimal_proven"`
		Evaluations     int
		Stops           []stop
	}
	printed := u.run("allocate stops.csv --format json").stdout
	got := decode[struct{ Routes []route }](t, printed).Routes[0]
	if got.Route != "R1" || got.Method != "exact" || got.Driven != 210 || got.Optimal != 210 || !got.Proven || got.Evaluations != 3 {
		t.Errorf("got %+v", got)
	}
	first := got.Stops[0]
	if first.Location != "S1" || math.Abs(first.Share-100.0/210) > 1e-12 || first.Low != first.Share || first.High != first.Share {
		t.Errorf("the first stop is %+v", first)
	}

	rows := records(t, u.run("allocate stops.csv --format csv --currency KWD --per-km 1 --per-route 0.001").stdout)
	if rows[0]["amount"] != "100.001" || rows[1]["amount"] != "110.000" {
		t.Errorf("got %v", rows)
	}
	for _, method := range alloc.Methods() {
		u.run("allocate stops.csv --stability --method "+string(method)).prints("S1", "S2", "in_core")
	}
}

func TestAllocateMatchesThePublishedValues(t *testing.T) {
	published := map[string]float64{}
	for _, row := range records(t, string(refdata.Read(t, "published/shapley.csv"))) {
		published[row["location"]] = fixture.Must(strconv.ParseFloat(row["shapley"], 64))(t)
	}
	printed := newUser(t).run("allocate --format json", refdata.Path(t, "published/stops.csv")).stdout
	got := decode[adhoc.FileSplit](t, printed)
	worst := 0.0
	for _, route := range got.Routes {
		for _, stop := range route.Stops {
			worst = max(worst, math.Abs(stop.Distance-published[stop.Location])/route.Optimal)
			delete(published, stop.Location)
		}
	}
	t.Logf("the worst difference is %.1e of the tour", worst)
	if len(got.Routes) != 160 || len(published) != 0 || worst > 1e-6 {
		t.Errorf("%d routes, %d values unmatched, and a difference of %g of the tour", len(got.Routes), len(published), worst)
	}
}

func TestThreadsAndRowOrderChangeNoShare(t *testing.T) {
	u := newUser(t)
	rows := strings.SplitAfter(fixture.RandomRoute("2026-12-14", "R", 24, 1), "\n")
	u.write("a.csv", fixture.Header+strings.Join(rows, ""))
	u.write("b.csv", fixture.Header+rows[0]+strings.Join(rows[12:], "")+strings.Join(rows[1:12], ""))
	shares := map[string]string{}
	for _, row := range records(t, u.run("allocate a.csv --threads 1 --format csv").stdout) {
		shares[row["location"]] = row["share"]
	}
	for _, row := range records(t, u.run("allocate b.csv --threads 3 --format csv").stdout) {
		if row["share"] != shares[row["location"]] || row["method"] != "sampled" || row["estimate"] != "true" {
			t.Errorf("got %v, want a sampled %s", row, shares[row["location"]])
		}
	}
}

func TestAllocateRefusesClearly(t *testing.T) {
	u := newUser(t)
	u.write("stops.csv", fixture.Paper)
	u.write("long.csv", fixture.Paper+fixture.RandomRoute("2026-12-14", "Long", 26, 1))
	u.write("huge.csv", fixture.Header+fixture.RandomRoute("2026-12-14", "Huge", 201, 1))
	u.write("bare.csv", "location,x,y\nDC,0,0\nS1,1,1\n")
	u.refuses("allocate long.csv --method exact", "long.csv row 5", `"Long"`, "26", "25")
	u.refuses("allocate huge.csv", "huge.csv row", "200")
	u.refuses("allocate bare.csv --method quantity", "bare.csv row 2", "quantit")
	u.refuses("allocate missing.csv", "missing.csv", "no such file")
	u.refuses("allocate stops.csv --method fair", `"fair" is not a method`)
	u.refuses("allocate stops.csv --tolerance 0", "tolerance")
	u.refuses("allocate stops.csv --threads 0", "threads")
	u.refuses("allocate stops.csv --per-km 1", "--currency")
	u.refuses("allocate stops.csv --per-km 1,20 --currency EUR", "--per-km", "write it as 1.20")
}
