package e2e_test

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

func instance(tb testing.TB, name string) []model.Route {
	tb.Helper()
	file := func(extension string) *ingest.File {
		return &ingest.File{Name: name + extension, Data: refdata.Read(tb, "vrplib/"+name+extension)}
	}
	in := ingest.Input{Routes: *file(".vrp"), Solution: file(".sol")}
	return fixture.Must(ingest.ReadRoutes(tb.Context(), in, ingest.Options{}))(tb).Routes
}

// writeCopies writes week.vrp and week.sol with the routes several times over. Each copy has
// locations of its own, so the cache can't serve one from another.
func (u *user) writeCopies(routes []model.Route, copies int) {
	var nodes, demands, solution strings.Builder
	node := 1
	fmt.Fprintf(&nodes, "1 %v %v\n", routes[0].Start.Position.X, routes[0].Start.Position.Y)
	for i := range copies * len(routes) {
		fmt.Fprintf(&solution, "Route #%d:", i+1)
		for _, stop := range routes[i%len(routes)].Stops {
			node++
			fmt.Fprintf(&nodes, "%d %v %v\n", node, stop.Position.X, stop.Position.Y)
			fmt.Fprintf(&demands, "%d %s\n", node, stop.Quantity.Decimal)
			fmt.Fprintf(&solution, " %d", node-1)
		}
		solution.WriteString("\n")
	}
	u.write("week.sol", solution.String())
	u.write("week.vrp", fmt.Sprintf(`NAME : copies
TYPE : CVRP
DIMENSION : %d
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
%sDEMAND_SECTION
1 0
%sDEPOT_SECTION
1
-1
EOF
`, node, &nodes, &demands))
}

// measure runs commands, and reports their time together and each one's peak memory.
func (u *user) measure(b *testing.B, name string, lines ...string) (last result) {
	b.Helper()
	// Linux starts a child's peak at its parent's, so ours is reset.
	// Elsewhere there is no such file, and no peak is reported.
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	began := time.Now()
	for _, line := range lines {
		last = u.run(line)
		if runtime.GOOS == "linux" { // Elsewhere the peak isn't in KiB.
			command, _, _ := strings.Cut(line, " ")
			peakKiB := last.state.SysUsage().(*syscall.Rusage).Maxrss
			b.ReportMetric(float64(peakKiB)/1024, name+"-"+command+"-MiB")
		}
	}
	b.ReportMetric(time.Since(began).Seconds(), name+"-s")
	return last
}

func (u *user) measureWeek(b *testing.B, name, week string) {
	b.Helper()
	out := u.measure(b, name, "import week.vrp --solution week.sol --week "+week, "run --format json --week "+week).stdout
	if run := decode[store.Run](b, out); !run.Complete {
		b.Fatalf("got %+v", run)
	}
}

// BenchmarkWeek times `import` and `run` on the private cluster, starting and stopping it included.
// The first week, which has nothing cached, is the baseline of the next.
func BenchmarkWeek(b *testing.B) {
	for _, c := range []struct {
		name   string
		copies int
	}{{"Leuven1", 1}, {"Antwerp1", 1}, {"Leuven2", 1}, {"Flanders1", 1}, {"Flanders1", 10}} {
		b.Run(fmt.Sprintf("%s×%d", c.name, c.copies), func(b *testing.B) {
			for b.Loop() {
				u := newUser(b)
				u.run(unitRates)
				u.writeCopies(instance(b, c.name), c.copies)
				u.measureWeek(b, "first", "2026-W50")
				if c.copies == 1 {
					u.measureWeek(b, "next", "2026-W51")
				}
			}
		})
	}
}

// BenchmarkImport stores a stop list in which every location is new, at two sizes to show that time is linear.
func BenchmarkImport(b *testing.B) {
	for _, rows := range []int{20_000, 200_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				u := newUser(b)
				u.run(unitRates)
				var stops strings.Builder
				for i := range rows / 25 {
					stops.WriteString(fixture.RandomRoute("2026-12-14", fmt.Sprint("R", i), 24, uint64(i)))
				}
				u.write("stops.csv", fixture.Header+stops.String())
				u.measure(b, "csv", "import stops.csv")
			}
		})
	}
}

// BenchmarkDemo times the demo from the start of the binary, with no cluster yet, until it says how to get in.
func BenchmarkDemo(b *testing.B) {
	for b.Loop() {
		newUser(b).start("serve --demo --listen 127.0.0.1:0").await("The demo is ready")
	}
}
