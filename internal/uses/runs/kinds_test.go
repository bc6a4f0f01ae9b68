package runs_test

import (
	"slices"
	"testing"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
)

func TestAKindOfGameOfSeveralRoutesIsQueuedStoredAndVerifiedLikeAnyOther(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-01-01", "1")
	// Monday's routes cost 210 and 90, so each of their three stops pays 100. Tuesday's costs 40.
	w.Import(fixture.Paper +
		"2026-12-14,R2,depot,DC,,0,0,,\n2026-12-14,R2,stop,S3,Cedar,0,45,,\n" +
		"2026-12-15,R1,depot,DC,,0,0,,\n2026-12-15,R1,stop,S4,Cedar,20,0,,\n")
	started, _, err := w.Uses().Runner.Start(ctx, runs.Request{Week: fixture.Week("2026-W51"), Game: runs.PooledDay})
	if err != nil {
		t.Fatal(err)
	}
	w.Exec(`INSERT INTO river_job (kind, args, max_attempts) SELECT kind, args, max_attempts FROM river_job`) // each job runs twice
	w.StartWorker(jobs.WorkerConfig{})
	run := w.Wait(started, false)

	var amounts []model.Amount
	for _, stop := range w.Allocations(run, "") {
		amounts = append(amounts, stop.Amount)
	}
	if want := []model.Amount{"100.00", "100.00", "100.00", "40.00"}; !slices.Equal(amounts, want) {
		t.Errorf("the stops pay %v, want %v", amounts, want)
	}
	if !run.Complete || run.Amount != "340.00" || run.Allocated.Amount != "340.00" || w.Count("games") != 2 {
		t.Errorf("got %d games of %+v", w.Count("games"), run)
	}

	verify := func() audit.Verification {
		return fixture.Must(w.Uses().Auditor.Verify(ctx, audit.VerifyRequest{}, nil))(t)
	}
	if v := verify(); !v.Intact || v.Runs[0].Checked != "recomputed" {
		t.Errorf("got %+v", v)
	}
	w.Tamper(`UPDATE allocations SET share = 0.5 WHERE route_id = (SELECT id FROM routes WHERE name = 'R2')`)
	const want = `run 1 of 2026-W51, route "R1" of 2026-12-14 and the rest of its game: its figures were changed or removed`
	if v := verify(); !slices.Contains(v.Findings, want) {
		t.Errorf("got %q", v.Findings)
	}
}
