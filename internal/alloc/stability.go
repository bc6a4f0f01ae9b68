package alloc

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"fairmile/internal/solve/tsp"
)

// Stability says whether some group of stops would do better on a trip of its own.
type Stability struct {
	// InCore is set when no group pays more than serving it alone would cost.
	// Group, Pays, Alone and Epsilon are then zero.
	InCore bool
	// Group lists, by index, the stops that together pay the most above that cost, in proportion to it.
	Group []int
	// Pays is what the group is charged and Alone what its own trip costs, in the units of the game's legs.
	Pays, Alone float64
	// Epsilon is Pays/Alone − 1. It is nil if the group's own trip is free.
	Epsilon *float64
	// LeastCore is the least Epsilon that any shares could reach: 0 if some are
	// in the core. It is nil if all leave it above 1,000, which takes legs that
	// break the triangle inequality.
	LeastCore *float64
}

// Stability tests shares of the cheapest trip against every group of stops, of
// which there may be MaxExactStops.
func (g *Game) Stability(ctx context.Context, shares []float64, res Resources) (Stability, error) {
	if err := g.checkStability(shares); err != nil {
		return Stability{}, err
	}
	costs, release, err := g.allCosts(ctx, res)
	if err != nil {
		return Stability{}, err
	}
	defer release()
	groups := groupTable{costs}
	s := Stability{InCore: true, Epsilon: new(0.0)}
	if group := groups.mostOvercharged(shares); group != 0 {
		s = Stability{Group: members(group), Pays: g.matrix.Real(groups.pays(shares, group)), Alone: g.matrix.Real(float64(costs[group]))}
		if s.Alone > 0 {
			s.Epsilon = new(s.Pays/s.Alone - 1)
		}
	}
	if s.InCore {
		s.LeastCore = new(0.0)
	} else if s.LeastCore, err = groups.leastCore(ctx); err != nil {
		return Stability{}, err
	}
	return s, nil
}

func (g *Game) checkStability(shares []float64) error {
	total := 0.0
	for _, share := range shares {
		total += share
	}
	switch {
	case g.Len() > MaxExactStops:
		return fmt.Errorf("stability needs the cost of every group of stops, and %d stops are more than the %d for which that is possible", g.Len(), MaxExactStops)
	case len(shares) != g.Len():
		return fmt.Errorf("%d stops need as many shares, not %d", g.Len(), len(shares))
	case math.IsNaN(total) || math.Abs(total-1) > 1e-6:
		return fmt.Errorf("the shares add up to %v, not 1", total)
	}
	return nil
}

// groupTable holds the cost of every group, by a mask in which bit i is stop i.
type groupTable struct{ costs []tsp.Cost }

func (t groupTable) stops() int { return bits.Len(uint(len(t.costs))) - 1 }

func (t groupTable) total() float64 { return float64(t.costs[len(t.costs)-1]) }

// noise is the most that the rounding of legs and shares could overcharge a group.
func (t groupTable) noise() float64 { return float64(t.stops()+1) + float64(1e-8*t.total()) }

func (t groupTable) pays(shares []float64, group int) float64 {
	sum := 0.0
	for _, stop := range members(group) {
		sum += shares[stop]
	}
	return sum * t.total()
}

// mostOvercharged returns the group with the highest ratio of payment to cost
// above 1, or 0. It is Dinkelbach's iteration (1967): raise the ratio to that of
// the group furthest over it, until none is.
func (t groupTable) mostOvercharged(shares []float64) (group int) {
	for ratio := 1.0; ; {
		furthest := overcharge{}
		for _, o := range t.overcharges(shares, ratio) {
			if o.excess > furthest.excess {
				furthest = o
			}
		}
		if furthest.group == 0 {
			return group
		}
		group = furthest.group
		if t.costs[group] == 0 {
			return group
		}
		ratio = t.pays(shares, group) / float64(t.costs[group])
	}
}

type overcharge struct {
	group  int
	excess float64
}

// overcharges finds groups that pay more than ratio times their cost: the one
// furthest over in each of a few slices of the table. O(2^n).
func (t groupTable) overcharges(shares []float64, ratio float64) []overcharge {
	const sliceStops = 5
	n := t.stops()
	noise := t.noise()
	low := n / 2
	lowPays, highPays := subsetSums(shares[:low], t.total()), subsetSums(shares[low:], t.total())
	perSlice := max(1, len(highPays)>>sliceStops)
	var found []overcharge
	furthest := overcharge{excess: noise}
	for high, base := range highPays {
		for rest, cost := range t.costs[high<<low:][:len(lowPays)] {
			if excess := base + lowPays[rest] - float64(ratio*float64(cost)); excess > furthest.excess && high<<low|rest != len(t.costs)-1 {
				furthest = overcharge{high<<low | rest, excess}
			}
		}
		if (high+1)%perSlice == 0 && furthest.group != 0 {
			found = append(found, furthest)
			furthest = overcharge{excess: noise}
		}
	}
	return found
}

// subsetSums is, for each mask, scale times the sum of those values.
func subsetSums(values []float64, scale float64) []float64 {
	sums := make([]float64, 1<<len(values))
	for mask := 1; mask < len(sums); mask++ {
		sums[mask] = sums[mask&(mask-1)] + float64(scale*values[bits.TrailingZeros(uint(mask))])
	}
	return sums
}

func members(group int) []int {
	var stops []int
	for ; group != 0; group &= group - 1 {
		stops = append(stops, bits.TrailingZeros(uint(group)))
	}
	return stops
}
