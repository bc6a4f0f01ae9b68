package vrp

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"
)

// solve returns a plan, which Solve has checked.
func solve(t testing.TB, p Problem, opts Options) Plan {
	t.Helper()
	plan, err := Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func tripsOf(routes []Route) []Trip {
	var trips []Trip
	for _, route := range routes {
		trips = append(trips, route.Trip)
	}
	return trips
}

func TestAwkwardProblemsOfAnySizeKeepEveryLimit(t *testing.T) {
	t.Parallel()
	for seed := range uint64(16) {
		p := awkward(seed, []int{30, 30, 60, 60, 120, 120, 120, smallestPart + 200}[seed%8])
		plan := solve(t, p, Options{Effort: 0.003, Seed: seed})

		var wanting, extra []int
		for _, unserved := range plan.Unserved {
			if unserved.Cause == NoVehicleLeft {
				wanting = append(wanting, unserved.Order)
			}
		}
		for _, route := range plan.Extra {
			extra = append(extra, route.Orders...)
		}
		if slices.Sort(extra); !slices.Equal(wanting, extra) {
			t.Errorf("seed %d: orders %v lack a vehicle, and the extra routes serve %v", seed, wanting, extra)
		}
	}
}

func TestThreadsChangeNothingAndSeedsDo(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		orders int
		effort float64
	}{"several chains": {100, 0.03}, "several parts": {2 * smallestPart, 0.002}} {
		p := scattered(1, test.orders, 40)
		one := solve(t, p, Options{Effort: test.effort, Seed: 1, Threads: 1})
		if five := solve(t, p, Options{Effort: test.effort, Seed: 1, Threads: 5}); !reflect.DeepEqual(one, five) {
			t.Errorf("%s: one thread's plan costs %v, and five threads' %v", name, one.Cost, five.Cost)
		}
		if other := solve(t, p, Options{Effort: test.effort, Seed: 2}); reflect.DeepEqual(one, other) {
			t.Errorf("%s: another seed gives the same plan", name)
		}
	}
}

func TestTheUnitsOfAProblemDontMatter(t *testing.T) {
	t.Parallel()
	for seed := range uint64(10) {
		p := awkward(seed, 6)
		want := solve(t, p, Options{Effort: 0.25})
		for _, factor := range []float64{1e-6, 1.0 / 60, 1e7} {
			got := solve(t, scaled(p, factor), Options{Effort: 0.25})
			if len(got.Unserved) != len(want.Unserved) || math.Abs(got.Cost/factor-want.Cost) > 1e-6 {
				t.Errorf("seed %d, all units times %v: the plan costs %v, want %v", seed, factor, got.Cost/factor, want.Cost)
			}
		}
	}
}

// scaled multiplies every length, time, size and sum of money.
func scaled(p Problem, factor float64) Problem {
	times := func(values []float64) (products []float64) {
		for _, v := range values {
			products = append(products, v*factor)
		}
		return products
	}
	window := func(w Window) Window { return Window{w.Opens * factor, w.Closes * factor, w.Closing} }
	s := Problem{Leg: func(from, to int) (Leg, bool) {
		leg, ok := p.Leg(from, to)
		return Leg{leg.Distance * factor, leg.Duration * factor}, ok
	}}
	for _, order := range p.Orders {
		order.Size = times(order.Size)
		order.Service *= factor
		order.Window = window(order.Window)
		s.Orders = append(s.Orders, order)
	}
	for _, class := range p.Classes {
		class.Capacity = times(class.Capacity)
		class.LongestShift *= factor
		class.Hours = window(class.Hours)
		class.Rates.PerRoute *= factor
		class.Rates.PerOrder *= factor
		s.Classes = append(s.Classes, class)
	}
	return s
}

func TestDecimalsThatJustFitDo(t *testing.T) {
	t.Parallel()
	class := Class{Count: 1, Capacity: []float64{0.3}, LongestShift: 4.3}
	p := onALine(class, Order{Place: 1, Size: []float64{0.1}, Service: 0.1}, Order{Place: 2, Size: []float64{0.2}, Service: 0.2})
	if plan := solve(t, p, Options{Effort: 0.1}); len(plan.Unserved) > 0 {
		t.Errorf("left out %+v", plan.Unserved)
	}
}

func TestAnOrderWithNoTimeToSpareIsServed(t *testing.T) {
	t.Parallel()
	p := onALine(Class{SpeedFactor: math.Pi}, Order{Place: 1, Window: between(0, 1/math.Pi)})
	if plan := solve(t, p, Options{Effort: 0.1}); len(plan.Unserved) > 0 {
		t.Errorf("left out %+v", plan.Unserved)
	}
}

