package alloc

import (
	"context"
	"fmt"
	"math/bits"

	"fairmile/internal/solve/tsp"
)

// MaxExactStops is the most stops that Exact, or anything else that needs every coalition's cost, can take.
const MaxExactStops = tsp.MaxSubsetStops

// exact computes the Shapley value from the cost of every coalition.
func (g *Game) exact(ctx context.Context, res Resources) (Result, error) {
	costs, release, err := g.allCosts(ctx, res)
	if err != nil {
		return Result{}, err
	}
	defer release()
	r := sharesOf(shapleyValues(costs), costs[len(costs)-1], "Shapley values")
	r.Evaluations = len(costs) - 1
	return r, nil
}

// sharesOf normalises values that add up to a trip's cost. A trip can be free
// while parts of it are not, and then their sum is mere rounding error.
func sharesOf(values []float64, trip tsp.Cost, name string) Result {
	if trip == 0 {
		clear(values)
	}
	return proportional(values, name)
}

// allCosts returns the cost of every coalition, indexed by a mask in which bit
// i is stop i. The costs hold a part of the memory budget until release is called.
func (g *Game) allCosts(ctx context.Context, res Resources) (costs []tsp.Cost, release func(), err error) {
	memory := res.memory()
	threads := res.Threads
	for threads > 1 && tsp.SubsetsBytes(g.Len(), threads) > memory.bytes {
		threads /= 2
	}
	free, err := memory.reserve(ctx, tsp.SubsetsBytes(g.Len(), threads), fmt.Sprintf("the exact table of %d stops", g.Len()))
	if err != nil {
		return nil, nil, err
	}
	table, err := tsp.NewSubsets(ctx, g.matrix, threads)
	if err != nil {
		free()
		return nil, nil, err
	}
	return table.Costs(), func() { table.Release(); free() }, nil
}

// shapleyValues evaluates Shapley's formula (1953) on a table of 2^n costs:
//
//	φ_i = Σ over s of (Σ over |S| = s, i ∉ S of c(S∪i) − c(S)) / (n·C(n−1, s)).
//
// The inner sums are exact integers, so symmetric stops get identical values
// and a stop that adds nothing gets zero. O(2^n).
func shapleyValues(costs []tsp.Cost) []float64 {
	sums := sumBySize(costs)
	n := len(sums.with)
	values := make([]float64, n)
	for i, with := range sums.with {
		for s := range n {
			margins := with[s+1] - (sums.all[s] - with[s])
			values[i] += float64(margins) / (float64(n) * binomial(n-1, s))
		}
	}
	return values
}

// bySize holds a sum for each size of coalition.
type bySize [MaxExactStops + 1]int64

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
	low := min(n, 10)
	width := 1 << low
	sums := sizeSums{with: make([]bySize, n)}
	columns := make([]int64, (n-low+1)*width) // for each size of row
	for high := range len(costs) / width {
		size := bits.OnesCount(uint(high))
		totals := addRow(columns[size*width:][:width], costs[high*width:][:width])
		for s, total := range totals[:low+1] {
			sums.all[size+s] += total
		}
		for in := uint(high); in != 0; in &= in - 1 {
			with := sums.with[low+bits.TrailingZeros(in)][size:]
			for s, total := range totals[:low+1] {
				with[s] += total
			}
		}
	}
	for at, total := range columns {
		set := uint(at & (width - 1))
		size := at>>low + bits.OnesCount(set)
		for ; set != 0; set &= set - 1 {
			sums.with[bits.TrailingZeros(set)][size] += total
		}
	}
	return sums
}

// addRow adds a row to the columns' totals, and returns its own totals by size.
func addRow(columns []int64, row []tsp.Cost) (totals bySize) {
	at := 0
	// Eight neighbours at a time: they differ in their last three stops, so have four sizes.
	for ; at+8 <= len(row); at += 8 {
		r := (*[8]tsp.Cost)(row[at:])
		c := (*[8]int64)(columns[at:])
		t := (*[4]int64)(totals[bits.OnesCount(uint(at)):])
		r0 := int64(r[0])
		r1 := int64(r[1])
		r2 := int64(r[2])
		r3 := int64(r[3])
		r4 := int64(r[4])
		r5 := int64(r[5])
		r6 := int64(r[6])
		r7 := int64(r[7])
		c[0], c[1], c[2], c[3] = c[0]+r0, c[1]+r1, c[2]+r2, c[3]+r3
		c[4], c[5], c[6], c[7] = c[4]+r4, c[5]+r5, c[6]+r6, c[7]+r7
		t[0], t[1], t[2], t[3] = t[0]+r0, t[1]+r1+r2+r4, t[2]+r3+r5+r6, t[3]+r7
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
