package whatif

import (
	"fmt"
	"strings"
	"time"

	"fairmile/internal/model"
)

const daysPerWeek = 7

// Weekday is a day of the week, written "mon" or "Monday".
type Weekday struct{ time.Weekday }

// MarshalText writes "mon".
func (d Weekday) MarshalText() ([]byte, error) { return []byte(strings.ToLower(d.String()[:3])), nil }

// UnmarshalText reads an English name, or its first three letters or more.
func (d *Weekday) UnmarshalText(text []byte) error {
	given := strings.ToLower(strings.TrimSpace(string(text)))
	for day := time.Sunday; day <= time.Saturday; day++ {
		if len(given) >= 3 && strings.HasPrefix(strings.ToLower(day.String()), given) {
			d.Weekday = day
			return nil
		}
	}
	return fmt.Errorf("%q is not a weekday; write it as mon", text)
}

// in returns the day's date in a week.
func (d Weekday) in(week model.Week) model.Date {
	daysAfterMonday := (int(d.Weekday) + 6) % daysPerWeek
	return week.Monday().AddDays(daysAfterMonday)
}
