package whatif_test

import (
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
)

func TestAWhatIfKeepsTheLimitsOfItsRun(t *testing.T) {
	const prospect = `{"add": [{"location": "P", "x": 10, "y": 1, "quantity": "5"}]}`
	const note = "limits have changed since run 1"
	for name, c := range map[string]struct {
		then, now     model.Limits
		fits, isNoted bool
	}{
		"the run had room":           {then: model.Limits{Capacity: 20}, now: model.Limits{Capacity: 10}, fits: true, isNoted: true},
		"the run had none":           {then: model.Limits{Capacity: 10}, now: model.Limits{Capacity: 20}, isNoted: true},
		"the setting has gone":       {then: model.Limits{Capacity: 10}, isNoted: true},
		"the run had no such limit":  {now: model.Limits{Capacity: 10}},
		"the setting is still there": {then: model.Limits{Capacity: 20}, now: model.Limits{Capacity: 20}, fits: true},
	} {
		w := newWorld(t)
		w.Config.Fleet.Limits = c.then
		w.Compute(week, fixture.Routes{{ID: "R1", Stops: []fixture.Stop{{Location: "S1", Customer: "Acme", X: 10, Quantity: 8}}}})
		w.Fleet.Limits = c.now

		outcome := w.try(prospect)
		fits := !outcome.Added[0].NewRoute
		isNoted := hasNote(outcome, note)
		if fits != c.fits || isNoted != c.isNoted {
			t.Errorf("%s: the prospect fits: %v, with the notes %q", name, fits, outcome.Notes)
		}
	}
}

func TestARefusalSaysThatTheLimitsAreTheRuns(t *testing.T) {
	w := newWorld(t)
	w.Config.Fleet.Capacity = 50
	w.Compute(week, fixture.Routes{{ID: "R1", Stops: []fixture.Stop{{Location: "S1", Customer: "Acme", X: 10}}}})
	w.Fleet.Capacity = 500
	w.refuses(`{"add": [{"location": "P", "x": 10, "y": 1, "quantity": "60"}]}`, "beyond every vehicle's capacity", "run the week again")
}
