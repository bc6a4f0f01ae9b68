package roads

import (
	"context"
	"fmt"
	"math"

	"fairmile/internal/model"
)

// LegStore remembers road servers' answers, unreachable ones too, so that no road
// is asked for twice and an old run can be repeated. Answers are kept by the
// router's name and two geographic positions, which must come back bit for bit.
type LegStore interface {
	// Roads returns, in any order, the stored answers that start and end among the positions.
	Roads(ctx context.Context, router string, among []model.Position) ([]model.Road, error)
	// AddRoads stores answers. Where a pair has one already, that one stays.
	AddRoads(ctx context.Context, router string, roads []model.Road) error
	// LateRoads and AddLateRoads do the same for late roads: those that
	// were found on asking again for a pair whose stored answer is unreachable.
	LateRoads(ctx context.Context, router string, among []model.Position) ([]model.Road, error)
	AddLateRoads(ctx context.Context, router string, roads []model.Road) error
}

// roadIndex holds a road server's answers by their two ends.
type roadIndex map[[2]model.Position]model.Road

func (index roadIndex) add(roads []model.Road) {
	for _, road := range roads {
		index[[2]model.Position{road.From, road.To}] = road
	}
}

// find returns the answer for a pair, if there is one. A position always reaches itself.
func (index roadIndex) find(from, to model.Location) (model.Road, bool) {
	if from.Position == to.Position {
		return model.Road{Reachable: true}, true
	}
	road, ok := index[[2]model.Position{from.Position, to.Position}]
	return road, ok
}

// fillFromRouter takes the named router's stored answers, and asks it for the rest.
func (r Resolver) fillFromRouter(ctx context.Context, t *table, name string) error {
	if name == "" && r.Router != nil {
		name = r.Router.Name()
	}
	points, pointOf := distinctPoints(t)
	known := roadIndex{}
	if err := r.loadStored(ctx, name, points, known); err != nil {
		return err
	}
	lookUp := func(i, j int) (model.Road, bool) {
		return known.find(points[pointOf[i]], points[pointOf[j]])
	}

	wanted := square[bool](len(points))
	for i, j := range t.missing() {
		if _, ok := lookUp(i, j); !ok {
			wanted[pointOf[i]][pointOf[j]] = true
		}
	}
	if blocks := cover(points, wanted); len(blocks) > 0 {
		if err := r.fetchAndStore(ctx, t.route, name, blocks, known); err != nil {
			return err
		}
		// Another worker may have stored a different answer first, and that one stands.
		if err := r.loadStored(ctx, name, points, known); err != nil {
			return err
		}
	}

	unreachable := square[bool](len(points))
	for i, j := range t.missing() {
		road, _ := lookUp(i, j)
		unreachable[pointOf[i]][pointOf[j]] = !road.Reachable
	}
	if gaps := singlePairs(points, unreachable); len(gaps) > 0 {
		if err := r.retryGaps(ctx, t.route, name, points, gaps, known); err != nil {
			return err
		}
	}

	for i, j := range t.missing() {
		if road, _ := lookUp(i, j); road.Reachable {
			t.set(i, j, road.Leg)
		}
	}
	return nil
}

// distinctPoints returns one place for each of the route's positions, in order of id and rounded
// to the six decimals that servers work in. The table's place i is at points[pointOf[i]].
func distinctPoints(t *table) (points []model.Location, pointOf []int) {
	// Going through an integer gets rid of negative zero.
	round := func(degrees float64) float64 { return float64(int64(math.Round(degrees*1e6))) / 1e6 }
	pointOf = make([]int, len(t.places))
	index := map[model.Position]int{}
	for _, i := range t.orderByID() {
		point := t.places[i]
		point.Position = model.LatLon(round(point.Position.Y), round(point.Position.X))
		k, ok := index[point.Position]
		if !ok {
			k = len(points)
			index[point.Position] = k
			points = append(points, point)
		}
		pointOf[i] = k
	}
	return points, pointOf
}

func (r Resolver) loadStored(ctx context.Context, name string, points []model.Location, known roadIndex) error {
	if r.Known == nil {
		return nil
	}
	roads, err := r.Known.Roads(ctx, name, positionsOf(points))
	if err != nil {
		return fmt.Errorf("reading stored road distances: %w", err)
	}
	known.add(roads)
	return nil
}

func positionsOf(points []model.Location) []model.Position {
	positions := make([]model.Position, len(points))
	for i, point := range points {
		positions[i] = point.Position
	}
	return positions
}

// fetchAndStore asks the router for the blocks. It stores each answer as it comes, so that an outage loses none.
func (r Resolver) fetchAndStore(ctx context.Context, route model.Route, name string, blocks []block, known roadIndex) error {
	switch {
	case r.Router == nil && name == "":
		return model.Errorf(model.ErrInvalid, "the route needs a road server; set router.engine and router.url")
	case r.Router == nil:
		return model.Errorf(model.ErrInvalid,
			"the route's distances come from the road server %s, and not all are stored; "+
				"configure that server, or import the route again",
			name)
	case r.Router.Name() != name:
		return model.Errorf(model.ErrInvalid,
			"the route's distances come from the road server %s, and not all are stored; "+
				"%s is configured now, so import the route again to use it",
			name, r.Router.Name())
	}
	deliver := func(roads []model.Road) error {
		known.add(roads)
		if r.Known == nil {
			return nil
		}
		if err := r.Known.AddRoads(ctx, name, roads); err != nil {
			return fmt.Errorf("storing road distances: %w", err)
		}
		return nil
	}
	for _, b := range blocks {
		if err := r.Router.fetch(ctx, route, b, deliver); err != nil {
			return err
		}
	}
	return nil
}
