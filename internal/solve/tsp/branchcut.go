package tsp

import (
	"slices"

	"fairmile/internal/solve/lp"
)

const (
	// rootRounds limits the rounds of comb cuts at the root, where they serve the whole tree.
	rootRounds = 30
	// branchRounds limits them in every other branch.
	branchRounds = 10
	// probePivots is how far strong branching follows each side of a candidate.
	probePivots = 12
)

// branchAndCut proves a tour optimal, or finds a better one (Padberg and Rinaldi
// 1991). It cuts with subtour constraints and combs, uses strong branching,
// and always takes up the branch with the lowest bound. Its time is exponential at worst.
type branchAndCut struct {
	relaxation
	search  *localSearch
	cuts    cutFinder
	combs   combFinder
	open    []*branch // highest bound first
	current *branch
}

// branch holds the tours of its parent for which one constraint lies in a range.
type branch struct {
	parent     *branch
	constraint *constraint // nil at the root
	lo, hi     int
	bound      Cost
}

func (b *branch) child(c *constraint, lo, hi int) *branch {
	return &branch{parent: b, constraint: c, lo: lo, hi: hi, bound: b.bound}
}

// run improves the search's best path, and returns a lower bound on every tour.
func (b *branchAndCut) run(search *localSearch) Cost {
	b.load(search)
	b.search = search
	b.current = &branch{}
	b.open = append(b.open[:0], b.current)
	// openBound is the least bound among the branches that were left without children.
	openBound := search.bestCost
	for len(b.open) > 0 {
		next := b.open[len(b.open)-1]
		if next.bound >= search.bestCost || b.meter.exhausted() {
			openBound = min(openBound, next.bound)
			break
		}
		b.open = b.open[:len(b.open)-1]
		b.enter(next)
		divided := b.cutAndPrice() && b.strongBranch()
		if !divided {
			openBound = min(openBound, next.bound)
		}
	}
	return min(openBound, search.bestCost)
}

// enter lifts the current branch's restrictions from the programme, and imposes those of the next.
func (b *branchAndCut) enter(next *branch) {
	for at := b.current; at.constraint != nil; at = at.parent {
		b.add(at.constraint)
	}
	for at := next; at.constraint != nil; at = at.parent {
		b.restrict(at.constraint, at.lo, at.hi)
	}
	b.current = next
	b.dropSlack()
}

// cutoff is an objective that rules out any tour cheaper than the best.
func (b *branchAndCut) cutoff() float64 {
	return float64(b.search.bestCost) - float64(0.5*float64(b.granularity))
}

// pruned reports whether the current branch can hold no tour cheaper than the best.
func (b *branchAndCut) pruned() bool { return b.current.bound >= b.search.bestCost }

// cutAndPrice raises the current branch's bound by cutting and pricing. It reports
// whether the branch is still open, with a solved programme to divide it by.
func (b *branchAndCut) cutAndPrice() bool {
	rounds := branchRounds
	if b.current.constraint == nil {
		rounds = rootRounds
	}
	for {
		status := b.Solve(b.cutoff())
		b.meter.add(b.TakeWork())
		if !b.meter.exhausted() {
			if status == lp.Unfinished {
				continue
			}
			if status == lp.Optimal && b.cutSubtours() {
				continue
			}
		}
		bound, edgesAdded := b.price()
		b.current.bound = max(b.current.bound, bound)
		switch {
		case b.pruned() || b.meter.exhausted():
			return false
		case edgesAdded:
			continue
		case status != lp.Optimal:
			return false // The duals were too inexact to confirm the cutoff.
		}
		rounds--
		if rounds < 0 || !b.cutCombs() {
			b.roundFlows()
			return !b.pruned()
		}
	}
}

// cutSubtours adds violated subtour constraints, and reports whether there were any.
func (b *branchAndCut) cutSubtours() bool {
	sets := b.cuts.find(b.n, b.support(), b.meter)
	for _, set := range sets {
		b.add(newSubtour(b.n, set))
	}
	return len(sets) > 0
}

// cutCombs adds violated combs, and reports whether there were any.
func (b *branchAndCut) cutCombs() bool {
	found := b.combs.find(b.n, b.flows, b.meter)
	if len(found) > 0 {
		b.dropSlack()
	}
	for _, c := range found {
		b.add(c)
	}
	return len(found) > 0
}

// roundFlows gives the local search a tour that follows the heaviest flows. If
// every flow is whole, that is the programme's own solution.
func (b *branchAndCut) roundFlows() {
	n := b.in.n
	tour := make([]int, 0, n)
	visited := make([]bool, n)
	at := 0
	for range n - 1 {
		visited[at] = true
		at = b.nextByFlow(at, visited)
		tour = append(tour, at)
	}
	b.meter.add(2 * n * len(b.flows))
	b.search.try(tour)
	if b.directed {
		slices.Reverse(tour)
		b.search.try(tour)
	}
}

// nextByFlow returns the unvisited node with the heaviest flow from a node, or the nearest if none has any.
func (b *branchAndCut) nextByFlow(from int, visited []bool) int {
	next := none
	heaviest := 0.0
	for _, f := range b.flows {
		if f.u != from && f.v != from {
			continue
		}
		other := f.u + f.v - from
		isEndNode := other == b.in.n
		if !isEndNode && !visited[other] && f.x > heaviest {
			next = other
			heaviest = f.x
		}
	}
	if next == none {
		return b.in.nearestUnvisited(from, visited)
	}
	return next
}

// strongBranch opens two branches of the current one, unless every flow is whole. A
// tour uses either |S|−1 edges within a set S, or at most |S|−2 (Clochard and
// Naddef 1993). For two nodes, that is the usual branch on an edge.
func (b *branchAndCut) strongBranch() bool {
	if b.current.constraint == nil {
		b.search.iterate(b.in.n / 2)
	}
	var candidates []*constraint
	for _, set := range b.combs.branchSets(b.n, b.flows, b.meter) {
		c := newSubtour(b.n, set)
		b.add(c)
		candidates = append(candidates, c)
	}
	b.Solve(b.cutoff())
	var chosen *constraint
	bestScore := -1.0
	for _, c := range candidates {
		score := b.probeGain(c, 0, c.limit-1) * b.probeGain(c, c.limit, c.limit)
		if chosen == nil || score > bestScore {
			chosen = c
			bestScore = score
		}
	}
	if chosen == nil {
		return false
	}
	b.push(b.current.child(chosen, 0, chosen.limit-1))
	b.push(b.current.child(chosen, chosen.limit, chosen.limit))
	return true
}

// probeGain estimates how much narrowing a constraint would raise the objective. A little
// is added, so that a product of two gains still ranks candidates where one of them is zero.
func (b *branchAndCut) probeGain(c *constraint, lo, hi int) float64 {
	probed := b.Probe(c.row, float64(lo), float64(hi), b.cutoff(), probePivots)
	return probed - b.Objective() + float64(b.granularity)/100
}

// push opens a branch. It will be taken before others with the same bound, so ties are searched depth first.
func (b *branchAndCut) push(next *branch) {
	at, _ := slices.BinarySearchFunc(b.open, next.bound, func(other *branch, bound Cost) int {
		if other.bound >= bound {
			return -1
		}
		return 1
	})
	b.open = slices.Insert(b.open, at, next)
}
