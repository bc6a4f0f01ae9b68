package model

import "strconv"

// WindowEnds is a stop's window as people and JSON see it. An end that is open is empty.
type WindowEnds struct {
	Opens  string `json:"opens,omitempty" db:"-" doc:"The earliest that service may begin, as 08:00. 26:00 is 02:00 on the next day. A plain number is in a benchmark instance's own unit."`
	Closes string `json:"closes,omitempty" db:"-" doc:"The latest that service may begin."`
}

// Ends writes a window's ends as times of day or, for a route whose lengths have no unit, as plain numbers.
func (w Window) Ends(unitless bool) WindowEnds {
	write := Clock.String
	if unitless {
		write = func(c Clock) string { return strconv.FormatFloat(float64(c), 'f', -1, 64) }
	}
	var ends WindowEnds
	if w.Opens != 0 {
		ends.Opens = write(w.Opens)
	}
	if w.Closing {
		ends.Closes = write(w.Closes)
	}
	return ends
}

// WindowInWords writes the window of one of the route's stops. It is empty if the stop has none.
func (r Route) WindowInWords(stop Stop) string {
	if stop.Window.IsZero() {
		return ""
	}
	if r.InKm() {
		return stop.Window.String()
	}
	switch ends := stop.Window.Ends(true); {
	case ends.Closes == "":
		return "from " + ends.Opens
	case ends.Opens == "":
		return "until " + ends.Closes
	default:
		return ends.Opens + " to " + ends.Closes
	}
}
