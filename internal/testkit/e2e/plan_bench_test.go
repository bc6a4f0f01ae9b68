package e2e_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// reference is a public instance, whose .sol has the best known cost.
type reference struct {
	name, flags string
	// perSolUnit is how many units of a plan's cost make one of the .sol's. 0 stands for 1.
	perSolUnit float64
}

var (
	xInstances = references("planning/", "", "X-n115-k10", "X-n143-k7", "X-n176-k26", "X-n228-k23",
		"X-n294-k50", "X-n459-k26", "X-n701-k44", "X-n979-k58")
	solomonInstances = references("planning/", "--rounding dimacs", "C204", "R101", "R112", "R207", "RC105", "RC208")
)

func references(folder, flags string, names ...string) []reference {
	var list []reference
	for _, name := range names {
		list = append(list, reference{name: folder + name, flags: flags})
	}
	return list
}

// gap is how far a cost is above the best known one, in percent.
func (r reference) gap(tb testing.TB, cost float64) float64 {
	tb.Helper()
	best := lastNumber(tb, string(refdata.Read(tb, r.name+".sol")))
	if r.perSolUnit != 0 {
		best *= r.perSolUnit
	}
	return 100 * (cost/best - 1)
}

func lastNumber(tb testing.TB, text string) float64 {
	tb.Helper()
	words := strings.Fields(text)
	return fixture.Must(strconv.ParseFloat(words[len(words)-1], 64))(tb)
}

// plan plans an instance, and reports its gap, its wall and processor time, and its memory.
func (u *user) plan(b *testing.B, r reference) (gap float64, processor time.Duration) {
	b.Helper()
	name := filepath.Base(r.name)
	u.write(name+".vrp", string(refdata.Read(b, r.name+".vrp")))
	planned := u.measure(b, name, fmt.Sprintf("plan %s.vrp --format json %s", name, r.flags))
	plan := decode[plannedRoutes](b, planned.stdout)
	if len(plan.Unserved) > 0 {
		b.Fatalf("%s: %v are unserved", name, plan.Unserved)
	}
	gap = r.gap(b, plan.Cost)
	processor = planned.state.UserTime() + planned.state.SystemTime()
	b.ReportMetric(gap, name+"-gap-%")
	b.ReportMetric(processor.Seconds(), name+"-cpu-s")
	return gap, processor
}

// BenchmarkPlan plans the reference instances. BenchmarkPlanAgainstYardstick has the X instances.
func BenchmarkPlan(b *testing.B) {
	// The efforts keep each instance within a minute of one core.
	for _, set := range []struct {
		name      string
		instances []reference
	}{
		{"Solomon", solomonInstances},
		{"Thousand", references("planning/", "--rounding dimacs --effort 4", "R1_10_1", "RC2_10_4")},
		{"Fleets", []reference{
			{"planning/X115-HVRP", "--rounding none --effort 5", 100},
			{"planning/X153-FSMFD", "--rounding none --effort 5", 100},
			{"planning/PR11A", "--rounding none --effort 5", 0.001},
		}},
		{"Leuven1", references("vrplib/", "", "Leuven1")},
		{"Flanders1", references("vrplib/", "", "Flanders1")},
	} {
		b.Run(set.name, func(b *testing.B) {
			for b.Loop() {
				mean := 0.0
				for _, r := range set.instances {
					gap, _ := newUser(b).plan(b, r)
					mean += gap / float64(len(set.instances))
				}
				b.ReportMetric(mean, "mean-gap-%")
			}
		})
	}
}

// BenchmarkPlanAgainstYardstick plans the X instances, and gives the yardstick in C++ as much processor time on each.
func BenchmarkPlanAgainstYardstick(b *testing.B) {
	yardstick := filepath.Join(b.TempDir(), "fleet")
	build := exec.Command("g++", "-O3", "-march=native", "-std=c++17", refdata.Path(b, "../tools/fleet.cpp"), "-o", yardstick)
	if out, err := build.CombinedOutput(); err != nil {
		refdata.Unavailable(b, "yardstick", fmt.Errorf("%w: %s", err, out))
	}
	for b.Loop() {
		var ours, theirs float64
		for _, r := range xInstances {
			gap, processor := newUser(b).plan(b, r)
			ours += gap / float64(len(xInstances))

			const trialSteps = 300_000
			input := yardstickInput(b, r)
			_, toRead := runYardstick(b, yardstick, input, 1)
			_, trial := runYardstick(b, yardstick, input, trialSteps)
			steps := trialSteps * processor.Seconds() / (trial - toRead).Seconds()
			cost, took := runYardstick(b, yardstick, input, int(steps))
			b.ReportMetric(r.gap(b, cost), filepath.Base(r.name)+"-yardstick-gap-%")
			b.ReportMetric(took.Seconds(), filepath.Base(r.name)+"-yardstick-cpu-s")
			theirs += r.gap(b, cost) / float64(len(xInstances))
		}
		b.ReportMetric(ours, "mean-gap-%")
		b.ReportMetric(theirs, "mean-yardstick-gap-%")
	}
}

func runYardstick(b *testing.B, program, input string, steps int) (cost float64, processor time.Duration) {
	b.Helper()
	cmd := exec.Command(program, "plan", strconv.Itoa(steps), "1")
	cmd.Stdin = strings.NewReader(input)
	out := fixture.Must(cmd.Output())(b)
	return lastNumber(b, string(out)), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// yardstickInput writes an X instance as the yardstick reads it: a matrix, and then each node's size and times.
func yardstickInput(b *testing.B, r reference) string {
	b.Helper()
	file := ingest.File{Name: r.name + ".vrp", Data: refdata.Read(b, r.name+".vrp")}
	list := fixture.Must(ingest.ReadOrders(b.Context(), ingest.Input{Routes: file}, ingest.Options{}))(b)
	nodes := []model.Stop{{Location: list.Vehicles[0].Start}}
	for _, order := range list.Orders {
		nodes = append(nodes, order.Stop)
	}

	var text strings.Builder
	fmt.Fprintln(&text, len(nodes), list.Vehicles[0].Capacity, 0)
	for _, from := range nodes {
		for _, to := range nodes {
			fmt.Fprintln(&text, math.Round(roads.StraightKm(from.Position, to.Position)))
		}
	}
	const never = 1_000_000_000
	for _, node := range nodes {
		fmt.Fprintln(&text, node.Quantity.Decimal, 0, 0, never)
	}
	return text.String()
}
