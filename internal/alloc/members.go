package alloc

import (
	"iter"
	"math/bits"
)

func (s stopSet) has(stop int) bool { return s[stop>>6]>>(stop&63)&1 != 0 }

func (s stopSet) size() int {
	size := 0
	for _, word := range s {
		size += bits.OnesCount64(word)
	}
	return size
}

func (s stopSet) meets(other stopSet) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// members yields the stops in ascending order.
func (s stopSet) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
