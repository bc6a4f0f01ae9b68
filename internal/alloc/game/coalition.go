package game

import (
	"iter"
	"math/bits"
)

// Coalition is a set of a game's stops. Stop i is bit i%64 of word i/64.
type Coalition [(MaxStops + 63) / 64]uint64

// GrandCoalition is the coalition of all stops.
func (g *Game) GrandCoalition() Coalition {
	var all Coalition
	for stop := range g.Len() {
		all = all.With(stop)
	}
	return all
}

// With returns the coalition with a stop added.
func (c Coalition) With(stop int) Coalition {
	c[stop>>6] |= 1 << (stop & 63)
	return c
}

// Has reports whether a stop is a member.
func (c Coalition) Has(stop int) bool { return c[stop>>6]>>(stop&63)&1 != 0 }

// Size counts the members.
func (c Coalition) Size() int {
	size := 0
	for _, word := range c {
		size += bits.OnesCount64(word)
	}
	return size
}

func (c Coalition) intersects(other Coalition) bool {
	for i, word := range c {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// Members yields the stops in ascending order.
func (c Coalition) Members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range c {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// AppendNodes appends the matrix's node for each member, in ascending order.
func (c Coalition) AppendNodes(nodes []int) []int {
	for stop := range c.Members() {
		nodes = append(nodes, stop+1)
	}
	return nodes
}
