package roads

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// Area is the places of a day that is to be planned.
type Area struct {
	Source model.Source
	// Depots are where routes start or end, and Stops where they deliver. A place may be listed more than once.
	Depots, Stops []model.Location
	// Routes were driven among these places, if any were. The network has their legs, however far apart their stops lie.
	Routes []model.Route
	// File is for messages.
	File string
}

// IDs lists the ids of the area's places in order, each once.
func (a Area) IDs() []string {
	var ids []string
	for _, place := range slices.Concat(a.Depots, a.Stops) {
		ids = append(ids, place.ID)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Network holds the legs among the many places of an [Area]. Unlike a route's legs it may have gaps, which
// nothing closes: a plan must not drive them. It is read-only once made, and so safe for concurrent use.
type Network struct {
	// places has the depots first.
	places []model.Location
	depots int
	index  map[placeKey]int
	// faults has an entry for each place, which is empty unless the source can't locate it.
	faults []string
	// measure is never called for a place with a fault, or from a place to itself.
	measure func(from, to int) (model.Leg, bool)
}

// placeKey tells places apart. The id alone doesn't: two routes may each call their own depot "depot".
type placeKey struct {
	id       string
	position model.Position
}

func newNetwork(area Area) *Network {
	n := &Network{index: map[placeKey]int{}}
	add := func(places []model.Location) {
		for _, place := range places {
			key := placeKey{place.ID, place.Position}
			if _, seen := n.index[key]; !seen {
				n.index[key] = len(n.places)
				n.places = append(n.places, place)
			}
		}
	}
	add(area.Depots)
	n.depots = len(n.places)
	add(area.Stops)
	n.faults = make([]string, len(n.places))
	return n
}

// Network finds the legs among an area's places. A stop that the source can't locate has a
// [Network.Fault] and no legs. Such a depot is an error, which matches [model.ErrInvalid].
func (r Resolver) Network(ctx context.Context, area Area) (*Network, error) {
	n := newNetwork(area)
	for i, place := range n.places {
		n.faults[i] = placeFault(place, area.Source, r.Matrix)
		if i < n.depots && n.faults[i] != "" {
			return nil, asError(area.problemAt(place, "the depot %q %s", place.ID, n.faults[i]))
		}
	}
	switch kind := area.Source.Kind; kind {
	case model.FromMatrix:
		n.copyMatrix(r.Matrix)
	case model.FromOwnLegs:
		n.tabulate(legsLike(area.Routes))
	case model.FromRouter:
		if err := r.askRouter(ctx, n, area); err != nil {
			return nil, err
		}
	case model.GreatCircle:
		n.measure = onTheGlobe(n.places, r.Circuity)
	default:
		n.measure = onThePlane(n.places, planarMetrics[kind])
	}
	return n, nil
}

// Tabulate makes a network of any legs. It asks for each pair of places once.
func Tabulate(area Area, leg func(from, to model.Location) (model.Leg, bool)) *Network {
	n := newNetwork(area)
	n.tabulate(leg)
	return n
}

func (n *Network) tabulate(leg func(from, to model.Location) (model.Leg, bool)) {
	rows := make(legRows, len(n.places))
	var found []legTo
	for i, from := range n.places {
		found = found[:0]
		for j, to := range n.places {
			if given, ok := leg(from, to); ok {
				found = append(found, legTo{j, given})
			}
		}
		rows[i] = newLegRow(found, len(n.places))
	}
	n.measure = rows.leg
}

// copyMatrix goes through the legs that a matrix has, since it may have only a few for each of very many places.
func (n *Network) copyMatrix(matrix *model.Matrix) {
	numbers := map[string][]int{}
	for i, place := range n.places {
		numbers[place.ID] = append(numbers[place.ID], i)
	}
	rows := make(legRows, len(n.places))
	var found []legTo
	for i, from := range n.places {
		found = found[:0]
		for _, twin := range numbers[from.ID] {
			found = append(found, legTo{to: twin})
		}
		for to, leg := range matrix.From(from.ID) {
			for _, j := range numbers[to] {
				found = append(found, legTo{j, leg})
			}
		}
		slices.SortFunc(found, func(a, b legTo) int { return a.to - b.to })
		rows[i] = newLegRow(found, len(n.places))
	}
	n.measure = rows.leg
}

// Index returns a place's number, or -1 if the area lacks it.
func (n *Network) Index(place model.Location) int {
	if i, ok := n.index[placeKey{place.ID, place.Position}]; ok {
		return i
	}
	return -1
}

// Fault says why the source can't locate a place, and is empty if it can. It reads as the end of a
// sentence that starts with the place's name.
func (n *Network) Fault(place int) string { return n.faults[place] }

// Leg measures the way between two places, given by their numbers, and reports false where there is none.
func (n *Network) Leg(from, to int) (model.Leg, bool) {
	switch {
	case from == to:
		return model.Leg{}, true
	case n.faults[from] != "" || n.faults[to] != "":
		return model.Leg{}, false
	}
	return n.measure(from, to)
}

// Driven lists the legs that a route drives. It reports false if the network lacks any of them.
func (n *Network) Driven(route model.Route) (model.DrivenLegs, bool) {
	var numbers []int
	for _, place := range route.Places() {
		numbers = append(numbers, n.Index(place))
	}
	if slices.Contains(numbers, -1) {
		return nil, false
	}
	complete := true
	legs := route.Driven(func(from, to int) model.Leg {
		leg, ok := n.Leg(numbers[from], numbers[to])
		complete = complete && ok
		return leg
	})
	return legs, complete
}

func (a Area) problemAt(place model.Location, format string, args ...any) model.Problem {
	return model.Problem{File: a.File, Row: place.Row, Value: place.ID, Message: fmt.Sprintf(format, args...)}
}

// AsTheCrowFlies returns a rough measure between any two places without a fault, even where the network
// has no leg. It is nil unless they all have positions.
func (n *Network) AsTheCrowFlies() func(a, b int) float64 {
	for i, place := range n.places {
		if i >= n.depots && n.faults[i] == "" && !place.Position.Known() {
			return nil
		}
	}
	return func(a, b int) float64 { return StraightKm(n.places[a].Position, n.places[b].Position) }
}
