package tsp

import "math/bits"

// constraint limits the sum, over some sets of nodes, of the edges within each.
// Subtour constraints, combs and branches all have this form.
type constraint struct {
	sets   [][]int
	member []uint64 // for each node, the sets that it is in
	// Every tour lies in [0, limit]. A branch narrows that to [lo, hi].
	limit, lo, hi int
	row           int // in the programme, or dropped
}

const (
	// maxSets is how many sets fit in a word of member.
	maxSets = 64
	// dropped is the row of a constraint that is not in the programme.
	dropped = -1
)

func newConstraint(n, limit int, sets ...[]int) *constraint {
	c := &constraint{sets: sets, member: make([]uint64, n), limit: limit, hi: limit, row: dropped}
	for k, set := range sets {
		for _, node := range set {
			c.member[node] |= 1 << k
		}
	}
	return c
}

// newSubtour forbids a cycle through a set.
func newSubtour(n int, set []int) *constraint {
	set = smallerSide(n, set)
	return newConstraint(n, len(set)-1, set)
}

// smallerSide returns a sorted set, or its complement if that is smaller. Given the
// degrees, a constraint on either says the same, and the smaller makes the sparser row.
func smallerSide(n int, set []int) []int {
	if 2*len(set) > n {
		return complement(n, set)
	}
	return set
}

// complement lists the nodes missing from a sorted set.
func complement(n int, set []int) []int {
	others := make([]int, 0, n-len(set))
	for node := range n {
		if len(set) > 0 && set[0] == node {
			set = set[1:]
		} else {
			others = append(others, node)
		}
	}
	return others
}

// coefficient counts the sets that hold both ends of an edge.
func (c *constraint) coefficient(e edge) int { return bits.OnesCount64(c.member[e.u] & c.member[e.v]) }
