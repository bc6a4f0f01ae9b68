package runs_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
)

// The store tells what is outdated from summaries. The judge here is a new run, which digests every route and card.
func TestARunIsOutdatedExactlyWhenANewOneWouldHaveOtherInputs(t *testing.T) {
	t.Parallel()
	w := fixture.New(t)
	ctx := t.Context()
	random := rand.New(rand.NewPCG(14, 1))
	versions := []fixture.Routes{fixture.RandomRoutes(random, 4), fixture.RandomRoutes(random, 4)}
	for _, routes := range versions {
		routes[0].Vehicle = "van"
	}
	importRoutes := func() {
		stops := fixture.Stops(versions[random.IntN(2)].CSV(fixture.Week(week)))
		fixture.Must(w.Importer.Routes(ctx, stops, importing.RouteOptions{ReplaceWeek: true}))(t)
	}
	// There are few choices of each, so that changes often undo earlier ones or miss the week.
	setRates := func() {
		from := fixture.Week(week).Monday().AddDays([]int{-30, 1, 5, 7}[random.IntN(4)])
		rates := fixture.FullRates(from)
		rates.Vehicle = []string{"", "van", "bike"}[random.IntN(3)]
		if random.IntN(3) == 0 {
			rates.PerKm = rates.PerKm.Shift(2)
		}
		w.SetCard(rates)
	}
	withdrawRates := func() {
		cards := fixture.Must(w.Store.CardsInForce(ctx))(t)
		if len(cards) > 1 {
			fixture.Must(w.Uses().Rates.Withdraw(ctx, cards[len(cards)-1].ID))(t)
		}
	}
	changeSettings := func() { w.Settings.SpeedKmh = []float64{50, 50, 40}[random.IntN(3)] }
	changes := []func(){importRoutes, setRates, setRates, withdrawRates, changeSettings}

	w.SetCard(fixture.FullRates(fixture.Week("2026-W02").Monday()))
	importRoutes()
	var earlier []store.Run
	verdicts := map[bool]int{}
	for step := range 40 {
		changes[random.IntN(len(changes))]()
		today := w.Start(week)
		earlier = append(earlier, today)
		for _, run := range earlier {
			got := fixture.Must(w.Uses().Store.Run(ctx, run.ID))(t).Freshness
			otherInputs := !slices.Equal(run.InputsDigest, today.InputsDigest)
			otherSettings := run.Settings != today.Settings
			verdicts[got.Outdated]++
			if got.Outdated != (otherInputs || otherSettings) || slices.Contains(got.OutdatedBy, model.SettingsInput) != otherSettings {
				t.Fatalf("step %d: run %d is %+v, with other inputs %t and other settings %t", step, run.ID, got, otherInputs, otherSettings)
			}
		}
	}
	if verdicts[false] < 2*len(earlier) || verdicts[true] < 2*len(earlier) {
		t.Errorf("the changes gave too few of one verdict: %v", verdicts)
	}
}

// twoWeeks computes the paper's example in 2026-W51 and 2026-W52, at 1.00 a km.
func twoWeeks(t *testing.T) *fixture.World {
	t.Helper()
	w := world(t, fixture.Paper)
	w.Import(strings.ReplaceAll(fixture.Paper, "2026-12-14", "2026-12-21"))
	w.Run("2026-W51")
	w.Run("2026-W52")
	return w
}

func wantNextSteps(t *testing.T, w *fixture.World, want ...runs.Step) {
	t.Helper()
	var got []runs.Step
	for _, week := range fixture.Must(runs.OutdatedWeeks(t.Context(), w.Uses().Store))(t) {
		got = append(got, week.Next)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the outdated weeks need %v, want %v", got, want)
	}
}

func TestOneRequestComputesEveryOutdatedWeekAndAnotherRestatesTheClosed(t *testing.T) {
	t.Parallel()
	w := twoWeeks(t)
	ctx := t.Context()
	fixture.Must(w.Uses().Auditor.Close(ctx, audit.CloseRequest{Week: fixture.Week("2026-W51")}))(t)
	wantNextSteps(t, w)

	w.SetRates("2026-01-01", "2")
	wantNextSteps(t, w, runs.Compute, runs.Compute)
	if _, err := w.Uses().Auditor.RestateOutdated(ctx, "too early"); !errors.Is(err, model.ErrConflict) {
		t.Errorf("restating before computing: got %v", err)
	}

	started := fixture.Must(w.Uses().Runner.StartOutdated(ctx, model.Overrides{}))(t)
	fixture.Must(w.Uses().Runner.StartOutdated(ctx, model.Overrides{}))(t)
	if len(started) != 2 || w.Count("runs") != 4 {
		t.Fatalf("asking twice started %d runs, and left %d in all", len(started), w.Count("runs"))
	}
	wantNextSteps(t, w, runs.Await, runs.Await)

	w.StartWorker(jobs.WorkerConfig{})
	for _, run := range started {
		w.Wait(run, false)
	}
	wantNextSteps(t, w, runs.Restate)
	closings := fixture.Must(w.Uses().Auditor.RestateOutdated(ctx, "The rate was mistyped."))(t)
	if len(closings) != 1 || closings[0].Amount != "420.00" {
		t.Errorf("got the restatements %+v", closings)
	}
	wantNextSteps(t, w)
}

func TestComputingAgainKeepsWhatWasAskedForARunAlone(t *testing.T) {
	t.Parallel()
	w := world(t, fixture.Paper)
	ctx := t.Context()
	w.StartWorker(jobs.WorkerConfig{})
	byMoat := runs.Request{Week: fixture.Week(week), Overrides: model.Overrides{Method: new(alloc.Moat)}}
	run, _, err := w.Uses().Runner.Start(ctx, byMoat)
	w.Wait(fixture.Must(run, err)(t), false)

	w.Settings.Method = alloc.Equal
	wantNextSteps(t, w)

	w.Settings.Seed++
	again := fixture.Must(w.Uses().Runner.StartOutdated(ctx, model.Overrides{}))(t)
	if len(again) != 1 || again[0].Settings.Method != alloc.Moat || again[0].Settings.Seed != w.Settings.Seed {
		t.Errorf("got %+v", again)
	}
}

func TestAWeekThatCannotBePricedHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	w := twoWeeks(t)
	w.SetRates("2026-12-21", "2")
	fixture.Must(w.Uses().Rates.Withdraw(t.Context(), 1))(t)

	started, err := w.Uses().Runner.StartOutdated(t.Context(), model.Overrides{})
	if len(started) != 1 || err == nil || !strings.Contains(err.Error(), "no rate card covers 2026-12-14") {
		t.Errorf("got %d runs and %v", len(started), err)
	}
	wantNextSteps(t, w, runs.Compute, runs.Await)
}
