package whatif_test

import (
	"testing"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/whatif"
)

func TestAKeptWeekIsGoneOnceItIsWithdrawn(t *testing.T) {
	w := newWorld(t, route("R1", 0, acme))
	const text = `{"remove": ["Acme"]}`
	run := w.try(text).Run
	undo := importing.UndoRequest{Week: thisWeek.Week, Reason: "the wrong year"}
	fixture.Must(w.Importer.Withdraw(t.Context(), undo, importing.Selection{}))(t)

	w.refuses(text, "withdrawn")
	if named := fixture.Must(w.Try(t.Context(), store.RunQuery{ID: run}, scenario(t, text)))(t); !named.Outdated {
		t.Errorf("the run, asked for by its number, passes as current: %+v", named)
	}
}

func TestAKeptWeekSaysWhenItIsOutdatedAndGivesWayToANewRun(t *testing.T) {
	w := newWorld(t, route("R1", 0, acme))
	const text = `{"add": [{"location": "P", "x": 105, "y": 0}]}`
	if err := w.Save(t.Context(), "win", scenario(t, text)); err != nil {
		t.Fatal(err)
	}
	check := func(when string, outdated bool, cents int64) {
		t.Helper()
		o := w.try(text)
		if fixture.Cents(o.Change) != cents {
			t.Errorf("%s: the prospect adds %s", when, o.Change)
		}
		for answer, says := range map[string]bool{
			"what-if":    o.Outdated,
			"ranking":    w.rank("location,x,y\nP,105,0\n", whatif.RankRequest{}).Outdated,
			"grid":       fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 1}))(t).Outdated,
			"comparison": fixture.Must(w.Compare(t.Context(), thisWeek, []string{"win"}, 0))(t).Scenarios[0].Outdated,
		} {
			if says != outdated {
				t.Errorf("%s: the %s is outdated: %v", when, answer, says)
			}
		}
	}
	check("at first", false, 1000)
	w.SetRates("2026-06-01", "2")
	check("after a new rate", true, 1000)
	w.Run(week)
	check("after a new run", false, 2000)
}
