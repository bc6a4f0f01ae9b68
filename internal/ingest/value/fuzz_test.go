package value

import (
	"errors"
	"strconv"
	"testing"
)

func FuzzNumeral(f *testing.F) {
	for _, text := range []string{"1,234", "-1.234,5 €", "($5.00)", "1 234e-2", "Fr. 5.-", ".5"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, ok := ParseNumeral(text)
		if !ok {
			return
		}
		got, err := strconv.ParseFloat(n.Plain, 64)
		if errors.Is(err, strconv.ErrSyntax) {
			t.Fatalf("not in Go's notation: %+v", n)
		}
		if want, err := strconv.ParseFloat(text, 64); err == nil && n.Label == "" && got != want {
			t.Fatalf("not what Go reads: %+v", n)
		}
	})
}

func FuzzDate(f *testing.F) {
	for _, text := range []string{"2026-12-14T08:00Z", "3/4/26", "Mon, 14. Dez 2026", "20261214"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, date := range ParseDate(text) {
			if !date.IsZero() && ParseDate(date.String()) != Always(date) {
				t.Fatalf("%s doesn't read back", date)
			}
		}
	})
}

func FuzzWindow(f *testing.F) {
	for _, text := range []string{"08:00-12:00", "8am to 2", "von 8.30 bis 12 Uhr", "22:00 - 02:00 (+1)", "before 0930"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		window, err := ParseWindow(text)
		if err == nil && (window.Opens < 0 || !window.Contains(window.Opens)) {
			t.Fatalf("no time is in %+v", window)
		}
	})
}
