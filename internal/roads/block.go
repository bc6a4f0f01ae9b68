package roads

import (
	"slices"

	"fairmile/internal/model"
)

// block is one request to a road server: the way from each of some places to each of some others.
type block struct{ from, to []model.Location }

func (b block) pairs() int { return len(b.from) * len(b.to) }

// trivial reports whether the block asks only for the way from one position to itself.
func (b block) trivial() bool { return b.pairs() == 1 && b.from[0].Position == b.to[0].Position }

// halves splits the block along its longer side. That keeps blocks nearly square, and so keeps their URLs short.
func (b block) halves() (first, second block) {
	if len(b.from) >= len(b.to) {
		middle := len(b.from) / 2
		return block{b.from[:middle], b.to}, block{b.from[middle:], b.to}
	}
	middle := len(b.to) / 2
	return block{b.from, b.to[:middle]}, block{b.from, b.to[middle:]}
}

// cover finds blocks that hold each wanted pair of places once and no other
// pair, except from a place to itself, which costs nothing to ask. Places that
// want the same destinations share a block, so a new route takes one request and
// a known route with new stops takes two. It takes O(n²).
func cover(places []model.Location, wanted [][]bool) []block {
	// A place may ask for the way to itself too, if it then has the same destinations as more of the others.
	sharers := map[placeSet]int{}
	for i := range places {
		destinations := newPlaceSet(wanted[i])
		sharers[destinations]++
		sharers[destinations.with(i)]++
	}

	var blocks []block
	blockOf := map[placeSet]int{}
	for i, place := range places {
		if !slices.Contains(wanted[i], true) {
			continue
		}
		destinations := newPlaceSet(wanted[i])
		if withSelf := destinations.with(i); sharers[withSelf] > sharers[destinations] {
			destinations = withSelf
		}
		k, ok := blockOf[destinations]
		if !ok {
			k = len(blocks)
			blockOf[destinations] = k
			blocks = append(blocks, block{to: destinations.members(places)})
		}
		blocks[k].from = append(blocks[k].from, place)
	}
	return blocks
}

// singlePairs gives each wanted pair of places a block of its own.
func singlePairs(places []model.Location, wanted [][]bool) []block {
	var blocks []block
	for i, row := range wanted {
		for j, want := range row {
			if want {
				blocks = append(blocks, block{from: places[i : i+1], to: places[j : j+1]})
			}
		}
	}
	return blocks
}

// placeSet has a byte for each place, which is 1 for a member. It is a string so that it can be a map's key.
type placeSet string

func newPlaceSet(isMember []bool) placeSet {
	set := make([]byte, len(isMember))
	for i, member := range isMember {
		if member {
			set[i] = 1
		}
	}
	return placeSet(set)
}

func (s placeSet) with(i int) placeSet { return s[:i] + "\x01" + s[i+1:] }

func (s placeSet) members(places []model.Location) []model.Location {
	var members []model.Location
	for i, place := range places {
		if s[i] == 1 {
			members = append(members, place)
		}
	}
	return members
}
