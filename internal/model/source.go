package model

import "fmt"

// SourceKind is a way of getting a route's distances.
type SourceKind string

// The kinds of source. A reader leaves the kind empty unless the file's format
// dictates one, and an import chooses.
const (
	// FromMatrix reads a given or stored matrix.
	FromMatrix SourceKind = "matrix"
	// FromRouter asks the configured OSRM or Valhalla server.
	FromRouter SourceKind = "router"
	// FromOwnLegs takes the legs that were driven from the route's file, and estimates the others.
	FromOwnLegs SourceKind = "own-legs"
	// Euclidean is the straight line between planar positions, not rounded.
	Euclidean SourceKind = "euclidean"
	// GreatCircle estimates roads as the great circle times a circuity factor.
	GreatCircle SourceKind = "great-circle"

	// TSPLIB's functions of planar positions, each with the format's own rounding.
	// For GEO, X and Y are the file's two numbers as written (DDD.MM).
	TSPLIBEuc2D   SourceKind = "tsplib-euc-2d"
	TSPLIBCeil2D  SourceKind = "tsplib-ceil-2d"
	TSPLIBFloor2D SourceKind = "tsplib-floor-2d"
	TSPLIBMan2D   SourceKind = "tsplib-man-2d"
	TSPLIBMax2D   SourceKind = "tsplib-max-2d"
	TSPLIBAtt     SourceKind = "tsplib-att"
	TSPLIBGeo     SourceKind = "tsplib-geo"
	// TSPLIBDimacs cuts the straight line to one decimal, as the DIMACS challenge did.
	TSPLIBDimacs SourceKind = "tsplib-dimacs"
)

// Source says where a route's distances come from. It is fixed at import, so
// that a later matrix never rewrites an earlier week.
type Source struct {
	Kind SourceKind
	// Matrix is the stored matrix, for FromMatrix. It is 0 until one is stored.
	Matrix int64
	// Router names the server's engine, profile and map, for FromRouter.
	Router string
}

// Estimated reports whether the distances are estimates, in whole or in part, of roads that nobody measured.
func (s Source) Estimated() bool { return s.Kind == GreatCircle || s.Kind == FromOwnLegs }

// IsList reports whether the source is a fixed list of legs, and so can't measure the way to a new place.
func (s Source) IsList() bool { return s.Kind == FromMatrix || s.Kind == FromOwnLegs }

// String names the source for people, as "matrix 3" or "great-circle (estimate)".
func (s Source) String() string {
	switch {
	case s.Kind == FromMatrix && s.Matrix != 0:
		return fmt.Sprintf("%s %d", s.Kind, s.Matrix)
	case s.Kind == FromRouter:
		return fmt.Sprintf("%s %s", s.Kind, s.Router)
	case s.Estimated():
		return string(s.Kind) + " (estimate)"
	}
	return string(s.Kind)
}
