package roads

import (
	"fmt"

	"fairmile/internal/model"
)

// block is one question for a road server: the way from each of some places to each of some others.
type block struct{ from, to []model.Location }

func (b block) pairs() int { return len(b.from) * len(b.to) }

// trivial is true of the way from one position to itself.
func (b block) trivial() bool { return b.pairs() == 1 && b.from[0].Position == b.to[0].Position }

// halves cuts the longer side, which keeps blocks nearly square and so their addresses short.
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
// a known route with new stops two. It takes O(n²).
func cover(places []model.Location, wanted [][]bool) []block {
	// A row's destinations as a string of 0 and 1, with or without the row's own place.
	pattern := func(i int, withSelf bool) string {
		marks := make([]byte, len(places))
		for j, want := range wanted[i] {
			if want || withSelf && i == j {
				marks[j] = 1
			}
		}
		return string(marks)
	}
	popularity := map[string]int{}
	for i := range places {
		popularity[pattern(i, false)]++
		popularity[pattern(i, true)]++
	}

	var blocks []block
	blockOf := map[string]int{}
	nothing := string(make([]byte, len(places)))
	for i, place := range places {
		marks := pattern(i, false)
		if marks == nothing {
			continue
		}
		if withSelf := pattern(i, true); popularity[withSelf] > popularity[marks] {
			marks = withSelf
		}
		k, ok := blockOf[marks]
		if !ok {
			k = len(blocks)
			blockOf[marks] = len(blocks)
			blocks = append(blocks, block{to: marked(places, marks)})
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

func marked(places []model.Location, marks string) []model.Location {
	var chosen []model.Location
	for j, place := range places {
		if marks[j] == 1 {
			chosen = append(chosen, place)
		}
	}
	return chosen
}

// answer is a server's reply to a block.
type answer struct {
	roads []model.Road
	snaps []snap
}

// snap is where a server put a place on its map.
type snap struct {
	place model.Location
	road  model.Position
}

// maxLegKm is beyond any road, and far below the sentinels that servers use for infinity.
const maxLegKm = 40_000

// addRoad records a cell of the reply. Without a distance and a time, it is unreachable.
func (a *answer) addRoad(from, to model.Location, distance, seconds *float64, unitsPerKm float64) error {
	if from.Position == to.Position {
		return nil
	}
	road := model.Road{From: from.Position, To: to.Position}
	if distance != nil && seconds != nil {
		// Between two points on the same spot of road, rounding takes OSRM just below zero.
		const noiseKm = 0.005
		km := *distance / unitsPerKm
		if km < -noiseKm || km > maxLegKm || *seconds < 0 {
			return pairError{fmt.Sprintf("it answers %g km in %g s, which can't be right", km, *seconds)}
		}
		road.Reachable = true
		road.Leg = model.Leg{Km: max(km, 0), Minutes: *seconds / 60}
	}
	a.roads = append(a.roads, road)
	return nil
}

// addSnaps pairs places with the positions that the reply lists for them.
func (a *answer) addSnaps(places []model.Location, roads []model.Position) error {
	if len(roads) != len(places) {
		return fmt.Errorf("its reply places %d of the %d positions on the map", len(roads), len(places))
	}
	for i, place := range places {
		if positionFault(roads[i], model.Geographic) != "" {
			return fmt.Errorf("its reply has no position on the map for %q", place.ID)
		}
		a.snaps = append(a.snaps, snap{place, roads[i]})
	}
	return nil
}

// fits reports whether a table has a cell for each pair of a block.
func fits[T any](cells [][]T, b block) bool {
	for _, row := range cells {
		if len(row) != len(b.to) {
			return false
		}
	}
	return len(cells) == len(b.from)
}
