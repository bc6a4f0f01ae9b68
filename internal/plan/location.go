package plan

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
