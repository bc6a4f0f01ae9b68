package tsp

import (
	"cmp"
	"math"
	"slices"
)

const (
	// minCombViolation keeps out cuts too shallow to pay for their row.
	minCombViolation = 0.05
	// minCombGroups is the fewest groups that can hold a comb.
	minCombGroups = 6
	// branchCandidates is how many sets of each kind are offered for branching.
	branchCandidates = 3
)

// combFinder finds violated comb inequalities (Grötschel and Padberg 1979): for
// a handle H and an odd number t of disjoint teeth T, each partly in it,
//
//	x(E(H)) + Σ x(E(T)) ≤ |H| + Σ (|T|−1) − (t+1)/2.
//
// Where each tooth is an edge out of H, the comb is violated when the edges out
// of H, each counted by its distance from 1 if it is a tooth and from 0 if not,
// add up to less than 1. So the handles tried are the components that form as
// edges are added, the most fractional first. Larger teeth come from doing the
// same after shrinking (Grötschel and Holland 1991).
type combFinder struct {
	contraction
	flows, fractional []flow // between groups
	handles           partition
}

// find returns violated combs. The flows must break no subtour constraint, and have at most one entry for each pair of nodes.
func (c *combFinder) find(n int, flows []flow, meter *workMeter) []*constraint {
	c.start(n, flows)
	for {
		found := c.findWithEdgesAsTeeth(meter)
		if len(found) > 0 || !c.shrink(meter) {
			return found
		}
	}
}

func (c *combFinder) start(n int, flows []flow) {
	c.load(n, flows)
	c.flows = append(c.flows[:0], flows...)
}

// sortFractional lists the flows that are not whole numbers, the most fractional first.
func (c *combFinder) sortFractional() {
	c.fractional = c.fractional[:0]
	for _, f := range c.flows {
		if f.fractionality() > minViolation {
			c.fractional = append(c.fractional, f)
		}
	}
	slices.SortStableFunc(c.fractional, func(p, q flow) int { return cmp.Compare(q.fractionality(), p.fractionality()) })
}

func (c *combFinder) findWithEdgesAsTeeth(meter *workMeter) (found []*constraint) {
	c.handles.reset(c.n)
	c.sortFractional()
	for _, f := range c.fractional {
		handle := c.handles.group[f.u]
		other := c.handles.group[f.v]
		if handle == other {
			continue
		}
		c.handles.join(handle, other)
		meter.add(4 * len(c.flows))
		if teeth := c.teeth(handle); teeth != nil {
			found = append(found, c.comb(handle, teeth))
		}
	}
	return found
}

// teeth returns the best teeth for a handle, or nil if they overlap or leave its inequality unbroken.
func (c *combFinder) teeth(handle int) (teeth []edge) {
	crosses := func(f flow) bool { return (c.handles.group[f.u] == handle) != (c.handles.group[f.v] == handle) }
	distance := 0.0
	count := 0
	// Each edge above ½ is a tooth. If that makes their count even, the edge nearest to ½ changes sides.
	flipped := none
	flipCost := math.Inf(1)
	for i, f := range c.flows {
		if !crosses(f) {
			continue
		}
		distance += f.fractionality()
		if f.x > 0.5 {
			count++
		}
		if cost := 2 * math.Abs(f.x-0.5); cost < flipCost {
			flipped = i
			flipCost = cost
		}
	}
	if count%2 == 0 {
		distance += flipCost
	} else {
		flipped = none
	}
	if distance > 1-minCombViolation || count+2 > maxSets {
		return nil
	}
	for i, f := range c.flows {
		isTooth := crosses(f) && (f.x > 0.5) != (i == flipped)
		if !isTooth {
			continue
		}
		// Between single nodes the comb is a blossom, which holds even if teeth meet (Edmonds 1965).
		if len(c.groups) < c.n && slices.ContainsFunc(teeth, f.touches) {
			return nil
		}
		teeth = append(teeth, f.edge)
	}
	return teeth
}

// comb writes the inequality of a handle and its teeth in terms of the original nodes.
func (c *combFinder) comb(handle int, teeth []edge) *constraint {
	var nodes []int
	for node, g := range c.group {
		if c.handles.group[g] == handle {
			nodes = append(nodes, node)
		}
	}
	nodes = smallerSide(c.n, nodes)
	sets := [][]int{nodes}
	limit := len(nodes) - (len(teeth)+1)/2
	for _, e := range teeth {
		tooth := smallerSide(c.n, c.ends(e))
		sets = append(sets, tooth)
		limit += len(tooth) - 1
	}
	return newConstraint(c.n, limit, sets...)
}

// shrink merges the ends of whole flows wherever that leaves another whole flow,
// which can be a tooth in their place. It reports whether it merged any.
func (c *combFinder) shrink(meter *workMeter) bool {
	before := len(c.groups)
	whole := slices.DeleteFunc(c.flows, func(f flow) bool { return !f.whole() })
	for _, f := range whole {
		if e, ok := c.mergeable(f); ok && c.hasWholeNeighbour(e) {
			c.merge(e.u, e.v)
		}
	}
	if len(c.groups) == before && before > minCombGroups {
		c.shrinkSquare(whole)
	}
	c.flows = c.appendFlows(c.flows[:0])
	meter.add(4 * before * before)
	return len(c.groups) < before
}

// hasWholeNeighbour reports whether the ends of an edge together send a whole flow to some other group.
func (c *combFinder) hasWholeNeighbour(e edge) bool {
	return slices.ContainsFunc(c.groups, func(g int) bool {
		return g != e.u && g != e.v && c.flowTo(e, g) > 1-minViolation
	})
}

// shrinkSquare looks for two whole flows whose ends have flows between them that add up to 1,
// and merges the ends of each.
func (c *combFinder) shrinkSquare(whole []flow) {
	for i, f := range whole {
		for _, g := range whole[:i] {
			if !f.touches(g.edge) && c.flowTo(f.edge, g.u)+c.flowTo(f.edge, g.v) > 1-minViolation {
				c.merge(f.u, f.v)
				c.merge(g.u, g.v)
				return
			}
		}
	}
}

// mergeable returns the groups that a flow's ends are now in, and whether they can be merged.
func (c *combFinder) mergeable(f flow) (edge, bool) {
	e := edge{c.group[f.u], c.group[f.v]}
	return e, e.u != e.v && len(c.groups) > minCombGroups
}

// flowTo is the flow between both ends of an edge and another group.
func (c *combFinder) flowTo(e edge, group int) float64 {
	return c.between(e.u, group) + c.between(e.v, group)
}

// branchSets lists the ends of the most fractional flows: between nodes, and
// between groups once whole flows are shrunk. Where stops coincide, only a branch
// on a group stops its members from standing in for one another.
func (c *combFinder) branchSets(n int, flows []flow, meter *workMeter) [][]int {
	c.start(n, flows)
	sets := c.appendMostFractional(nil)
	for c.shrink(meter) {
		// Go on until nothing merges.
	}
	for _, f := range c.flows {
		if e, ok := c.mergeable(f); ok && f.whole() {
			c.merge(e.u, e.v)
		}
	}
	c.flows = c.appendFlows(c.flows[:0])
	return c.appendMostFractional(sets)
}

func (c *combFinder) appendMostFractional(sets [][]int) [][]int {
	c.sortFractional()
	for _, f := range c.fractional[:min(len(c.fractional), branchCandidates)] {
		set := c.ends(f.edge)
		if !slices.ContainsFunc(sets, func(other []int) bool { return slices.Equal(set, other) }) {
			sets = append(sets, set)
		}
	}
	return sets
}
