package model_test

import (
	"testing"

	"fairmile/internal/model"
)

func TestJoinedMarksAreThoseOfTheStopsTogether(t *testing.T) {
	const stops = 2
	for a := range stops + 1 {
		for b := range stops + 1 {
			got := model.JoinMarks(model.MarkPlanned(a, stops), model.MarkPlanned(b, stops))
			if want := model.MarkPlanned(a+b, 2*stops); got != want {
				t.Errorf("%d and %d planned: got %+v, want %+v", a, b, got, want)
			}
		}
	}
}

func TestPlannedWeeksAreNamedTogether(t *testing.T) {
	first, err := model.ParseWeek("2026-W49")
	if err != nil {
		t.Fatal(err)
	}
	var weeks model.PlannedWeeks
	for _, w := range []struct{ after, planned int }{{3, 2}, {2, 2}, {1, 1}, {0, 0}, {2, 2}} {
		weeks.Add(first.AddWeeks(w.after), model.MarkPlanned(w.planned, 2))
	}
	const want = "The figures of 2026-W51 to 2026-W52 rest on routes that were planned, not driven. " +
		"The figures of 2026-W50 rest partly on routes that were planned, not driven."
	if got := weeks.Sentence(); got != want {
		t.Errorf("got %q", got)
	}
}

func TestAWindowIsWrittenInItsRoutesUnit(t *testing.T) {
	for _, c := range []struct {
		window           model.Window
		onClock, inUnits string
	}{
		{model.Window{}, "", ""},
		{model.Between(480, 720), "08:00-12:00", "480 to 720"},
		{model.Between(0, 90.5), "until 01:30:30", "until 90.5"},
		{model.Window{Opens: 840}, "from 14:00", "from 840"},
	} {
		stop := model.Stop{Window: c.window}
		onClock := model.Route{}.WindowInWords(stop)
		inUnits := model.Route{Unitless: true}.WindowInWords(stop)
		if onClock != c.onClock || inUnits != c.inUnits {
			t.Errorf("%+v: got %q and %q", c.window, onClock, inUnits)
		}
	}
}
