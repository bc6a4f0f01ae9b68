package model

// Road is a road server's answer for the way from one position to another.
type Road struct {
	From, To Position
	// Reachable is false where the server found no way. Leg is then zero.
	Reachable bool
	Leg
}
