package model

import (
	"fmt"
	"time"
)

// Date is a day in the calendar, with no time or zone. The zero Date is "no date".
type Date struct {
	// ordinal counts days, with 0001-01-01 as day 1.
	ordinal int32
}

const (
	secondsPerDay = 24 * 60 * 60
	unixOrdinal   = 719163 // of 1970-01-01
)

// DateOf returns the day on which t falls, in t's own zone.
func DateOf(t time.Time) Date {
	year, month, day := t.Date()
	midnight := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	return Date{int32(midnight.Unix()/secondsPerDay + unixOrdinal)}
}

// ParseDate reads a date written as 2026-12-14.
func ParseDate(s string) (Date, error) {
	t, err := time.Parse(time.DateOnly, s)
	if err != nil || t.Year() < firstYear {
		return Date{}, fmt.Errorf("%q is not a date; write it as 2026-12-14", s)
	}
	return DateOf(t), nil
}

// IsZero reports whether d is "no date".
func (d Date) IsZero() bool { return d.ordinal == 0 }

// Time is midnight UTC at the start of d.
func (d Date) Time() time.Time {
	return time.Unix(int64(d.ordinal-unixOrdinal)*secondsPerDay, 0).UTC()
}

// AddDays returns the date n days after d.
func (d Date) AddDays(n int) Date { return Date{d.ordinal + int32(n)} }

// Compare orders dates, earlier first. It returns the number of days from other to d.
func (d Date) Compare(other Date) int { return int(d.ordinal - other.ordinal) }

// Week is the ISO week that holds d.
func (d Date) Week() Week {
	year, number := d.Time().ISOWeek()
	return Week{year, number}
}

// String writes the date as 2026-12-14, and the zero Date as nothing.
func (d Date) String() string {
	if d.IsZero() {
		return ""
	}
	return d.Time().Format(time.DateOnly)
}

// MarshalText writes the date as 2026-12-14.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (d *Date) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDate(string(text))
	return err
}
