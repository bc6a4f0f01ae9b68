package tsp

import (
	"math/rand/v2"
	"slices"
)

const (
	// neighbours is how many of a node's nearest nodes a move may join it to.
	neighbours = 8
	// maxKickSpan is the longest span that a kick moves.
	maxKickSpan = 25
)

// localSearch is iterated 3-opt (Martin, Otto and Felten 1991) with neighbour
// lists and a queue of nodes worth another look. Running sums of the path's
// legs in both directions price a reversal in O(1), so directed matrices get
// every move that symmetric ones do.
type localSearch struct {
	in    *instance
	meter *workMeter
	rng   rand.PCG

	best     []int
	bestCost Cost

	path, spare []int
	position    []int
	// Driving path[i:j+1] backwards costs reversal[j] − reversal[i] more than forwards.
	reversal []int
	near     []neighbour
	queue    []int
	queued   []bool
}

type neighbour struct {
	node int
	cost Cost // in the cheaper direction
}

// span is path[from:to], perhaps driven backwards.
type span struct {
	from, to int
	reversed bool
}

// start finds a first local optimum from a tour, which may lack some nodes or all.
func (s *localSearch) start(in *instance, partial []int, meter *workMeter) {
	s.in = in
	s.meter = meter
	s.rng.Seed(1, 1)
	s.position = zeroed(s.position, in.n)
	s.reversal = zeroed(s.reversal, in.n+1)
	s.queue = s.queue[:0]
	s.queued = zeroed(s.queued, in.n)
	s.findNeighbours()

	s.complete(partial)
	s.best = append(s.best[:0], s.path...)
	s.bestCost = in.length(s.path)
}

// try descends from another tour, and keeps the result if it is the best yet.
func (s *localSearch) try(tour []int) {
	s.complete(tour)
	s.keepIfBest(s.path)
}

// complete adds the missing nodes to a tour by cheapest insertion, and descends to a local optimum.
func (s *localSearch) complete(partial []int) {
	s.path = append(s.path[:0], 0)
	s.path = append(s.path, partial...)
	s.path = append(s.path, 0)
	for _, node := range partial {
		s.enqueue(node)
	}
	for node := 1; node < s.in.n; node++ {
		if !s.queued[node] {
			s.insert(node)
			s.enqueue(node)
		}
	}
	s.enqueue(0)
	s.reindex()
	s.descend()
}

// findNeighbours keeps each node's nearest by insertion sort. O(n²).
func (s *localSearch) findNeighbours() {
	in := s.in
	s.near = zeroed(s.near, in.n*neighbours)
	for a := range in.n {
		list := s.nearTo(a)
		size := 0
		for b := range in.n {
			cost := min(in.at(a, b), in.at(b, a))
			if b == a || size == len(list) && cost >= list[size-1].cost {
				continue
			}
			size = min(size+1, len(list))
			i := size - 1
			for ; i > 0 && list[i-1].cost > cost; i-- {
				list[i] = list[i-1]
			}
			list[i] = neighbour{b, cost}
		}
	}
	s.meter.add(10 * in.n * in.n)
}

// nearTo lists a node's neighbours, nearest first.
func (s *localSearch) nearTo(node int) []neighbour {
	return s.near[node*neighbours:][:min(neighbours, s.in.n-1)]
}

// insert puts a node into the path where it costs least.
func (s *localSearch) insert(node int) {
	place := 0
	least := Cost(0)
	for i, b := range s.path[1:] {
		a := s.path[i]
		extra := s.in.at(a, node) + s.in.at(node, b) - s.in.at(a, b)
		if i == 0 || extra < least {
			place = i + 1
			least = extra
		}
	}
	s.path = slices.Insert(s.path, place, node)
}

// iterate kicks the best path with a double bridge and descends, that many times.
func (s *localSearch) iterate(kicks int) {
	rng := rand.New(&s.rng)
	stops := s.in.n - 1
	longest := min(maxKickSpan, stops/3)
	for ; longest > 0 && kicks > 0 && !s.meter.exhausted(); kicks-- {
		// Three spans in a row, which begin at a, b and c and end at d, are put in the opposite order.
		first := 1 + rng.IntN(longest)
		second := 1 + rng.IntN(longest)
		third := 1 + rng.IntN(longest)
		a := 1 + rng.IntN(stops-first-second-third+1)
		b := a + first
		c := b + second
		d := c + third
		copy(s.path, s.best)
		s.rearrange(a, span{c, d, false}, span{b, c, false}, span{a, b, false})
		s.descend()
		s.keepIfBest(s.path)
	}
}

// keepIfBest makes a path the best one, unless it costs more. Taking ties lets the search cross plateaus.
func (s *localSearch) keepIfBest(path []int) {
	if cost := s.in.length(path); cost <= s.bestCost {
		copy(s.best, path)
		s.bestCost = cost
	}
}

func (s *localSearch) enqueue(node int) {
	if !s.queued[node] {
		s.queued[node] = true
		s.queue = append(s.queue, node)
	}
}

