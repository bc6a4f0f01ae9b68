package vrp

import (
	"strings"
	"testing"
)

func TestTheCheckerCatchesEachFault(t *testing.T) {
	t.Parallel()
	withoutLeg := func(p *Problem, from, to int) {
		whole := p.Leg
		p.Leg = func(a, b int) (Leg, bool) {
			leg, _ := whole(a, b)
			return leg, a != from || b != to
		}
	}
	for want, spoil := range map[string]func(*Problem, *Plan){
		"order 2 is in the plan 0 times": func(p *Problem, _ *Plan) { p.Orders = append(p.Orders, Order{}) },
		"order 0 is in the plan 2 times": func(_ *Problem, plan *Plan) { plan.Unserved = []Unserved{{Order: 0}} },
		"its count is 1": func(p *Problem, plan *Plan) {
			plan.Routes = p.routes([]Trip{{Orders: []int{0}}, {Orders: []int{1}}})
		},
		"may not serve order 1":    func(p *Problem, _ *Plan) { p.Orders[1].Classes = []int{} },
		"above the capacity of 9":  func(p *Problem, _ *Plan) { p.Classes[0].Capacity[0] = 9 },
		"above the capacity of 1":  func(p *Problem, _ *Plan) { p.Classes[0].Capacity[1] = 1 },
		"no leg to order 1":        func(p *Problem, _ *Plan) { withoutLeg(p, 10, 20) },
		"no leg to its end":        func(p *Problem, _ *Plan) { withoutLeg(p, 20, 0) },
		"after its window":         func(p *Problem, _ *Plan) { p.Orders[1].Window.Closes = 25.999 },
		"before its hours":         func(p *Problem, _ *Plan) { p.Classes[0].Hours.Opens = 6 },
		"after its hours":          func(p *Problem, _ *Plan) { p.Classes[0].Hours.Closes = 45 },
		"than the longest shift":   func(p *Problem, _ *Plan) { p.Classes[0].LongestShift = 40 },
		"is reached at 15":         func(_ *Problem, plan *Plan) { plan.Routes[0].Visits[0].Arrives-- },
		"costs 41, not as stated":  func(p *Problem, _ *Plan) { p.Classes[0].Rates.PerRoute = 1 },
		"the plan's cost is 39":    func(_ *Problem, plan *Plan) { plan.Cost-- },
		"extra route 0: it needs ": func(_ *Problem, plan *Plan) { plan.Extra = []Route{{}} },
	} {
		// This plan meets every limit with nothing to spare.
		class := Class{Count: 1, Capacity: []float64{10, 2}, LongestShift: 41, Hours: between(5, 46)}
		p := onALine(class,
			Order{Place: 10, Size: []float64{4, 1}, Service: 1},
			Order{Place: 20, Size: []float64{6, 1}, Window: between(0, 26)},
		)
		plan := Plan{Routes: p.routes([]Trip{{Orders: []int{0, 1}}}), Cost: 40}
		if err := p.Check(plan); err != nil {
			t.Fatal(err)
		}
		spoil(&p, &plan)
		if err := p.Check(plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
