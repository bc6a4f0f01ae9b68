package model

import (
	"fmt"
	"strings"
	"time"
)

// Period is one or more weeks in a row, both ends included. The zero Period is "no period".
type Period struct {
	First, Last Week
}

// UnmarshalText reads 2026-W40, or 2026-W40..2026-W43.
func (p *Period) UnmarshalText(text []byte) (err error) {
	first, last, isRange := strings.Cut(string(text), "..")
	if !isRange {
		last = first
	}
	p.First, err = ParseWeek(first)
	if err != nil {
		return err
	}
	p.Last, err = ParseWeek(last)
	if err != nil {
		return err
	}
	if p.Weeks() < 1 {
		return fmt.Errorf("%q ends before it begins", text)
	}
	return nil
}

// MarshalText writes what UnmarshalText reads.
func (p Period) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// String writes one week as 2026-W40, and several as 2026-W40..2026-W43.
func (p Period) String() string {
	if p.First == p.Last {
		return p.First.String()
	}
	return p.First.String() + ".." + p.Last.String()
}

// InWords writes several weeks as "2026-W40 to 2026-W43".
func (p Period) InWords() string { return strings.Replace(p.String(), "..", " to ", 1) }

// Weeks counts the period's weeks.
func (p Period) Weeks() int { return p.Last.Compare(p.First)/7 + 1 }

// ParseMoment reads an RFC 3339 time, or a date, which stands for the end of that
// day in zone. An empty text gives the zero time.
func ParseMoment(text string, zone *time.Location) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	day, err := time.ParseInLocation(time.DateOnly, text, zone)
	if err == nil && day.Year() >= firstYear {
		return day.AddDate(0, 0, 1).Add(-time.Microsecond), nil
	}
	moment, err := time.Parse(time.RFC3339, text)
	if err != nil || moment.Year() < firstYear {
		return time.Time{}, Errorf(ErrInvalid, "%q is not a date or a time; write it as 2026-12-14 or 2026-12-14T09:30:00Z", text)
	}
	return moment, nil
}
