package shapley

import (
	"math"

	"fairmile/internal/alloc/game"
)

// stream keeps the draws for one purpose independent of those for another.
type stream uint64

const (
	masterTourStream stream = iota + 1
	pilotStream
	residualStream
	auditStream
	// streams is the length of an array that is indexed by stream.
	streams
)

// coalitionSource draws coalitions by hashing, with no state: a draw depends on the
// seed, its stream, size and number, and the stops' ids. So threads can't change
// it, a longer run repeats a shorter one's, and about half of them recur
// when a route gains or loses a stop.
type coalitionSource struct {
	seed uint64
	ids  []uint64
}

func (c coalitionSource) hash(s stream, size, number int) uint64 {
	label := uint64(s)<<56 | uint64(size)<<48 | uint64(number)
	return game.SplitMix(game.SplitMix(c.seed) ^ label)
}

// drawSize returns one of so many sizes from minSize up, all equally likely.
func (c coalitionSource) drawSize(s stream, minSize, sizes, number int) int {
	random := game.SplitMix(c.hash(s, minSize, number))
	return minSize + int(random%uint64(sizes))
}

// draw returns a uniformly random coalition of a size: the stops with the lowest hashes.
func (c coalitionSource) draw(s stream, size, number int) (set game.Coalition) {
	var buffer [game.MaxStops]int64
	keys := buffer[:len(c.ids)]
	salt := c.hash(s, size, number)
	for stop, id := range c.ids {
		// The stop's number in the last byte rules out ties.
		keys[stop] = int64(game.SplitMix(id^salt)>>9<<8) | int64(stop)
	}
	limit := limitBelow(keys, size)
	for stop, key := range keys {
		set[stop>>6] |= isBelow(key, limit) << (stop & 63)
	}
	return set
}

// isBelow is 1 if key < limit and otherwise 0. Neither may be negative.
// It reads a sign bit, since a branch on random keys would be mispredicted half the time.
func isBelow(key, limit int64) uint64 { return uint64(key-limit) >> 63 }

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
			below += int(isBelow(key, limit))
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
func everyCoalition(n, size int) []game.Coalition {
	var all []game.Coalition
	var choose func(set game.Coalition, from, more int)
	choose = func(set game.Coalition, from, more int) {
		if more == 0 {
			all = append(all, set)
			return
		}
		for stop := from; stop+more <= n; stop++ {
			choose(set.With(stop), stop+1, more-1)
		}
	}
	choose(game.Coalition{}, 0, size)
	return all
}
