package whatif

import (
	"fmt"
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// A prospect may lie as far again beyond the week's furthest stop, within these bounds, before its position is doubted.
const (
	leastBeyondKm = 100
	mostBeyondKm  = 500
)

// territory is the ground that a week serves, by which a prospect's position is judged.
type territory struct {
	depots []model.Position
	// reach is the longest straight line from a depot to one of its stops.
	reach float64
	// unitless is set where lengths aren't km.
	unitless bool
}

func newTerritory(records []*store.Record) territory {
	var t territory
	// A route with warnings may have a misplaced stop, which would make any distance seem usual.
	isSound := func(record *store.Record) bool { return len(record.Warnings) == 0 }
	anyIsSound := slices.ContainsFunc(records, isSound)
	for _, record := range records {
		depot := record.Route.Start.Position
		if !depot.Known() {
			continue
		}
		if !slices.Contains(t.depots, depot) {
			t.depots = append(t.depots, depot)
		}
		t.unitless = t.unitless || !record.Route.InKm()
		if anyIsSound && !isSound(record) {
			continue
		}
		for _, stop := range record.Route.Stops {
			if stop.Position.Frame == depot.Frame {
				t.reach = max(t.reach, roads.StraightKm(depot, stop.Position))
			}
		}
	}
	return t
}

// toDepot is the straight line from a position to the nearest depot. It is infinite if no depot shares its frame.
func (t territory) toDepot(p model.Position) float64 {
	nearest := math.Inf(1)
	for _, depot := range t.depots {
		if depot.Frame == p.Frame {
			nearest = min(nearest, roads.StraightKm(depot, p))
		}
	}
	return nearest
}

// includes reports whether a new customer could well be at a position.
func (t territory) includes(p model.Position) bool {
	beyond := t.reach
	if !t.unitless {
		beyond = min(max(beyond, leastBeyondKm), mostBeyondKm)
	}
	return t.toDepot(p) <= t.reach+beyond
}

// doubt says that a prospect is implausibly far away, and names the likely cause. It is empty for any other.
func (t territory) doubt(prospect model.Location) string {
	distance := t.toDepot(prospect.Position)
	if math.IsInf(distance, 1) || t.includes(prospect.Position) {
		return ""
	}
	return fmt.Sprintf("%s is %s from the nearest depot, and this week's routes reach %s. %s",
		quoted(prospect.ID, prospect.Name), t.length(distance), t.length(t.reach), t.likelyCause(prospect.Position))
}

func (t territory) length(distance float64) string {
	if t.unitless {
		return model.Rounded(distance) + " units"
	}
	return model.Rounded(distance) + " km"
}

// likelyCause names the first slip whose correction brings a position into the territory.
func (t territory) likelyCause(p model.Position) string {
	if p.Frame == model.Geographic && p.X == 0 && p.Y == 0 {
		return "Its position is 0, 0, which usually means that its address wasn't found."
	}
	for _, slip := range slipsBehind(p) {
		_, err := slip.meant.Coordinates().Position()
		if err == nil && t.includes(slip.meant) {
			return fmt.Sprintf("%s At %s it would be %s away.", slip.question, describePosition(slip.meant), t.length(t.toDepot(slip.meant)))
		}
	}
	return "Check its position."
}

// slip is a way to mistype a position.
type slip struct {
	question string
	meant    model.Position
}

// slipsBehind lists the slips that could have led to a position, the commonest first.
func slipsBehind(p model.Position) []slip {
	if p.Frame == model.Planar {
		return []slip{
			{"Are its x and y swapped?", model.XY(p.Y, p.X)},
			{"Are its x and y in metres?", model.XY(p.X/1000, p.Y/1000)},
		}
	}
	lat, lon := p.Y, p.X
	return []slip{
		{"Are its latitude and longitude swapped?", model.LatLon(lon, lat)},
		{"Has its longitude the wrong sign? West is negative.", model.LatLon(lat, -lon)},
		{"Has its latitude the wrong sign? South is negative.", model.LatLon(-lat, lon)},
	}
}

func describePosition(p model.Position) string {
	if p.Frame == model.Planar {
		return fmt.Sprintf("x %.7g, y %.7g", p.X, p.Y)
	}
	return fmt.Sprintf("latitude %.8g, longitude %.8g", p.Y, p.X)
}
