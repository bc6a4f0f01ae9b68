package alloc

import "math"

// stream keeps the draws for one purpose independent of those for another.
type stream uint64

const (
	guideStream stream = iota + 1
	pilotStream
	residualStream
	auditStream
)

// drawer draws coalitions by hashing, with no state: a draw depends on the
// seed, its stream, size and number, and the stops' ids. So threads can't change
// it, a longer run repeats a shorter one's, and about half of them recur
// when a route gains or loses a stop.
type drawer struct {
	seed uint64
	ids  []uint64
}

func (d drawer) hash(s stream, size, number int) uint64 {
	return scramble(scramble(d.seed) ^ (uint64(s)<<56 | uint64(size)<<48 | uint64(number)))
}

// draw returns a uniformly random coalition of a size: the stops with the lowest hashes.
func (d drawer) draw(s stream, size, number int) (set stopSet) {
	var room [MaxStops]int64
	keys := room[:len(d.ids)]
	salt := d.hash(s, size, number)
	for stop, id := range d.ids {
		// The stop's number in the last byte rules out ties.
		keys[stop] = int64(scramble(id^salt)>>9<<8) | int64(stop)
	}
	limit := limitBelow(keys, size)
	for stop, key := range keys {
		set[stop>>6] |= uint64(key-limit) >> 63 << (stop & 63)
	}
	return set
}

// limitBelow returns a value that exactly count of the distinct, non-negative
// keys are below. Uniform keys take a few rounds of interpolation.
func limitBelow(keys []int64, count int) int64 {
	low, high := int64(0), int64(math.MaxInt64)
	belowLow, belowHigh := 0, len(keys)
	for {
		gap := (high - low) / int64(belowHigh-belowLow+1)
		limit := low + max(gap*int64(count-belowLow)+gap/2, 1)
		below := 0
		for _, key := range keys {
			below += int(uint64(key-limit) >> 63)
		}
		switch {
		case below < count:
			low = limit
			belowLow = below
		case below > count:
			high = limit
			belowHigh = below
		default:
			return limit
		}
	}
}

// everyCoalition lists the coalitions of a size among n stops.
func everyCoalition(n, size int) []stopSet {
	var all []stopSet
	var choose func(set stopSet, from, more int)
	choose = func(set stopSet, from, more int) {
		if more == 0 {
			all = append(all, set)
			return
		}
		for stop := from; stop+more <= n; stop++ {
			choose(set.with(stop), stop+1, more-1)
		}
	}
	choose(stopSet{}, 0, size)
	return all
}
