package model

import (
	"fmt"
	"time"
)

// TimeOfDay is a setting such as 06:30. The zero TimeOfDay is one that isn't set, and differs from midnight.
type TimeOfDay struct {
	clock Clock
	set   bool
}

// String writes the time as 06:30, and the zero TimeOfDay as nothing.
func (t TimeOfDay) String() string {
	if !t.set {
		return ""
	}
	return t.clock.String()
}

// MarshalText writes the time as 06:30.
func (t TimeOfDay) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads a time from 0:00 to 24:00, or nothing.
func (t *TimeOfDay) UnmarshalText(text []byte) error {
	switch string(text) {
	case "":
		*t = TimeOfDay{}
		return nil
	case "24:00":
		*t = TimeOfDay{Day, true}
		return nil
	}
	for _, layout := range []string{"15:04", "15:04:00"} {
		if parsed, err := time.Parse(layout, string(text)); err == nil {
			*t = TimeOfDay{Clock(parsed.Hour()*minutesPerHour + parsed.Minute()), true}
			return nil
		}
	}
	return fmt.Errorf("%q is not a time of day; write it as 06:30", text)
}
