// Package roads finds the legs between a route's places: from coordinates,
// from a matrix, from the legs that were driven, or from an OSRM or Valhalla server.
package roads

import (
	"context"
	"fmt"
	"strings"

	"fairmile/internal/model"
)

// Resolver holds what the kinds of source need. A field that a route's source
// doesn't use may be left zero.
type Resolver struct {
	// Circuity is the length of a road over that of the great circle. Zero means 1.
	Circuity float64
	// Matrix is the matrix that the route's source names.
	Matrix *model.Matrix
	// Router is the configured road server.
	Router *Router
	// Known remembers what road servers have answered.
	Known LegStore
}

// Legs finds a route's legs from its own source, and never from another. The
// notes say which pairs were missing and had to be routed round. An error that
// trying again won't fix matches [model.ErrInvalid].
func (r Resolver) Legs(ctx context.Context, route model.Route) (model.Legs, []string, error) {
	if problems := checkPlaces(route, r.Matrix); len(problems) > 0 {
		return nil, nil, asError(problems...)
	}
	t := newTable(route)
	switch route.Distances.Kind {
	case model.FromMatrix:
		t.fillFromMatrix(r.Matrix)
	case model.FromOwnLegs:
		t.fillFromOwnLegs()
	case model.FromRouter:
		if err := r.fillFromRouter(ctx, t, route.Distances.Router); err != nil {
			return nil, nil, err
		}
	default:
		t.fillFromPositions(r.metric(route.Distances.Kind))
	}
	notices, problems := t.closeGaps(sourceName(route, r.Matrix))
	if len(problems) > 0 {
		return nil, nil, asError(problems...)
	}
	var notes []string
	for _, notice := range notices {
		notes = append(notes, notice.Message)
	}
	return t.legs, notes, nil
}

// Check says, without asking any server, whether a route's distances can be had.
// The problems are what [Resolver.Legs] would fail with, and the notices are its notes.
func Check(route model.Route, m *model.Matrix) (notices, problems []model.Problem) {
	problems = checkPlaces(route, m)
	if len(problems) > 0 || route.Distances.Kind != model.FromMatrix {
		return nil, problems
	}
	t := newTable(route)
	t.fillFromMatrix(m)
	return t.closeGaps(sourceName(route, m))
}

// sourceName is how messages refer to a source that can have gaps.
func sourceName(route model.Route, m *model.Matrix) string {
	switch {
	case route.Distances.Kind == model.FromRouter:
		return "the road server"
	case route.Distances.Kind == model.FromOwnLegs:
		return "the file's own list of legs"
	case m != nil && m.Name != "":
		return "the matrix " + m.Name
	default:
		return "the matrix"
	}
}

// problemAt places a message at the row that names a location, or else at the route's first.
func problemAt(route model.Route, place model.Location, format string, args ...any) model.Problem {
	row := place.Row
	if row == 0 {
		row = route.Row
	}
	return model.Problem{File: route.File, Row: row, Value: place.ID, Message: fmt.Sprintf(format, args...)}
}

func asError(problems ...model.Problem) error {
	var all model.Problems
	for _, p := range problems {
		all.Add(p)
	}
	return all.Err()
}

// abridge lists the first few items and counts the rest.
func abridge(items []string) string {
	const shown = 3
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}
