package tsp

import "slices"

// segment is a stretch of a Descent's path, as driven forwards or backwards.
type segment struct {
	// in and out are the first and last nodes driven.
	in, out uint8
	// extra is what driving it this way costs above driving it forwards.
	extra    Cost
	reversed bool
}

// segments returns both ways to drive the segment between two cuts.
func (d *Descent) segments(from, to uint8) [2]segment {
	first, last := d.path[from+1], d.path[to]
	return [2]segment{
		{in: first, out: last},
		{in: last, out: first, extra: d.reversal[to] - d.reversal[from+1], reversed: true},
	}
}

// reconnect cuts the path in three places, or in two if two are the same, and
// joins it up in the cheapest way. It reports whether that is an improvement.
func (d *Descent) reconnect(a, b, c uint8) bool {
	i, j, k := sorted3(a, b, c)
	before, after := d.path[i], d.path[k+1]
	ends := [...]uint8{before, d.path[i+1], d.path[j], d.path[j+1], d.path[k], after}
	var improved bool
	if i == j || j == k {
		improved = i < k && d.reverse(i, k)
	} else {
		improved = d.rearrange(i, j, k)
	}
	if improved {
		d.enqueue(ends[:]...)
		d.reindex()
	}
	return improved
}

// reverse is the 2-opt move: it turns the segment between two cuts round, if that gains.
func (d *Descent) reverse(i, k uint8) bool {
	back := d.segments(i, k)[1]
	added := d.legs[d.path[i]][back.in] + back.extra + d.legs[back.out][d.path[k+1]]
	removed := d.legAfter[i] + d.legAfter[k]
	if added >= removed {
		return false
	}
	slices.Reverse(d.path[i+1 : k+1])
	return true
}

// rearrange tries the two segments between three cuts in both orders and both directions.
func (d *Descent) rearrange(i, j, k uint8) bool {
	from := &d.legs[d.path[i]]
	after := d.path[k+1]
	now := d.legAfter[i] + d.legAfter[j] + d.legAfter[k]
	best := now
	var flipFirst, flipSecond, swap bool
	seconds := d.segments(j, k)
	for _, p := range d.segments(i, j) {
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
	// Reversing both segments as one swaps them, and flips each.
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
