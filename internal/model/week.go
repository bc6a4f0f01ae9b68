package model

import (
	"fmt"
	"regexp"
	"strconv"
	"time"
)

// Week is an ISO week with its ISO year: 2026-W53 includes 2027-01-03.
// The zero Week is "no week".
type Week struct {
	year, number int
}

// firstYear is the earliest year accepted. An earlier one is most likely a mistake, such as 0026 for 2026.
const firstYear = 1900

var weekPattern = regexp.MustCompile(`^(\d{4})-?[Ww](\d{1,2})$`)

// ParseWeek reads a week written as 2026-W51.
func ParseWeek(s string) (Week, error) {
	match := weekPattern.FindStringSubmatch(s)
	if match == nil {
		return Week{}, fmt.Errorf("%q is not a week; write it as 2026-W51", s)
	}
	// The pattern admits only digits.
	year, _ := strconv.Atoi(match[1])
	number, _ := strconv.Atoi(match[2])
	if year < firstYear {
		return Week{}, fmt.Errorf("%q is not a week; years start at %d", s, firstYear)
	}
	// 28 December is always in its year's last week.
	_, last := time.Date(year, time.December, 28, 0, 0, 0, 0, time.UTC).ISOWeek()
	if number < 1 || number > last {
		return Week{}, fmt.Errorf("%q is not a week; %d has weeks 1 to %d", s, year, last)
	}
	return Week{year, number}, nil
}

// IsZero reports whether w is "no week".
func (w Week) IsZero() bool { return w == Week{} }

// Monday is the first day of w.
func (w Week) Monday() Date {
	// 4 January is always in week 1.
	jan4 := time.Date(w.year, time.January, 4, 0, 0, 0, 0, time.UTC)
	sinceMonday := (int(jan4.Weekday()) + 6) % 7
	return DateOf(jan4).AddDays(7*(w.number-1) - sinceMonday)
}

// AddWeeks returns the week n weeks after w.
func (w Week) AddWeeks(n int) Week { return w.Monday().AddDays(7 * n).Week() }

// Compare orders weeks, earlier first. It returns the number of days from other's Monday to w's.
func (w Week) Compare(other Week) int { return w.Monday().Compare(other.Monday()) }

// String writes the week as 2026-W51, and the zero Week as nothing.
func (w Week) String() string {
	if w.IsZero() {
		return ""
	}
	return fmt.Sprintf("%04d-W%02d", w.year, w.number)
}

// MarshalText writes the week as 2026-W51, which sorts in order of time.
func (w Week) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (w *Week) UnmarshalText(text []byte) (err error) {
	*w, err = ParseWeek(string(text))
	return err
}
