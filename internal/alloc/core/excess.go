package core

import (
	"math/bits"

	"fairmile/internal/solve/tsp"
)

// tableSlices is how many parts of the table each offer their most overcharged group.
// Adding that many constraints at a time saves the least core most of its passes over the table.
const tableSlices = 32

// costTable holds the cost of every group. A group is a mask in which bit i is stop i.
type costTable struct{ costs []tsp.Cost }

func (t costTable) stops() int { return bits.Len(uint(len(t.costs))) - 1 }

// total is the cost of all stops together.
func (t costTable) total() float64 { return float64(t.costs[len(t.costs)-1]) }

// roundingError is the most by which the rounding of legs and shares could overcharge a group.
func (t costTable) roundingError() float64 { return float64(t.stops()+1) + float64(1e-8*t.total()) }

// pays is what the shares charge a group.
func (t costTable) pays(shares []float64, group int) float64 {
	sum := 0.0
	for _, stop := range members(group) {
		sum += shares[stop]
	}
	return sum * t.total()
}

// mostOvercharged returns the group with the highest ratio of payment to cost,
// or 0 if no ratio is above 1. It is Dinkelbach's iteration (1967): raise the
// ratio to that of the group with the greatest excess over it, until no group has any.
func (t costTable) mostOvercharged(shares []float64) (group int) {
	ratio := 1.0
	for {
		var worst overcharge
		for _, o := range t.overcharges(shares, ratio) {
			if o.excess > worst.excess {
				worst = o
			}
		}
		if worst.group == 0 {
			return group
		}
		group = worst.group
		if t.costs[group] == 0 {
			return group
		}
		ratio = t.pays(shares, group) / float64(t.costs[group])
	}
}

// overcharge is a group, and by how much its payment exceeds some multiple of its cost.
type overcharge struct {
	group  int
	excess float64
}

// overcharges finds groups, other than that of all stops, that pay more than ratio times
// their cost. It returns the one with the greatest excess in each slice of the table. O(2^n).
func (t costTable) overcharges(shares []float64, ratio float64) []overcharge {
	// A group's payment is that of its low stops plus that of its high ones, so two small tables give them all.
	lowStops := t.stops() / 2
	lowPays := subsetSums(shares[:lowStops], t.total())
	highPays := subsetSums(shares[lowStops:], t.total())
	perSlice := max(1, len(highPays)/tableSlices)
	allStops := len(t.costs) - 1
	none := overcharge{excess: t.roundingError()}

	var found []overcharge
	worst := none
	for high, highPay := range highPays {
		first := high << lowStops
		for low, cost := range t.costs[first:][:len(lowPays)] {
			excess := highPay + lowPays[low] - float64(ratio*float64(cost))
			if excess > worst.excess && first+low != allStops {
				worst = overcharge{first + low, excess}
			}
		}
		endOfSlice := (high+1)%perSlice == 0
		if endOfSlice && worst.group != 0 {
			found = append(found, worst)
			worst = none
		}
	}
	return found
}

// subsetSums is, for each mask, scale times the sum of the values that it selects.
func subsetSums(values []float64, scale float64) []float64 {
	sums := make([]float64, 1<<len(values))
	for mask := 1; mask < len(sums); mask++ {
		lowest := bits.TrailingZeros(uint(mask))
		others := mask & (mask - 1)
		sums[mask] = sums[others] + float64(scale*values[lowest])
	}
	return sums
}

// members lists a group's stops in ascending order.
func members(group int) []int {
	var stops []int
	for ; group != 0; group &= group - 1 {
		stops = append(stops, bits.TrailingZeros(uint(group)))
	}
	return stops
}
