package shapley

import (
	"context"
	"fmt"
	"math/bits"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// Exact computes the Shapley value from the cost of every coalition, in
// O(n²·2^n) time and O(2^n) memory. The game must pass [CheckExact].
func Exact(ctx context.Context, g *game.Game, _ game.Options, res game.Resources) (game.Allocation, error) {
	costs, release, err := g.AllCosts(ctx, res)
	if err != nil {
		return game.Allocation{}, err
	}
	defer release()
	allStops := len(costs) - 1
	a := game.SharesOfTrip(Values(costs), costs[allStops], shapleyTerms)
	a.Evaluations = len(costs) - 1 // The empty set has no trip.
	return a, nil
}

// CheckExact refuses a game that is too large for Exact.
func CheckExact(g *game.Game) error {
	if g.Len() > game.MaxTableStops {
		return fmt.Errorf("%d stops are more than the %d that exact can take; use sampled", g.Len(), game.MaxTableStops)
	}
	return nil
}

// Values evaluates Shapley's formula (1953) on a table of 2^n costs:
//
//	φ_i = Σ over s of (Σ over |S| = s, i ∉ S of c(S∪i) − c(S)) / (n·C(n−1, s)).
//
// The inner sums are exact integers, so symmetric stops get identical values
// and a stop that adds nothing gets zero. O(2^n).
func Values(costs []tsp.Cost) []float64 {
	sums := sumBySize(costs)
	n := len(sums.with)
	values := make([]float64, n)
	for i, with := range sums.with {
		for s := range n {
			without := sums.all[s] - with[s]
			margins := with[s+1] - without
			values[i] += float64(margins) / (float64(n) * binomial(n-1, s))
		}
	}
	return values
}

// bySize holds a sum for each size of coalition.
type bySize [game.MaxTableStops + 1]int64

// sizeSums are the summed costs of all coalitions, and of those with each stop.
type sizeSums struct {
	all  bySize
	with []bySize
}

// sumBySize reads the table as a matrix, whose row is a coalition's high stops
// and whose column its low ones. Totals of rows and of columns then take two
// additions per coalition, where a total per stop would take n/2.
func sumBySize(costs []tsp.Cost) sizeSums {
	n := bits.Len(uint(len(costs))) - 1
	lowStops := min(n, 10)
	width := 1 << lowStops
	sums := sizeSums{with: make([]bySize, n)}
	// The columns have one set of totals for each number of high stops.
	columns := make([]int64, (n-lowStops+1)*width)

	// A row's totals go to each of its high stops.
	for high := range len(costs) / width {
		highSize := bits.OnesCount(uint(high))
		row := costs[high*width:][:width]
		totals := addRow(columns[highSize*width:][:width], row)
		for lowSize, total := range totals[:lowStops+1] {
			sums.all[highSize+lowSize] += total
		}
		for rest := uint(high); rest != 0; rest &= rest - 1 {
			stop := lowStops + bits.TrailingZeros(rest)
			with := sums.with[stop][highSize:]
			for lowSize, total := range totals[:lowStops+1] {
				with[lowSize] += total
			}
		}
	}
	// A column's total goes to each of its low stops.
	for at, total := range columns {
		highSize := at >> lowStops
		low := uint(at & (width - 1))
		size := highSize + bits.OnesCount(low)
		for rest := low; rest != 0; rest &= rest - 1 {
			sums.with[bits.TrailingZeros(rest)][size] += total
		}
	}
	return sums
}

// addRow adds a row to the columns' totals, and returns its own totals by size.
func addRow(columns []int64, row []tsp.Cost) (totals bySize) {
	at := 0
	// The loop is unrolled by eight. Those coalitions differ only in stops 0 to 2, so they have four sizes.
	for ; at+8 <= len(row); at += 8 {
		cost := (*[8]tsp.Cost)(row[at:])
		column := (*[8]int64)(columns[at:])
		total := (*[4]int64)(totals[bits.OnesCount(uint(at)):])
		add := func(i int) int64 {
			c := int64(cost[i])
			column[i] += c
			return c
		}
		total[0] += add(0b000)
		total[1] += add(0b001) + add(0b010) + add(0b100)
		total[2] += add(0b011) + add(0b101) + add(0b110)
		total[3] += add(0b111)
	}
	for ; at < len(row); at++ {
		columns[at] += int64(row[at])
		totals[bits.OnesCount(uint(at))] += int64(row[at])
	}
	return totals
}

// binomial is C(n, k), exact while it is well below 2^53.
func binomial(n, k int) float64 {
	c := 1.0
	for i := range min(k, n-k) {
		c = c * float64(n-i) / float64(i+1)
	}
	return c
}