func TestARouteLeavesAsEarlyAsItCanWithoutNeedlessWaits(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		first, second Window
		leaves        float64
		visits        []Visit
	}{
		"no wait at all":      {between(0, 20), Window{Opens: 21}, 5, []Visit{{15, 15}, {25, 25}}},
		"a wait is put off":   {between(0, 99), between(100, 100), 80, []Visit{{90, 90}, {100, 100}}},
		"a wait can't be cut": {between(0, 30), between(100, 100), 20, []Visit{{30, 30}, {40, 100}}},
	} {
		p := onALine(Class{Hours: Window{Opens: 5}}, Order{Place: 10, Window: test.first}, Order{Place: 20, Window: test.second})
		route := p.schedule(Trip{Orders: []int{0, 1}})
		if route.Leaves != test.leaves || !slices.Equal(route.Visits, test.visits) {
			t.Errorf("%s: it leaves at %v with visits %v, want %v with %v", name, route.Leaves, route.Visits, test.leaves, test.visits)
		}
	}
}

func TestAnOrderThatNothingCanServeHasItsCauseAndTheRestIsPlanned(t *testing.T) {
	t.Parallel()
	const island = 13
	class := Class{Capacity: []float64{10, 2}, LongestShift: 50, Hours: between(8, 100)}
	p := onALine(class,
		Order{Place: 5, Size: []float64{1}},
		Order{Place: 5, Classes: []int{}},
		Order{Place: 5, Size: []float64{1, 3}},
		Order{Place: island},
		Order{Place: 5, Window: between(0, 12)},
		Order{Place: 5, Window: Window{Opens: 96}},
		Order{Place: 26},
		Order{Place: 5, Size: []float64{1e30}},
	)
	line := p.Leg
	p.Leg = func(from, to int) (Leg, bool) {
		leg, _ := line(from, to)
		return leg, to != island
	}
	plan := solve(t, p, Options{Effort: 0.1})
	want := []Unserved{
		{Order: 1, Cause: NoClassAllowed},
		{Order: 2, Cause: TooLarge, Dimension: 1, Needs: 3},
		{Order: 3, Cause: Unreachable},
		{Order: 4, Cause: TooEarly, Needs: 13},
		{Order: 5, Cause: TooLate, Needs: 101},
		{Order: 6, Cause: TooFar, Needs: 52},
		{Order: 7, Cause: TooLarge, Needs: 1e30},
	}
	if !slices.Equal(plan.Unserved, want) || plan.Cost != 10 || len(plan.Extra) > 0 {
		t.Errorf("the plan costs %v and leaves out\n%+v, want 10 and\n%+v", plan.Cost, plan.Unserved, want)
	}
}

func TestTooFewVehiclesSaysHowManyMoreAreNeeded(t *testing.T) {
	t.Parallel()
	for _, orders := range []int{40, smallestPart + 100} {
		p := scattered(3, orders, 50)
		total := 0.0
		for _, order := range p.Orders {
			total += order.Size[0]
		}
		needed := int(math.Ceil(total / 50))
		p.Classes[0].Count = needed - 2
		plan := solve(t, p, Options{Effort: 0.05})
		if len(plan.Routes) != needed-2 || len(plan.Extra) != 2 {
			t.Errorf("%d orders: %d routes and %d more, but their sizes fill %d", orders, len(plan.Routes), len(plan.Extra), needed)
		}
	}
}

func TestOrdersThatAreLeftOutDontSpoilThePlanOfTheRest(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(*Problem){
		"one is too large": func(p *Problem) { p.Orders[0].Size[0] = 41 },
		"too few vehicles": func(p *Problem) { p.Classes[0].Count = 3 },
	} {
		p := scattered(10, 30, 40)
		spoil(&p)
		plan := solve(t, p, Options{Effort: 0.3})
		served := Problem{Classes: p.Classes, Leg: p.Leg}
		for _, order := range (draft{trips: tripsOf(plan.Routes)}).orders() {
			served.Orders = append(served.Orders, p.Orders[order])
		}
		alone := solve(t, served, Options{Effort: 0.3})
		if len(plan.Unserved) == 0 || len(alone.Unserved) > 0 || plan.Cost > 1.01*alone.Cost {
			t.Errorf("%s: with %d left out the rest cost %v, and by themselves %v", name, len(plan.Unserved), plan.Cost, alone.Cost)
		}
	}
}

func TestFarOrdersShareARouteWhenMostLieAtTheDepotsDoor(t *testing.T) {
	t.Parallel()
	p := onALine(Class{LongestShift: 1e6})
	for _, place := range []int{1, 1, 1, 2, 20_000, 20_001} {
		p.Orders = append(p.Orders, Order{Place: place})
	}
	if plan := solve(t, p, Options{Effort: 0.1}); plan.Cost != 40_002 {
		t.Errorf("the plan costs %v: %v", plan.Cost, tripsOf(plan.Routes))
	}
}

func TestOneVehicleServesMoreOrdersThanAPartHolds(t *testing.T) {
	t.Parallel()
	p := scattered(4, 2*smallestPart, math.Inf(1))
	p.Classes[0].Count = 1
	if plan := solve(t, p, Options{Effort: 0.002}); len(plan.Unserved) > 0 {
		t.Errorf("%d orders are left out", len(plan.Unserved))
	}
}

