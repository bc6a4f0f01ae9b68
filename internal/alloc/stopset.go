package alloc

import "math/bits"

// stopSet is a set of a game's stops, by index.
type stopSet [(MaxStops + 63) / 64]uint64

func (s stopSet) with(stop int) stopSet {
	s[stop/64] |= 1 << (stop % 64)
	return s
}

// appendNodes appends the matrix's node for each stop, in order.
func (s stopSet) appendNodes(nodes []int) []int {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			nodes = append(nodes, 64*i+bits.TrailingZeros64(word)+1)
		}
	}
	return nodes
}

func (g *Game) everyStop() (all stopSet) {
	for stop := range g.Len() {
		all = all.with(stop)
	}
	return all
}
