package roads

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// Preference is a user's choice among the sources of distances.
type Preference string

// The preferences. The zero Preference is Auto.
const (
	// Auto takes the first that serves: the file's own legs, a stored matrix with
	// every leg, the router, coordinates, and last a stored matrix with gaps to route round.
	Auto            Preference = "auto"
	OnlyMatrix      Preference = "matrix"
	OnlyRouter      Preference = "router"
	OnlyCoordinates Preference = "coordinates"
)

func (p Preference) isAuto() bool { return p == "" || p == Auto }

// allows reports whether the preference permits the source that another preference demands.
func (p Preference) allows(only Preference) bool { return p.isAuto() || p == only }

// StoredMatrix is a matrix with its id, which is 0 where there is no database.
type StoredMatrix struct {
	ID     int64
	Matrix *model.Matrix
}

func (m StoredMatrix) source() model.Source {
	return model.Source{Kind: model.FromMatrix, Matrix: m.ID}
}

// Chooser binds routes to their sources of distances.
type Chooser struct {
	Prefer Preference
	// Given came with the routes, and wins over everything.
	Given StoredMatrix
	// Stored are earlier matrices, newest first.
	Stored []StoredMatrix
	// Router names the configured road server, if there is one.
	Router string
}

// validate refuses a preference that can't be met.
func (c Chooser) validate() error {
	switch {
	case c.Given.Matrix != nil && !c.Prefer.allows(OnlyMatrix):
		return model.Errorf(model.ErrInvalid, "%s; leave one of them out", model.Wording{
			Commands: fmt.Sprintf("a matrix was given, but --distances-from is %s", c.Prefer),
			Pages:    "a table of distances was given, but the import's settings take distances from elsewhere",
		})
	case c.Prefer == OnlyRouter && c.Router == "":
		return model.Errorf(model.ErrInvalid, "%s", model.Wording{
			Commands: "--distances-from is router, but none is configured; set router.engine and router.url",
			Pages:    "Fairmile has no road server to ask; take the distances from elsewhere",
		})
	}
	return nil
}

// Bind sets each route's source, and checks that it can give the route's distances.
func (c Chooser) Bind(routes []model.Route, notices *model.Problems) error {
	if err := c.validate(); err != nil {
		return err
	}
	var problems model.Problems
	for i := range routes {
		route := &routes[i]
		source, matrix := c.choose(*route)
		route.Distances = source
		if source.Kind == "" {
			problems.Add(route.Problem("no stored matrix knows all of its locations; give one with --distances"))
			continue
		}
		if source.Kind != model.FromOwnLegs {
			route.OwnLegs = nil
		}
		routeNotices, routeProblems := Check(*route, matrix)
		for _, notice := range routeNotices {
			notices.Add(notice)
		}
		for _, problem := range routeProblems {
			problems.Add(problem)
		}
	}
	return problems.Err()
}

// Unsettled returns the routes for which another, older matrix might be chosen.
func (c Chooser) Unsettled(routes []model.Route) []model.Route {
	return slices.DeleteFunc(slices.Clone(routes), c.isSettled)
}

// isSettled reports whether no older matrix could change a route's source.
func (c Chooser) isSettled(route model.Route) bool {
	if route.Distances.Kind != "" || c.takesOwnLegs(route) || !c.Prefer.allows(OnlyMatrix) {
		return true
	}
	_, complete := c.bestStored(route)
	return complete
}

func (c Chooser) takesOwnLegs(route model.Route) bool {
	return len(route.OwnLegs) > 0 && c.Prefer.isAuto()
}

// choose returns a route's source, with its matrix if it has one.
// The source has no kind only where a matrix is demanded and none serves.
func (c Chooser) choose(route model.Route) (model.Source, *model.Matrix) {
	if c.Given.Matrix != nil {
		return c.Given.source(), c.Given.Matrix
	}
	if route.Distances.Kind != "" { // the file's format dictates it, or a plan was made with it
		return route.Distances, c.storedMatrix(route.Distances.Matrix)
	}
	if c.takesOwnLegs(route) {
		return model.Source{Kind: model.FromOwnLegs}, nil
	}

	places := route.Places()
	positioned := !slices.ContainsFunc(places, func(l model.Location) bool { return !l.Position.Known() })
	stored, complete := c.bestStored(route)
	if stored.Matrix != nil && (complete || !positioned || c.Prefer == OnlyMatrix) {
		return stored.source(), stored.Matrix
	}
	if c.Prefer == OnlyMatrix {
		return model.Source{}, nil
	}
	return c.byPosition(places), nil
}

// storedMatrix finds a stored matrix by its id, or returns nil.
func (c Chooser) storedMatrix(id int64) *model.Matrix {
	for _, m := range c.Stored {
		if m.ID == id {
			return m.Matrix
		}
	}
	return nil
}

// byPosition chooses among the sources that work from the places' positions.
func (c Chooser) byPosition(places []model.Location) model.Source {
	planar := slices.ContainsFunc(places, func(l model.Location) bool { return l.Position.Frame == model.Planar })
	switch {
	case c.Prefer == OnlyRouter, c.Router != "" && !planar && c.Prefer.allows(OnlyRouter):
		return model.Source{Kind: model.FromRouter, Router: c.Router}
	case planar:
		return model.Source{Kind: model.Euclidean}
	}
	return model.Source{Kind: model.GreatCircle}
}

// bestStored finds the newest matrix with all of a route's legs, or failing that the newest whose gaps can be routed round.
func (c Chooser) bestStored(route model.Route) (found StoredMatrix, complete bool) {
	if !c.Prefer.allows(OnlyMatrix) {
		return StoredMatrix{}, false
	}
	route.Distances = model.Source{Kind: model.FromMatrix}
	for _, m := range c.Stored {
		gaps, problems := Check(route, m.Matrix)
		if len(problems) > 0 {
			continue
		}
		if len(gaps) == 0 {
			return m, true
		}
		if found.Matrix == nil {
			found = m
		}
	}
	return found, false
}