func TestEachDepotsVehiclesReachItsOwnOrders(t *testing.T) {
	t.Parallel()
	const depots, ordersEach, apart = 20, 120, 1000
	p := onALine(Class{})
	p.Classes = nil
	for d := range depots {
		class := Class{Start: d * apart, End: d * apart, Count: 7, Capacity: []float64{20}, LongestShift: apart / 2}
		class.Rates.PerDistance = 1
		p.Classes = append(p.Classes, class)
		for i := range ordersEach {
			p.Orders = append(p.Orders, Order{Place: d*apart + 1 + i, Size: []float64{1}})
		}
	}
	if plan := solve(t, p, Options{Effort: 0.005}); len(plan.Unserved) > 0 {
		t.Errorf("%d orders are left out", len(plan.Unserved))
	}
}

func TestAPlanToStartFromIsNeverMadeWorse(t *testing.T) {
	t.Parallel()
	for _, orders := range []int{80, smallestPart + 100} {
		p := scattered(5, orders, 60)
		good := solve(t, p, Options{Effort: 0.02})
		again := solve(t, p, Options{Effort: 1e-6, Seed: 9, From: tripsOf(good.Routes)})
		fresh := solve(t, p, Options{Effort: 1e-6, Seed: 9})
		if again.Cost > good.Cost+1e-9 || fresh.Cost <= good.Cost {
			t.Errorf("%d orders: from a plan of %v it finds %v, and from nothing %v", orders, good.Cost, again.Cost, fresh.Cost)
		}
	}
}

func TestAPlanToStartFromMayBreakLimitsAndLackOrders(t *testing.T) {
	t.Parallel()
	for seed := range uint64(30) {
		p := awkward(seed, 6)
		from := []Trip{{Orders: []int{3, 1, 0}}, {}, {Orders: []int{4}}, {Orders: []int{5}}}
		plan := solve(t, p, Options{Effort: 0.1, From: from})
		if isServable := !math.IsInf(bruteForce(p), 1); isServable != (len(plan.Unserved) == 0) {
			t.Errorf("seed %d: it leaves out %+v, and whether all can be served is %v", seed, plan.Unserved, isServable)
		}
	}
}

func TestProgressRisesToThePlansCost(t *testing.T) {
	t.Parallel()
	var reports []Progress
	plan := solve(t, scattered(6, 60, 40), Options{Effort: 0.02, Progress: func(p Progress) { reports = append(reports, p) }})
	for k := 1; k < len(reports); k++ {
		if reports[k].Done <= reports[k-1].Done {
			t.Errorf("%+v follows %+v", reports[k], reports[k-1])
		}
	}
	if last := reports[len(reports)-1]; len(reports) < 4 || last.Done != 1 || last.Routes != len(plan.Routes) || differ(last.Cost, plan.Cost) {
		t.Errorf("the last of %d reports is %+v, and the plan costs %v", len(reports), last, plan.Cost)
	}
}

func TestADaysWorkCanBeCancelled(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := Solve(ctx, scattered(7, 200, 40), Options{Effort: MaxEffort}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestProblemsWithoutMeaningAreRefused(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(*Problem, *Options){
		"no vehicles":            func(p *Problem, _ *Options) { p.Classes = nil },
		"a negative size":        func(p *Problem, _ *Options) { p.Orders[0].Size[0] = -1 },
		"endless service":        func(p *Problem, _ *Options) { p.Orders[0].Service = math.Inf(1) },
		"a capacity that is NaN": func(p *Problem, _ *Options) { p.Classes[0].Capacity[0] = math.NaN() },
		"a negative rate":        func(p *Problem, _ *Options) { p.Classes[0].Rates.PerRoute = -1 },
		"a negative effort":      func(_ *Problem, o *Options) { o.Effort = -1 },
		"an order served twice":  func(_ *Problem, o *Options) { o.From = []Trip{{Orders: []int{0, 0}}} },
		"an unknown class":       func(_ *Problem, o *Options) { o.From = []Trip{{Class: 1}} },
	} {
		p := scattered(8, 3, 10)
		var opts Options
		spoil(&p, &opts)
		if _, err := Solve(t.Context(), p, opts); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestNoOrdersAndNoCostsAreNoTrouble(t *testing.T) {
	t.Parallel()
	if plan := solve(t, onALine(Class{}), Options{}); !reflect.DeepEqual(plan, Plan{}) {
		t.Errorf("no orders give %+v", plan)
	}
	free := onALine(Class{}, Order{Place: 3}, Order{Place: 1}, Order{Place: 4}, Order{Place: 2})
	free.Classes[0].Rates = Rates{}
	if plan := solve(t, free, Options{Effort: 0.1}); len(plan.Routes) != 1 || plan.Routes[0].Distance != 8 {
		t.Errorf("where driving is free the routes are %+v, want the shortest", plan.Routes)
	}
}
