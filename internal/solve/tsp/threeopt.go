package tsp

import (
	"math/rand/v2"
	"slices"
)

const (
	// neighbours is how many of a node's nearest nodes a move may join it to.
	neighbours = 8
	// kickSpan is the longest stretch that a kick moves.
	kickSpan = 25
)

// localSearch is iterated 3-opt (Martin, Otto and Felten 1991) with neighbour
// lists and a queue of nodes worth another look. Running sums of the path's
// legs in both directions price a reversal in O(1), so directed matrices get
// every move that symmetric ones do.
type localSearch struct {
	in    *instance
	spent *effort
	rng   rand.PCG

	best     []int
	bestCost Cost

	path, spare []int
	position    []int
	// Driving path[i:j+1] backwards costs skew[j] − skew[i] more than forwards.
	skew   []int
	near   []neighbour
	queue  []int
	queued []bool
}

type neighbour struct {
	node int
	cost Cost // in the cheaper direction
}

// stretch is path[from:to], perhaps driven backwards.
type stretch struct {
	from, to int
	reversed bool
}

// start finds a first local optimum from a tour, which may lack some nodes or all.
func (s *localSearch) start(in *instance, partial []int, spent *effort) {
	s.in = in
	s.spent = spent
	s.rng.Seed(1, 1)
	s.position = zeroed(s.position, in.n)
	s.skew = zeroed(s.skew, in.n+1)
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
	s.offer(s.path)
}

// complete adds the missing nodes to a tour by cheapest insertion, and descends to a local optimum.
func (s *localSearch) complete(partial []int) {
	s.path = append(append(append(s.path[:0], 0), partial...), 0)
	for _, node := range partial {
		s.wake(node)
	}
	for node := 1; node < s.in.n; node++ {
		if !s.queued[node] {
			s.insert(node)
			s.wake(node)
		}
	}
	s.wake(0)
	s.index()
	s.descend()
}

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
	s.spent.add(10 * in.n * in.n)
}

// nearTo lists a node's neighbours, nearest first.
func (s *localSearch) nearTo(node int) []neighbour {
	return s.near[node*neighbours:][:min(neighbours, s.in.n-1)]
}

func (s *localSearch) insert(node int) {
	place := 0
	least := Cost(0)
	for i, b := range s.path[1:] {
		a := s.path[i]
		if extra := s.in.at(a, node) + s.in.at(node, b) - s.in.at(a, b); i == 0 || extra < least {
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
	span := min(kickSpan, stops/3)
	for ; span > 0 && kicks > 0 && !s.spent.exhausted(); kicks-- {
		x := 1 + rng.IntN(span)
		y := 1 + rng.IntN(span)
		z := 1 + rng.IntN(span)
		a := 1 + rng.IntN(stops-x-y-z+1)
		b := a + x
		c := a + x + y
		d := a + x + y + z
		copy(s.path, s.best)
		s.rearrange(a, stretch{c, d, false}, stretch{b, c, false}, stretch{a, b, false})
		s.descend()
		s.offer(s.path)
	}
}

// offer makes a path the best one, unless it costs more. Taking ties lets the search cross plateaus.
func (s *localSearch) offer(path []int) {
	if cost := s.in.length(path); cost <= s.bestCost {
		copy(s.best, path)
		s.bestCost = cost
	}
}

func (s *localSearch) wake(node int) {
	if !s.queued[node] {
		s.queued[node] = true
		s.queue = append(s.queue, node)
	}
}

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
				if second != first && (s.twoOpt(first, second) || s.deepen(first, second, b.node, gain)) {
					return
				}
			}
		}
	}
}

// deepen looks for a third leg to cut, near the end of the second that b left loose.
func (s *localSearch) deepen(first, second, b, gain int) bool {
	gain += s.legCost(second)
	loose := s.path[second-1] + s.path[second] - b
	for _, c := range s.nearTo(loose) {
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

// twoOpt reverses the stretch between two legs if that gains.
func (s *localSearch) twoOpt(x, y int) bool {
	i := min(x, y)
	j := max(x, y)
	p := s.path
	s.spent.add(20)
	added := int(s.in.at(p[i-1], p[j-1])) + int(s.in.at(p[i], p[j])) + s.skew[j-1] - s.skew[i]
	if added >= s.legCost(i)+s.legCost(j) {
		return false
	}
	s.rearrange(i, stretch{i, j, true})
	return true
}

// threeOpt cuts three legs, leaving stretches B and C between them, and makes
// the first of the four reconnections that gains.
func (s *localSearch) threeOpt(x, y, z int) bool {
	i := min(x, y, z)
	k := max(x, y, z)
	j := x + y + z - i - k
	p := s.path
	s.spent.add(30)
	legs := s.in.legs
	n := s.in.n
	d := func(from, to int) int { return int(legs[from*n+to]) }
	a := p[i-1]
	b1 := p[i]
	b2 := p[j-1]
	c1 := p[j]
	c2 := p[k-1]
	e := p[k]
	removed := d(a, b1) + d(b2, c1) + d(c2, e)
	turnB := s.skew[j-1] - s.skew[i]
	turnC := s.skew[k-1] - s.skew[j]
	switch {
	case d(a, c1)+d(c2, b1)+d(b2, e) < removed:
		s.rearrange(i, stretch{j, k, false}, stretch{i, j, false})
	case d(a, c2)+turnC+d(c1, b1)+d(b2, e) < removed:
		s.rearrange(i, stretch{j, k, true}, stretch{i, j, false})
	case d(a, c1)+d(c2, b2)+turnB+d(b1, e) < removed:
		s.rearrange(i, stretch{j, k, false}, stretch{i, j, true})
	case d(a, b2)+turnB+d(b1, c2)+turnC+d(c1, e) < removed:
		s.rearrange(i, stretch{i, j, true}, stretch{j, k, true})
	default:
		return false
	}
	return true
}

// rearrange writes stretches of the path over it, one after another from a position on.
func (s *localSearch) rearrange(at int, stretches ...stretch) {
	s.spare = s.spare[:0]
	for _, st := range stretches {
		for _, i := range [...]int{st.from - 1, st.from, st.to - 1, st.to} {
			s.wake(s.path[i])
		}
		start := len(s.spare)
		s.spare = append(s.spare, s.path[st.from:st.to]...)
		if st.reversed {
			slices.Reverse(s.spare[start:])
		}
	}
	copy(s.path[at:], s.spare)
	s.index()
}

func (s *localSearch) index() {
	for i, a := range s.path[:s.in.n] {
		b := s.path[i+1]
		s.position[a] = i
		s.skew[i+1] = s.skew[i] + int(s.in.at(b, a)-s.in.at(a, b))
	}
	s.spent.add(4 * s.in.n)
}
