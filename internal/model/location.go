package model

import "math"

// Frame says what a position's coordinates mean.
type Frame string

// The frames. A position with none is unknown.
const (
	// Geographic positions have X as longitude and Y as latitude, in degrees.
	Geographic Frame = "geographic"
	// Planar positions are in km, or in a TSPLIB instance's own units.
	Planar Frame = "planar"
)

// Position is where a location is. The zero Position is unknown.
type Position struct {
	Frame Frame
	X, Y  float64
}

// LatLon makes a geographic position.
func LatLon(lat, lon float64) Position { return Position{Geographic, lon, lat} }

// XY makes a planar position.
func XY(x, y float64) Position { return Position{Planar, x, y} }

// Known reports whether p holds coordinates.
func (p Position) Known() bool { return p.Frame != "" }

// Location is a place: a depot, or somewhere that a customer takes deliveries.
// Readers leave empty what a file doesn't say; an import fills it in from what is stored.
type Location struct {
	// ID is text: 007 is not 7.
	ID   string
	Name string
	// Customer is the party to the contract. It defaults to the location itself.
	Customer string
	Position Position
	// Row is where the file first named the location on this route, for messages.
	Row int
}

// Place is a [Location] as people and JSON see it.
type Place struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Customer string `json:"customer" doc:"Empty for a depot."`
	Coordinates
}

// Coordinates is a [Position] as people and JSON see it: lat and lon, x and y, or neither.
type Coordinates struct {
	Lat *float64 `json:"lat,omitempty" minimum:"-90" maximum:"90"`
	Lon *float64 `json:"lon,omitempty" minimum:"-180" maximum:"180"`
	X   *float64 `json:"x,omitempty" minimum:"-1e9" maximum:"1e9" doc:"Planar km."`
	Y   *float64 `json:"y,omitempty" minimum:"-1e9" maximum:"1e9" doc:"Planar km."`
}

// Place returns the location as people and JSON see it.
func (l Location) Place() Place {
	return Place{ID: l.ID, Name: l.Name, Customer: l.Customer, Coordinates: l.Position.Coordinates()}
}

// Coordinates returns the position as people and JSON see it.
func (p Position) Coordinates() Coordinates {
	switch p.Frame {
	case Geographic:
		return Coordinates{Lat: &p.Y, Lon: &p.X}
	case Planar:
		return Coordinates{X: &p.X, Y: &p.Y}
	}
	return Coordinates{}
}

// Position is the reverse of [Position.Coordinates]. It refuses half a pair, and both pairs at once.
func (c Coordinates) Position() (Position, error) {
	switch {
	case c == Coordinates{}:
		return Position{}, nil
	case c.Lat != nil && c.Lon != nil && c.X == nil && c.Y == nil:
		if math.Abs(*c.Lat) > 90 || math.Abs(*c.Lon) > 180 {
			return Position{}, Errorf(ErrInvalid, "lat %v and lon %v are nowhere on Earth; are they swapped?", *c.Lat, *c.Lon)
		}
		return LatLon(*c.Lat, *c.Lon), nil
	case c.X != nil && c.Y != nil && c.Lat == nil && c.Lon == nil:
		return XY(*c.X, *c.Y), nil
	}
	return Position{}, Errorf(ErrInvalid, "give a position as lat and lon, or as x and y")
}
