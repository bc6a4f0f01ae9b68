package tsp

import (
	"cmp"
	"math"
	"slices"
)

// minBlossomViolation keeps out cuts too shallow to pay for their row.
const minBlossomViolation = 0.05

// blossomFinder finds violated blossom inequalities (Edmonds 1965): for a
// handle H and an odd number t of edges out of it, the teeth,
//
//	x(E(H)) + x(teeth) ≤ |H| + (t−1)/2.
//
// One is violated when the edges out of H, each counted by its distance from 1
// if it is a tooth and from 0 if not, add up to less than 1. So the handles it
// tries are the components that form as edges are added, the most fractional first.
type blossomFinder struct {
	partition
	fractional []flow
}

// doubt is how far a flow is from both 0 and 1.
func (f flow) doubt() float64 { return min(f.x, 1-f.x) }

// find takes one flow for each pair of nodes.
func (b *blossomFinder) find(n int, flows []flow, spent *effort) []*constraint {
	b.reset(n)
	b.fractional = b.fractional[:0]
	for _, f := range flows {
		if f.doubt() > violation {
			b.fractional = append(b.fractional, f)
		}
	}
	slices.SortStableFunc(b.fractional, func(p, q flow) int { return cmp.Compare(q.doubt(), p.doubt()) })
	var found []*constraint
	for _, f := range b.fractional {
		if handle, other := b.group[f.u], b.group[f.v]; handle != other {
			b.join(handle, other)
			spent.add(3 * len(flows))
			if teeth := b.teeth(handle, flows); teeth != nil {
				nodes := b.side(handle, true)
				found = append(found, newConstraint(n, len(nodes)+len(teeth)/2, append(teeth, nodes)...))
			}
		}
	}
	return found
}

// teeth returns the best teeth for a handle, or nil if even they leave its inequality unbroken.
func (b *blossomFinder) teeth(handle int, flows []flow) [][]int {
	leaves := func(f flow) bool { return (b.group[f.u] == handle) != (b.group[f.v] == handle) }
	distance, count, swing, swingCost := 0.0, 0, -1, math.Inf(1)
	for i, f := range flows {
		if !leaves(f) {
			continue
		}
		distance += f.doubt()
		if f.x > 0.5 {
			count++
		}
		if cost := 2 * math.Abs(f.x-0.5); cost < swingCost {
			swing, swingCost = i, cost
		}
	}
	if count%2 == 0 {
		distance += swingCost
	} else {
		swing = -1
	}
	if distance > 1-minBlossomViolation || count+2 > maxSets {
		return nil
	}
	var teeth [][]int
	for i, f := range flows {
		if leaves(f) && (f.x > 0.5) != (i == swing) {
			teeth = append(teeth, []int{f.u, f.v})
		}
	}
	return teeth
}
