package roads

import (
	"math"

	"fairmile/internal/model"
)

// maxCoordinate keeps a sum of squared planar distances far from overflow.
const maxCoordinate = 1e12

// checkPlaces finds the places that the route's source can't locate.
func checkPlaces(route model.Route, m *model.Matrix) []model.Problem {
	kind := route.Distances.Kind
	_, positional := frameOf(kind)
	switch {
	case kind == model.FromOwnLegs:
		return nil
	case kind == model.FromMatrix && m == nil:
		return []model.Problem{problemAt(route, model.Location{}, "the route needs a matrix; give one with --distances")}
	case kind != model.FromMatrix && !positional:
		return []model.Problem{problemAt(route, model.Location{}, "%q is not a source of distances; give coordinates or a matrix", kind)}
	}

	var problems []model.Problem
	seen := map[string]bool{}
	for _, place := range route.Places() {
		if seen[place.ID] {
			continue
		}
		seen[place.ID] = true
		if fault := placeFault(place, route.Distances, m); fault != "" {
			problems = append(problems, problemAt(route, place, "location %q %s", place.ID, fault))
		}
	}
	return problems
}

// placeFault says why a source can't locate a place, as the end of a sentence that
// starts with the place's name. It is empty if the source can.
func placeFault(place model.Location, source model.Source, m *model.Matrix) string {
	frame, positional := frameOf(source.Kind)
	switch {
	case positional:
		return positionFault(place.Position, frame)
	case source.Kind == model.FromOwnLegs:
		return ""
	case m == nil:
		return "has no distances; give coordinates or a matrix"
	case !m.Has(place.ID):
		return "is not in " + sourceName(model.Route{Distances: source}, m) + "; add it there, or check the spelling of its id"
	}
	return ""
}

// frameOf is the frame that a kind of source reads positions in, if it reads any.
func frameOf(kind model.SourceKind) (model.Frame, bool) {
	if kind == model.GreatCircle || kind == model.FromRouter {
		return model.Geographic, true
	}
	_, ok := planarMetrics[kind]
	return model.Planar, ok
}

// positionFault says what is wrong with a position, as the end of a sentence that
// starts with the location's name. It is empty for a usable position.
func positionFault(p model.Position, frame model.Frame) string {
	columns := map[model.Frame]string{model.Geographic: "lat and lon", model.Planar: "x and y"}
	switch {
	case !p.Known():
		return "has no position; give its " + columns[frame] + ", or a matrix that covers it"
	case p.Frame != frame:
		return "has " + columns[p.Frame] + ", but its route needs " + columns[frame]
	case frame == model.Geographic && !(within(p.Y, 90) && within(p.X, 180)):
		return "is not on the globe; are lat and lon swapped?"
	case !within(p.X, maxCoordinate) || !within(p.Y, maxCoordinate):
		return "has a coordinate too large to be right"
	default:
		return ""
	}
}

// within reports whether v is between -limit and limit, which NaN never is.
func within(v, limit float64) bool { return math.Abs(v) <= limit }
