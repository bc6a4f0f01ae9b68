package model

// Clock is a time, in minutes since the midnight at which a route's date begins. 02:00 on the next day is 1560.
// Where lengths have no unit, as in a VRPLIB instance, it is in the unit of the lengths.
type Clock float64

// Window is when service at a stop may begin. The zero Window is always open.
type Window struct {
	Opens Clock
	// Closes counts only if Closing is set.
	Closes  Clock
	Closing bool
}

// Between makes a window that opens and closes.
func Between(opens, closes Clock) Window { return Window{Opens: opens, Closes: closes, Closing: true} }

// IsZero reports whether the window is always open.
func (w Window) IsZero() bool { return w == Window{} }
