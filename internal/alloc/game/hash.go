package game

import "hash/fnv"

// IDHashes returns a hash of each stop's id. Random draws are keyed by these and
// not by the stops' numbers, so that they outlast changes to the rest of the route.
func (g *Game) IDHashes() []uint64 {
	hashes := make([]uint64, g.Len())
	for i, stop := range g.stops {
		h := fnv.New64a()
		h.Write([]byte(stop.ID))
		hashes[i] = SplitMix(h.Sum64())
	}
	return hashes
}

// SplitMix hashes a number by one step of SplitMix64 (Steele, Lea and Flood 2014).
// It is the source of all randomness in the methods.
func SplitMix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
