package tsp

import (
	"slices"

	"fairmile/internal/solve/lp"
)

const (
	// Rounds of combs at the root, where they serve the whole tree, and below it.
	rootRounds, branchRounds = 30, 10
	// probePivots is how far strong branching follows each side of a candidate.
	probePivots = 12
)

// branchAndCut proves a tour optimal, or finds a better one (Padberg and Rinaldi
// 1991). It cuts with subtour constraints and combs, branches after probing
// a few candidates, and always takes up the branch with the lowest bound.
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
	parent *branch
	on     *constraint // nil at the root
	lo, hi int
	bound  Cost
}

// run improves the search's best path, and returns a lower bound on every tour.
func (b *branchAndCut) run(search *localSearch) Cost {
	b.load(search)
	b.search = search
	b.current = &branch{}
	b.open = append(b.open[:0], b.current)
	floor := search.bestCost // the least bound among branches that were given up
	for len(b.open) > 0 {
		next := b.open[len(b.open)-1]
		if next.bound >= search.bestCost || b.spent.exhausted() {
			floor = min(floor, next.bound)
			break
		}
		b.open = b.open[:len(b.open)-1]
		b.enter(next)
		if !b.tighten() || !b.divide() {
			floor = min(floor, next.bound)
		}
	}
	return min(floor, search.bestCost)
}

func (b *branchAndCut) enter(next *branch) {
	for at := b.current; at.on != nil; at = at.parent {
		b.add(at.on)
	}
	for at := next; at.on != nil; at = at.parent {
		b.restrict(at.on, at.lo, at.hi)
	}
	b.current = next
	b.dropSlack()
}

// cutoff is an objective that rules out any tour cheaper than the best.
func (b *branchAndCut) cutoff() float64 {
	return float64(b.search.bestCost) - float64(0.5*float64(b.grain))
}

func (b *branchAndCut) closed() bool { return b.current.bound >= b.search.bestCost }

// tighten raises the current branch's bound by cutting and pricing. It reports
// whether the branch is still open, with a solved programme to divide it by.
func (b *branchAndCut) tighten() bool {
	rounds := branchRounds
	if b.current.on == nil {
		rounds = rootRounds
	}
	for {
		status := b.Solve(b.cutoff())
		b.spent.add(b.TakeWork())
		if !b.spent.exhausted() && (status == lp.Unfinished || status == lp.Optimal && b.cutSubtours()) {
			continue
		}
		bound, priced := b.price()
		b.current.bound = max(b.current.bound, bound)
		switch {
		case b.closed() || b.spent.exhausted():
			return false
		case priced:
			continue
		case status != lp.Optimal:
			return false // The duals were too inexact to confirm the cutoff.
		}
		rounds--
		if rounds < 0 || !b.cutCombs() {
			b.followFlows()
			return !b.closed()
		}
	}
}

func (b *branchAndCut) cutSubtours() bool {
	sets := b.cuts.find(b.n, b.support(), b.spent)
	for _, set := range sets {
		b.add(newSubtour(b.n, set))
	}
	return len(sets) > 0
}

func (b *branchAndCut) cutCombs() bool {
	found := b.combs.find(b.n, b.flows, b.spent)
	if len(found) > 0 {
		b.dropSlack()
	}
	for _, c := range found {
		b.add(c)
	}
	return len(found) > 0
}

// followFlows gives the local search a tour that follows the heaviest flows. If
// every flow is whole, that is the programme's own solution.
func (b *branchAndCut) followFlows() {
	n := b.in.n
	tour := make([]int, 0, n)
	visited := make([]bool, n)
	for at := 0; len(tour) < n-1; tour = append(tour, at) {
		visited[at] = true
		next := -1
		heaviest := 0.0
		for _, f := range b.flows {
			if other := f.u + f.v - at; (f.u == at || f.v == at) && other < n && !visited[other] && f.x > heaviest {
				next = other
				heaviest = f.x
			}
		}
		if next < 0 {
			next = b.in.nearestUnvisited(at, visited)
		}
		at = next
	}
	b.spent.add(2 * n * len(b.flows))
	b.search.try(tour)
	if b.directed {
		slices.Reverse(tour)
		b.search.try(tour)
	}
}

// divide opens two branches of the current one, unless every flow is whole. A
// tour uses either |S|−1 edges within a set S, or at most |S|−2 (Clochard and
// Naddef 1993). For two nodes, that is the usual branch on an edge.
func (b *branchAndCut) divide() bool {
	if b.current.on == nil {
		b.search.iterate(b.in.n / 2)
	}
	var candidates []*constraint
	for _, set := range b.combs.branchSets(b.n, b.flows, b.spent) {
		candidates = append(candidates, newSubtour(b.n, set))
		b.add(candidates[len(candidates)-1])
	}
	b.Solve(b.cutoff())
	var chosen *constraint
	best := -1.0
	for _, c := range candidates {
		gain := func(lo, hi int) float64 {
			return b.Probe(c.row, float64(lo), float64(hi), b.cutoff(), probePivots) - b.Objective() + float64(b.grain)/100
		}
		if score := gain(0, c.limit-1) * gain(c.limit, c.limit); chosen == nil || score > best {
			chosen = c
			best = score
		}
	}
	if chosen == nil {
		return false
	}
	b.push(&branch{b.current, chosen, 0, chosen.limit - 1, b.current.bound})
	b.push(&branch{b.current, chosen, chosen.limit, chosen.limit, b.current.bound})
	return true
}

// push puts a branch after those with the same bound, so that the search dives among ties.
func (b *branchAndCut) push(next *branch) {
	at, _ := slices.BinarySearchFunc(b.open, next.bound, func(other *branch, bound Cost) int {
		if other.bound >= bound {
			return -1
		}
		return 1
	})
	b.open = slices.Insert(b.open, at, next)
}
