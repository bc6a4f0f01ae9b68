package game

import "slices"

// gone stands for a stored stop that is not in the game.
const gone = -1

// overlap relates the stops of a stored block to those of a game.
type overlap struct {
	// inGame is each stored stop's number in the game, or gone.
	inGame []int
	// changed holds, for each stored stop, the stored stops to which its leg has changed.
	// It holds the stop itself if that is gone, or if a leg between it and the depot has changed.
	changed  []Coalition
	sameGame bool
}

// overlapWith matches stops by id and then compares their legs. The ids only
// suggest the match: it is the legs that make a cost valid.
func (g *Game) overlapWith(b unpackedBlock) overlap {
	ids := g.IDHashes()
	o := overlap{
		inGame:   matchInOrder(b.ids, ids),
		changed:  make([]Coalition, len(b.ids)),
		sameGame: slices.Equal(b.ids, ids),
	}
	for i, from := range o.inGame {
		if from == gone || b.leg(i+1, 0) != g.matrix.At(from+1, 0) || b.leg(0, i+1) != g.matrix.At(0, from+1) {
			o.changed[i] = o.changed[i].With(i)
		}
		for j, to := range o.inGame {
			if from != gone && to != gone && b.leg(i+1, j+1) != g.matrix.At(from+1, to+1) {
				o.changed[i] = o.changed[i].With(j)
			}
		}
		if o.changed[i] != (Coalition{}) {
			o.sameGame = false
		}
	}
	return o
}

// matchInOrder finds each stored id among the current ones. It never goes back, so that
// a coalition's nodes keep their order, on which the solver's answer and work depend.
func matchInOrder(stored, current []uint64) []int {
	matches := make([]int, len(stored))
	next := 0
	for i, id := range stored {
		matches[i] = gone
		if ahead := slices.Index(current[next:], id); ahead >= 0 {
			matches[i] = next + ahead
			next += ahead + 1
		}
	}
	return matches
}

// translate renumbers a stored coalition, if all its stops are in the game with the same legs.
func (o *overlap) translate(stored Coalition) (set Coalition, ok bool) {
	if o.sameGame {
		return stored, true
	}
	for stop := range stored.Members() {
		if stored.intersects(o.changed[stop]) {
			return set, false
		}
		set = set.With(o.inGame[stop])
	}
	return set, true
}
