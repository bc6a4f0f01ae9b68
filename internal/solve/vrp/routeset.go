package vrp

import (
	"iter"
	"math/bits"
)

// routeSet is a set of routes' indexes, modulo 64. It may seem to hold a route that wasn't added, which costs only time.
type routeSet uint64

// setOf is the set of one route, or the empty set for leftOut and loose.
func setOf(index int32) routeSet { return 1 << (index & 63) &^ routeSet(index>>31) }

func (s routeSet) has(index int) bool { return s&setOf(int32(index)) != 0 }

// below yields the set's indexes that are less than count.
func (s routeSet) below(count int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := uint64(s); rest != 0; rest &= rest - 1 {
			for index := bits.TrailingZeros64(rest); index < count; index += 64 {
				if !yield(index) {
					return
				}
			}
		}
	}
}
