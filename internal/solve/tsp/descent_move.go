package tsp

import "slices"

// piece is a stretch of a Descent's path, as driven forwards or backwards.
type piece struct {
	in, out  uint8
	extra    Cost
	reversed bool
}

// pieces returns both ways to drive the stretch between two cuts.
func (d *Descent) pieces(from, to uint8) [2]piece {
	first, last := d.path[from+1], d.path[to]
	return [2]piece{{in: first, out: last}, {in: last, out: first, extra: d.skew[to] - d.skew[from+1], reversed: true}}
}

// reconnect cuts the path in three places, or in two if two are the same, and
// joins it up in the cheapest way. It reports whether that is an improvement.
func (d *Descent) reconnect(a, b, c uint8) bool {
	i := min(a, b, c)
	k := max(a, b, c)
	j := a + b + c - i - k
	before, after := d.path[i], d.path[k+1]
	ends := [...]uint8{before, d.path[i+1], d.path[j], d.path[j+1], d.path[k], after}
	var improved bool
	if i == j || j == k {
		improved = i < k && d.reverse(i, k)
	} else {
		improved = d.rearrange(i, j, k)
	}
	if improved {
		d.wake(ends[:]...)
		d.index()
	}
	return improved
}

func (d *Descent) reverse(i, k uint8) bool {
	back := d.pieces(i, k)[1]
	if d.legs[d.path[i]][back.in]+back.extra+d.legs[back.out][d.path[k+1]] >= d.onward[i]+d.onward[k] {
		return false
	}
	slices.Reverse(d.path[i+1 : k+1])
	return true
}

// rearrange tries the two stretches between three cuts in both orders and both directions.
func (d *Descent) rearrange(i, j, k uint8) bool {
	from := &d.legs[d.path[i]]
	after := d.path[k+1]
	now := d.onward[i] + d.onward[j] + d.onward[k]
	best := now
	flipFirst := false
	flipSecond := false
	swap := false
	seconds := d.pieces(j, k)
	for _, p := range d.pieces(i, j) {
		for _, q := range seconds {
			kept := from[p.in] + d.legs[p.out][q.in] + d.legs[q.out][after]
			swapped := from[q.in] + d.legs[q.out][p.in] + d.legs[p.out][after]
			if cost := min(kept, swapped) + p.extra + q.extra; cost < best {
				best = cost
				flipFirst = p.reversed
				flipSecond = q.reversed
				swap = swapped < kept
			}
		}
	}
	if best == now {
		return false
	}
	// Reversing both stretches as one swaps them, and flips each.
	if flipFirst != swap {
		slices.Reverse(d.path[i+1 : j+1])
	}
	if flipSecond != swap {
		slices.Reverse(d.path[j+1 : k+1])
	}
	if swap {
		slices.Reverse(d.path[i+1 : k+1])
	}
	return true
}
