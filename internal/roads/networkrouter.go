package roads

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"fairmile/internal/model"
)

// survey collects a road server's legs for a network.
type survey struct {
	resolver Resolver
	network  *Network
	area     Area
	// found has, for each place, the legs out of it.
	found []map[int]model.Leg
}

// askRouter gives the network the legs that a good plan may need, from the stored answers or else from the server.
// Which legs those are depends on the places alone, and never on what happens to be stored.
func (r Resolver) askRouter(ctx context.Context, n *Network, area Area) error {
	s := survey{resolver: r, network: n, area: area, found: make([]map[int]model.Leg, len(n.places))}
	for i := range s.found {
		s.found[i] = map[int]model.Leg{}
	}
	reachable, err := s.fromDepots(ctx)
	if err != nil {
		return err
	}
	links := nearLinks(n.places, reachable)
	for _, route := range area.Routes {
		var onRoute []int
		for _, place := range route.Places() {
			if i := n.Index(place); i >= 0 && n.faults[i] == "" {
				onRoute = append(onRoute, i)
			}
		}
		links = append(links, link{onRoute, onRoute})
	}
	for _, l := range links {
		if err := s.ask(ctx, l); err != nil {
			return err
		}
	}

	rows := make(legRows, len(n.places))
	for i, legs := range s.found {
		var row []legTo
		for _, j := range slices.Sorted(maps.Keys(legs)) {
			row = append(row, legTo{j, legs[j]})
		}
		rows[i] = newLegRow(row, len(n.places))
	}
	n.measure = rows.leg
	return nil
}

// fromDepots finds the legs between the depots and every stop, and returns the stops that a depot can reach.
func (s *survey) fromDepots(ctx context.Context) (reachable []int, err error) {
	n := s.network
	var depots, stops []int
	for i := range n.places {
		if i < n.depots {
			depots = append(depots, i)
		} else if n.faults[i] == "" {
			stops = append(stops, i)
		}
	}
	if err := s.ask(ctx, link{depots, depots}); err != nil {
		return nil, err
	}

	var firstRefusal error
	for some := range slices.Chunk(stops, fewPlaces) {
		for {
			some = slices.DeleteFunc(slices.Clone(some), func(i int) bool { return n.faults[i] != "" })
			err := s.ask(ctx, link{depots, some})
			if err == nil {
				break
			}
			if !s.blameStops(err, some) {
				return nil, err
			}
			firstRefusal = cmp.Or(firstRefusal, err)
		}
		for _, stop := range some {
			reaches := func(depot int) bool {
				_, ok := s.found[depot][stop]
				return ok
			}
			if slices.ContainsFunc(depots, reaches) {
				reachable = append(reachable, stop)
			}
		}
	}
	// If the server refuses every stop, the fault is more likely the depot's or the map's.
	if len(reachable) == 0 && firstRefusal != nil {
		return nil, firstRefusal
	}
	return reachable, nil
}

// blameStops gives a fault to each stop that the server refused. It reports false if the error is about anything else.
func (s *survey) blameStops(err error, stops []int) bool {
	problems, ok := errors.AsType[*model.Problems](err)
	if !ok {
		return false
	}
	n := s.network
	for _, problem := range problems.List {
		k := slices.IndexFunc(stops, func(i int) bool { return n.places[i].ID == problem.Value })
		if k < 0 {
			return false
		}
		n.faults[stops[k]] = "is off the road server's map: " + problem.Message
	}
	return true
}

// ask finds the legs of a link, in both directions, as it would a route's.
func (s *survey) ask(ctx context.Context, l link) error {
	numbers := slices.Concat(l.some, l.others)
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	t := &table{
		route:     model.Route{File: s.area.File},
		legs:      square[model.Leg](len(numbers)),
		given:     square[bool](len(numbers)),
		roundTrip: true,
	}
	for i, number := range numbers {
		t.places = append(t.places, s.network.places[number])
		for j := range numbers {
			t.given[i][j] = true
		}
	}
	var wanted [][2]int
	want := func(from, to int) {
		i, _ := slices.BinarySearch(numbers, from)
		j, _ := slices.BinarySearch(numbers, to)
		if _, known := s.found[from][to]; !known && from != to && t.given[i][j] {
			t.given[i][j] = false
			wanted = append(wanted, [2]int{i, j})
		}
	}
	for _, a := range l.some {
		for _, b := range l.others {
			want(a, b)
			want(b, a)
		}
	}
	if len(wanted) == 0 {
		return ctx.Err()
	}

	if err := s.resolver.fillFromRouter(ctx, t, s.area.Source.Router); err != nil {
		return err
	}
	for _, pair := range wanted {
		if i, j := pair[0], pair[1]; t.given[i][j] {
			s.found[numbers[i]][numbers[j]] = t.legs[i][j]
		}
	}
	return nil
}
