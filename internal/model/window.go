package model

import (
	"fmt"
	"math"
)

// Clock is a time, in minutes since the midnight at which a route's date begins. 02:00 on the next day is 1560.
// Where lengths have no unit, as in a VRPLIB instance, it is in the unit of the lengths.
type Clock float64

// Lengths of time on the clock.
const (
	Hour Clock = 60
	Day        = 24 * Hour
)

// String writes a time as 08:00, or as 08:00:30 if it has seconds. The hours count on past midnight,
// as a timetable's do, so 02:00 on the next day is 26:00. A spreadsheet reads that as a time too.
func (c Clock) String() string {
	seconds := int64(math.Round(float64(c) * 60))
	sign := ""
	if seconds < 0 {
		sign = "-"
		seconds = -seconds
	}
	text := fmt.Sprintf("%s%02d:%02d", sign, seconds/3600, seconds/60%60)
	if seconds%60 != 0 {
		text += fmt.Sprintf(":%02d", seconds%60)
	}
	return text
}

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

// Contains reports whether service may begin at a time.
func (w Window) Contains(at Clock) bool { return w.Opens <= at && (!w.Closing || at <= w.Closes) }

// Intersect returns the times that are in both windows. It reports false if there are none.
func (w Window) Intersect(other Window) (Window, bool) {
	both := w
	both.Opens = max(w.Opens, other.Opens)
	if other.Closing && (!w.Closing || other.Closes < w.Closes) {
		both = Between(both.Opens, other.Closes)
	}
	return both, both.Contains(both.Opens)
}

// Span returns the shortest window that holds both.
func (w Window) Span(other Window) Window {
	opens := min(w.Opens, other.Opens)
	if !w.Closing || !other.Closing {
		return Window{Opens: opens}
	}
	return Between(opens, max(w.Closes, other.Closes))
}

// String writes a window as people do: "08:00-12:00", "22:00-02:00", "from 14:00", "until 10:00" or "any time".
func (w Window) String() string {
	// Only a night that begins after noon can't be mistaken for a working day such as "9:00-5:00".
	isNight := Day/2+Hour <= w.Opens && w.Opens < Day && Day < w.Closes && w.Closes-Day < w.Opens
	switch {
	case w.IsZero():
		return "any time"
	case !w.Closing:
		return "from " + w.Opens.String()
	case w.Opens == 0:
		return "until " + w.Closes.String()
	case isNight:
		return w.Opens.String() + "-" + (w.Closes - Day).String()
	}
	return w.Opens.String() + "-" + w.Closes.String()
}
