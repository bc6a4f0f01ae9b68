package model

import (
	"testing"
	"time"
)

func date(t *testing.T, s string) Date {
	t.Helper()
	d, err := ParseDate(s)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestWeekUsesTheISOYear(t *testing.T) {
	for day, want := range map[string]string{
		"2026-12-14": "2026-W51",
		"2027-01-03": "2026-W53",
		"2027-01-04": "2027-W01",
		"2024-12-30": "2025-W01",
	} {
		if got := date(t, day).Week().String(); got != want {
			t.Errorf("%s is in %s, want %s", day, got, want)
		}
	}
}

func TestEveryWeekStartsOnItsMonday(t *testing.T) {
	for day := date(t, "1965-01-01"); day.Time().Year() < 2040; day = day.AddDays(1) {
		week, err := ParseWeek(day.Week().String())
		if err != nil {
			t.Fatal(err)
		}
		monday := week.Monday()
		since := day.Compare(monday)
		if monday.Time().Weekday() != time.Monday || since < 0 || since > 6 {
			t.Fatalf("%s is in %s, which starts on %s", day, week, monday)
		}
	}
}

func TestParseWeekRefuses(t *testing.T) {
	for _, s := range []string{"", "2026", "2026-51", "2025-W53", "2026-W00", "2026-W54", "0026-W10", "2026-12-14"} {
		if week, err := ParseWeek(s); err == nil {
			t.Errorf("%q passed as %s", s, week)
		}
	}
}

func TestDateOfKeepsTheLocalDay(t *testing.T) {
	lateInAuckland := time.Date(2026, time.December, 14, 0, 30, 0, 0, time.FixedZone("NZDT", 13*3600))
	if got := DateOf(lateInAuckland).String(); got != "2026-12-14" {
		t.Errorf("got %s", got)
	}
}
