package roads

import (
	"cmp"
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// closeGaps gives each missing leg the length and duration of the shortest path
// of given legs through the route's other places, and finishes the table.
// A pair with no such path is a problem. Given legs are never changed.
func (t *table) closeGaps(source string) (notices, problems []model.Problem) {
	// bridged lists the pairs that got a way through other places.
	var bridged []string
	order := t.orderByID()
	for k, i := range order {
		var paths []path
		var unreachable []string
		for l, j := range order {
			if t.given[i][j] || !t.needs(i, j) {
				continue
			}
			if paths == nil {
				paths = t.shortestPaths(i, order)
			}
			t.legs[i][j] = paths[j].Leg
			if t.repeats(order, k) || t.repeats(order, l) || t.skipsEveryStop(i, j) {
				continue
			}
			if paths[j].found {
				bridged = append(bridged, fmt.Sprintf("%q to %q", t.places[i].ID, t.places[j].ID))
			} else {
				unreachable = append(unreachable, fmt.Sprintf("%q", t.places[j].ID))
			}
		}
		if len(unreachable) > 0 {
			problems = append(problems, problemAt(t.route, t.places[i],
				"%s has no way from %q to %s, not even through the route's other places; %s",
				source, t.places[i].ID, abridge(unreachable), t.remedy()))
		}
	}
	t.clearUnneeded()
	if len(problems) > 0 || len(bridged) == 0 {
		return nil, problems
	}
	notice := problemAt(t.route, model.Location{},
		"%s has no way from %s; the shortest way through the route's other places is used", source, abridge(bridged))
	return []model.Problem{notice}, nil
}

func (t *table) remedy() string {
	if t.route.Distances.Kind == model.FromRouter {
		return "check their positions and the server's map"
	}
	return "add the missing distances (a number such as 999999 counts as missing)"
}

// orderByID lists the places' indexes by location id, so that ties and messages
// don't depend on the order of rows.
func (t *table) orderByID() []int {
	order := make([]int, len(t.places))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(t.places[i].ID, t.places[j].ID) })
	return order
}

// repeats reports whether order[k] is the depot of a round trip met for the
// second time, whose gaps have been reported already.
func (t *table) repeats(order []int, k int) bool {
	return k > 0 && t.roundTrip && t.places[order[k]].ID == t.places[order[k-1]].ID
}

// skipsEveryStop reports whether a leg goes straight from the start to the end.
// The empty trip costs nothing, so a gap there isn't reported.
func (t *table) skipsEveryStop(i, j int) bool {
	return i == 0 && t.route.End != nil && j == len(t.places)-1
}

// path is the shortest way found so far to one place. It is settled once no shorter way can turn up.
type path struct {
	model.Leg
	found, settled bool
}

// shortestPaths is Dijkstra's algorithm (1959) over the given legs, by distance,
// in O(n²). Lengths must not be negative. A path is timed only if all its legs are.
func (t *table) shortestPaths(from int, order []int) []path {
	paths := make([]path, len(t.places))
	paths[from].found = true
	for {
		nearest := -1
		for _, i := range order {
			p := paths[i]
			if p.found && !p.settled && (nearest < 0 || p.Km < paths[nearest].Km) {
				nearest = i
			}
		}
		if nearest < 0 {
			return paths
		}
		paths[nearest].settled = true
		soFar := paths[nearest].Leg
		for j, leg := range t.legs[nearest] {
			if !t.given[nearest][j] {
				continue
			}
			via := model.Leg{Km: soFar.Km + leg.Km, Minutes: soFar.Minutes + leg.Minutes}
			if !paths[j].found || via.Km < paths[j].Km {
				paths[j] = path{Leg: via, found: true}
			}
		}
	}
}
