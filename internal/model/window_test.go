package model

import "testing"

func TestWindowsInWords(t *testing.T) {
	for want, window := range map[string]Window{
		"any time":       {},
		"from 14:00":     {Opens: 840},
		"until 10:00:30": Between(0, 600.5),
		"08:00-12:00":    Between(480, 719.9999),
		"18:00-24:00":    Between(1080, 1440),
		"22:00-02:00":    Between(1320, 1560),
		"09:00-29:00":    Between(540, 1740),
		"25:00-27:00":    Between(1500, 1620),
	} {
		if got := window.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestIntersectAndSpanAgreeWithContains(t *testing.T) {
	const last Clock = 4
	var windows []Window
	for opens := Clock(0); opens <= last; opens++ {
		windows = append(windows, Window{Opens: opens})
		for closes := opens; closes <= last; closes++ {
			windows = append(windows, Between(opens, closes))
		}
	}
	for _, a := range windows {
		for _, b := range windows {
			both, overlaps := a.Intersect(b)
			shared := false
			for at := Clock(0); at <= last+1; at++ {
				isInBoth := a.Contains(at) && b.Contains(at)
				shared = shared || isInBoth
				isBetween := (a.Opens <= at || b.Opens <= at) && (!a.Closing || !b.Closing || at <= a.Closes || at <= b.Closes)
				if both.Contains(at) != isInBoth || a.Span(b).Contains(at) != isBetween {
					t.Fatalf("%+v and %+v are wrong at %v", a, b, at)
				}
			}
			if overlaps != shared {
				t.Fatalf("%+v and %+v: overlap is %v", a, b, overlaps)
			}
		}
	}
}
