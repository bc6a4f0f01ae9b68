package alloc

import "slices"

// Sampling keeps Shapley's axioms only on average. Where the legs show that
// one applies, the estimate is made to keep it exactly.

// twins groups the stops that can be swapped without changing any leg, such as
// two at one address. Their Shapley values are equal, so their estimates should be.
func (g *Game) twins() [][]int {
	alike := func(a, b int) bool {
		m := g.matrix
		for other := range m.Len() {
			if other != a && other != b && (m.At(a, other) != m.At(b, other) || m.At(other, a) != m.At(other, b)) {
				return false
			}
		}
		return m.At(a, b) == m.At(b, a)
	}
	var groups [][]int
	for stop := range g.Len() {
		if at := slices.IndexFunc(groups, func(group []int) bool { return alike(group[0]+1, stop+1) }); at >= 0 {
			groups[at] = append(groups[at], stop)
		} else {
			groups = append(groups, []int{stop})
		}
	}
	return groups
}

func averageOver(stops []int, values []float64) {
	sum := 0.0
	for _, stop := range stops {
		sum += values[stop]
	}
	for _, stop := range stops {
		values[stop] = sum / float64(len(stops))
	}
}

// nullStops marks the stops that change no coalition's cost, such as one at the
// depot: visiting it first costs nothing, and no detour through it saves anything.
func (g *Game) nullStops() []bool {
	m := g.matrix
	isNull := func(node int) bool {
		for b := range m.Len() {
			if b != node && m.At(0, node)+m.At(node, b) > m.At(0, b) {
				return false
			}
		}
		for a := range m.Len() {
			for b, leg := range m.Row(a) {
				if m.At(a, node)+m.At(node, b) < leg {
					return false
				}
			}
		}
		return true
	}
	null := make([]bool, g.Len())
	for stop := range null {
		null[stop] = isNull(stop + 1)
	}
	return null
}

// clearNull sets the null stops' shares to zero, and spreads what they had equally over the others.
func clearNull(null []bool, shares []float64) {
	stray := 0.0
	others := 0.0
	for stop, isNull := range null {
		if isNull {
			stray = stray + shares[stop]
			shares[stop] = 0
		} else {
			others++
		}
	}
	for stop, isNull := range null {
		if !isNull {
			shares[stop] += stray / others
		}
	}
}