// descend makes moves until no queued node has one.
func (s *localSearch) descend() {
	for i := 0; i < len(s.queue); i++ {
		s.queued[s.queue[i]] = false
		s.improve(s.queue[i])
	}
	s.queue = s.queue[:0]
}

// legsAt returns the two legs that meet at a node. Leg i leads to path[i].
func (s *localSearch) legsAt(node int) [2]int {
	if node == 0 {
		return [2]int{s.in.n, 1}
	}
	return [2]int{s.position[node], s.position[node] + 1}
}

func (s *localSearch) legCost(leg int) int { return int(s.in.at(s.path[leg-1], s.path[leg])) }

// improve makes the first gainful move that trades one of a's legs for a leg to a neighbour.
func (s *localSearch) improve(a int) {
	for _, first := range s.legsAt(a) {
		for _, b := range s.nearTo(a) {
			gain := s.legCost(first) - int(b.cost)
			if gain <= 0 {
				break
			}
			for _, second := range s.legsAt(b.node) {
				if second == first {
					continue
				}
				if s.twoOpt(first, second) || s.tryThirdLeg(first, second, b.node, gain) {
					return
				}
			}
		}
	}
}

// tryThirdLeg looks for a third leg to cut, near the end of the second leg that is not b.
func (s *localSearch) tryThirdLeg(first, second, b, gain int) bool {
	gain += s.legCost(second)
	otherEnd := s.path[second-1] + s.path[second] - b
	for _, c := range s.nearTo(otherEnd) {
		if gain <= int(c.cost) {
			break
		}
		for _, third := range s.legsAt(c.node) {
			if third != first && third != second && s.threeOpt(first, second, third) {
				return true
			}
		}
	}
	return false
}

// twoOpt reverses the span between two legs if that gains.
func (s *localSearch) twoOpt(x, y int) bool {
	i, j := min(x, y), max(x, y)
	p := s.path
	s.meter.add(20)
	added := int(s.in.at(p[i-1], p[j-1])) + int(s.in.at(p[i], p[j])) + s.reversal[j-1] - s.reversal[i]
	if added >= s.legCost(i)+s.legCost(j) {
		return false
	}
	s.rearrange(i, span{i, j, true})
	return true
}

// threeOpt cuts three legs, leaving spans B and C between them, and makes
// the first of the four reconnections that gains.
func (s *localSearch) threeOpt(x, y, z int) bool {
	i, j, k := sorted3(x, y, z)
	p := s.path
	s.meter.add(30)
	legs := s.in.legs
	n := s.in.n
	d := func(from, to int) int { return int(legs[from*n+to]) }
	// The path runs a, b1…b2, c1…c2, e.
	a := p[i-1]
	b1, b2 := p[i], p[j-1]
	c1, c2 := p[j], p[k-1]
	e := p[k]
	removed := d(a, b1) + d(b2, c1) + d(c2, e)
	reverseB := s.reversal[j-1] - s.reversal[i]
	reverseC := s.reversal[k-1] - s.reversal[j]
	switch {
	case d(a, c1)+d(c2, b1)+d(b2, e) < removed:
		s.rearrange(i, span{j, k, false}, span{i, j, false})
	case d(a, c2)+reverseC+d(c1, b1)+d(b2, e) < removed:
		s.rearrange(i, span{j, k, true}, span{i, j, false})
	case d(a, c1)+d(c2, b2)+reverseB+d(b1, e) < removed:
		s.rearrange(i, span{j, k, false}, span{i, j, true})
	case d(a, b2)+reverseB+d(b1, c2)+reverseC+d(c1, e) < removed:
		s.rearrange(i, span{i, j, true}, span{j, k, true})
	default:
		return false
	}
	return true
}

// rearrange writes spans of the path over it, one after another from a position on.
func (s *localSearch) rearrange(at int, spans ...span) {
	s.spare = s.spare[:0]
	for _, part := range spans {
		for _, i := range [...]int{part.from - 1, part.from, part.to - 1, part.to} {
			s.enqueue(s.path[i])
		}
		start := len(s.spare)
		s.spare = append(s.spare, s.path[part.from:part.to]...)
		if part.reversed {
			slices.Reverse(s.spare[start:])
		}
	}
	copy(s.path[at:], s.spare)
	s.reindex()
}

// reindex derives position and reversal from the path.
func (s *localSearch) reindex() {
	for i, a := range s.path[:s.in.n] {
		b := s.path[i+1]
		s.position[a] = i
		s.reversal[i+1] = s.reversal[i] + int(s.in.at(b, a)-s.in.at(a, b))
	}
	s.meter.add(4 * s.in.n)
}

// sorted3 puts three cuts in order, without a branch.
func sorted3[T int | uint8](a, b, c T) (least, middle, greatest T) {
	least = min(a, b, c)
	greatest = max(a, b, c)
	return least, a + b + c - least - greatest, greatest
}
