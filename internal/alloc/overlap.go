package alloc

import "slices"

// overlap relates the stops of a stored block to those of a game.
type overlap struct {
	// here is each stored stop's number in the game.
	here []int
	// clashes holds, for each stored stop, the stored stops to which its leg has
	// changed. A stop that is gone, or whose legs to the depot changed, clashes with itself.
	clashes  []stopSet
	sameGame bool
}

// overlapWith matches stops by id and then compares their legs. The ids only
// suggest the match: it is the legs that make a cost valid.
func (g *Game) overlapWith(b unpackedBlock) overlap {
	n := len(b.ids)
	ids := g.idHashes()
	o := overlap{here: make([]int, n), clashes: make([]stopSet, n), sameGame: slices.Equal(ids, b.ids)}
	// Matching in order keeps the solver's numbering of a coalition's nodes.
	next := 0
	for i, id := range b.ids {
		o.here[i] = -1
		if ahead := slices.Index(ids[next:], id); ahead >= 0 {
			o.here[i] = next + ahead
			next += ahead + 1
		}
	}
	for i, from := range o.here {
		row := b.legs[(i+1)*(n+1):]
		if from < 0 || row[0] != g.matrix.At(from+1, 0) || b.legs[i+1] != g.matrix.At(0, from+1) {
			o.clashes[i] = o.clashes[i].with(i)
		}
		for j, to := range o.here {
			if from >= 0 && to >= 0 && row[j+1] != g.matrix.At(from+1, to+1) {
				o.clashes[i] = o.clashes[i].with(j)
			}
		}
		o.sameGame = o.sameGame && o.clashes[i] == stopSet{}
	}
	return o
}

// translate renumbers a stored coalition, if all its stops are in the game with the same legs.
func (o *overlap) translate(stored stopSet) (set stopSet, ok bool) {
	if o.sameGame {
		return stored, true
	}
	for stop := range stored.members() {
		if stored.meets(o.clashes[stop]) {
			return set, false
		}
		set = set.with(o.here[stop])
	}
	return set, true
}
