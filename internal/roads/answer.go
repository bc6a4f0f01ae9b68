package roads

import (
	"errors"
	"fmt"

	"fairmile/internal/model"
)

// answer is a server's reply to a block.
type answer struct {
	roads []model.Road
	snaps []snap
}

// snap is the point on a road to which a server moved a place.
type snap struct {
	place model.Location
	road  model.Position
}

// maxLegKm is longer than any road, and far below the sentinels that servers use for infinity.
const maxLegKm = 40_000

// addRoad records a cell of the reply. A cell that lacks a distance or a time is unreachable.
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

// addNoPath records that there is no road for a block of one pair.
func (a *answer) addNoPath(pair block) error {
	return a.addRoad(pair.from[0], pair.to[0], nil, nil, 1)
}

// addSnaps pairs a block's places with the positions that the reply lists for them.
func (a *answer) addSnaps(b block, sources, destinations []model.Position) error {
	fromErr := a.addSideSnaps(b.from, sources)
	toErr := a.addSideSnaps(b.to, destinations)
	return errors.Join(fromErr, toErr)
}

func (a *answer) addSideSnaps(places []model.Location, snapped []model.Position) error {
	if len(snapped) != len(places) {
		return fmt.Errorf("its reply places %d of the %d positions on the map", len(snapped), len(places))
	}
	for i, place := range places {
		if positionFault(snapped[i], model.Geographic) != "" {
			return fmt.Errorf("its reply has no position on the map for %q", place.ID)
		}
		a.snaps = append(a.snaps, snap{place: place, road: snapped[i]})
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
