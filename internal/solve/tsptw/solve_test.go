package tsptw_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fairmile/internal/solve/tsptw"
)

// randomProblem has directed legs in whole numbers that break the triangle inequality, and whose costs and durations are unrelated.
func randomProblem(random *rand.Rand, stops int) *tsptw.Problem {
	p := &tsptw.Problem{LongestShift: float64(random.IntN(2) * (60 + random.IntN(120))), Closes: math.Inf(1)}
	if random.IntN(3) == 0 {
		p.Opens = float64(random.IntN(30))
		p.Closes = float64(120 + random.IntN(100))
	}
	table := func() (rows [][]float64) {
		for range stops + 2 {
			row := make([]float64, stops+2)
			for to := range row {
				row[to] = float64(random.IntN(25))
			}
			rows = append(rows, row)
		}
		return rows
	}
	p.Cost = table()
	p.Duration = table()
	for range stops {
		stop := tsptw.Stop{Opens: float64(random.IntN(150)), Closes: math.Inf(1), Service: float64(random.IntN(10))}
		if random.IntN(4) > 0 {
			stop.Closes = stop.Opens + float64(random.IntN(60))
		}
		p.Stops = append(p.Stops, stop)
	}
	return p
}

// simulate drives an order from every whole time of leaving. It returns the cost, or infinity if no time will do.
func simulate(p *tsptw.Problem, order []int) float64 {
	end := len(p.Stops) + 1
	for leaves := p.Opens; leaves < 5000; leaves++ {
		now, cost, at := leaves, 0.0, 0
		for _, i := range order {
			now = max(now+p.Duration[at][i+1], p.Stops[i].Opens)
			if now > p.Stops[i].Closes {
				return math.Inf(1)
			}
			now += p.Stops[i].Service
			cost += p.Cost[at][i+1]
			at = i + 1
		}
		now += p.Duration[at][end]
		if now > p.Closes {
			return math.Inf(1)
		}
		if p.LongestShift == 0 || now-leaves <= p.LongestShift {
			return cost + p.Cost[at][end]
		}
	}
	return math.Inf(1)
}

func bruteForce(p *tsptw.Problem, order []int) float64 {
	if len(order) == len(p.Stops) {
		return simulate(p, order)
	}
	least := math.Inf(1)
	for stop := range p.Stops {
		if !slices.Contains(order, stop) {
			least = min(least, bruteForce(p, append(order, stop)))
		}
	}
	return least
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	impossible := 0
	const cases = 600
	for i := range cases {
		p := randomProblem(random, 1+i%7)
		hint := random.Perm(len(p.Stops))[:random.IntN(len(p.Stops)+1)]
		tour, err := tsptw.Solve(t.Context(), p, hint)
		got := math.Inf(1)
		if tour.Order != nil {
			got = simulate(p, tour.Order)
		} else {
			impossible++
		}
		if want := bruteForce(p, nil); err != nil || got != want || !tour.Proven {
			t.Fatalf("case %d: %+v costs %v, want %v (error %v)", i, tour, got, want, err)
		}
	}
	if impossible < cases/10 || impossible > cases*9/10 {
		t.Errorf("%d of %d cases are impossible, so one answer is hardly tested", impossible, cases)
	}
}

func TestToleratingAnOrderAllowsItAndEasesNoMoreThanThat(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for i := range 200 {
		p := randomProblem(random, 6)
		order := random.Perm(6)
		eased := p.Tolerating(order)
		if math.IsInf(simulate(eased, order), 1) {
			t.Fatalf("case %d: the order is still refused", i)
		}
		for k := range p.Stops {
			tighter := *eased
			tighter.Stops = slices.Clone(eased.Stops)
			tighter.Stops[k].Closes--
			if eased.Stops[k] != p.Stops[k] && !math.IsInf(simulate(&tighter, order), 1) {
				t.Fatalf("case %d: stop %d was eased more than it had to be", i, k)
			}
		}
	}
}

// The stops are on a circle, so the cheapest tours go round it. One window decides the direction.
func TestALongTourIsSearchedFor(t *testing.T) {
	const stops = 70
	p := &tsptw.Problem{Stops: slices.Repeat([]tsptw.Stop{{Closes: math.Inf(1)}}, stops), Closes: math.Inf(1)}
	p.Stops[stops-1].Closes = 1
	for from := range stops + 2 {
		row := make([]float64, stops+2)
		for to := range row {
			row[to] = 2 * math.Abs(math.Sin(math.Pi*float64(from-to)/(stops+1)))
		}
		p.Cost = append(p.Cost, row)
	}
	p.Duration = p.Cost

	tour, err := tsptw.Solve(t.Context(), p, rand.New(rand.NewPCG(3, 0)).Perm(stops))
	if err != nil || tour.Proven || len(tour.Order) != stops || simulate(p, tour.Order) > 2*math.Pi {
		t.Errorf("got %+v, %v", tour, err)
	}
}
