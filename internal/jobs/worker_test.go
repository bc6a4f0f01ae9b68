package jobs_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

const week = "2026-W51"

func manyRoutes(t *testing.T) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	stops := fixture.Header
	for i := range 20 {
		stops += fixture.RandomRoute("2026-12-14", fmt.Sprint("R", i), 1+i%9, uint64(i))
	}
	w.Import(stops)
	return w
}

// endlessRun starts a run that no test could wait for, and returns once a worker has it.
func endlessRun(t *testing.T) (w *fixture.World, run store.Run, stop func()) {
	t.Helper()
	w = fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-14", "R", 35, 1))
	w.Settings.Method = alloc.ApproShapley
	w.Settings.Samples = 50_000
	w.Solver.Threads = 1
	run = w.Start(week)
	stop = w.StartWorker(jobs.WorkerConfig{Heartbeat: 200 * time.Millisecond})
	fixture.Eventually(t, "the job runs", func() bool { return w.Count("river_job WHERE state = 'running'") == 1 })
	return w, run, stop
}

func TestJobsThatRunTwiceCountOnce(t *testing.T) {
	w := manyRoutes(t)
	undisturbed := w.Run(week)
	run := w.Start(week)
	w.Exec(`INSERT INTO river_job (kind, args, max_attempts) SELECT kind, args, max_attempts FROM river_job WHERE kind = 'routes'`)
	w.StartWorker(jobs.WorkerConfig{})
	w.StartWorker(jobs.WorkerConfig{})
	if got := w.Wait(run, false); got.Digest != undisturbed.Digest || w.Count("allocations") != 2*run.Stops {
		t.Errorf("got %+v, want the figures of %+v", got, undisturbed)
	}
}

func TestADeadWorkersJobsAreTakenBack(t *testing.T) {
	w := manyRoutes(t)
	run := w.Start(week)
	w.Exec(`UPDATE river_job SET state = 'running', attempt = 1, attempted_at = now()`)
	w.StartWorker(jobs.WorkerConfig{Heartbeat: 50 * time.Millisecond})
	if got := w.Wait(run, false); !got.Complete {
		t.Errorf("got %+v", got)
	}
}

func TestAJobThatKeepsKillingWorkersFailsOnlyItsRoutes(t *testing.T) {
	w := manyRoutes(t)
	run := w.Start(week)
	w.Exec(`UPDATE river_job SET attempt = 20 WHERE id = 1`)
	w.StartWorker(jobs.WorkerConfig{})
	got := w.Wait(run, false)
	failed := fixture.Must(w.Store.FailedRoutes(t.Context(), run.ID))(t)
	if len(failed) == 0 || len(failed) == got.Routes || !strings.Contains(failed[0].Failure, "gave up after 20 attempts") {
		t.Fatalf("got %+v with failures %+v", got, failed)
	}
	retried := fixture.Must(w.Uses().Runner.StartChanged(t.Context(), model.Overrides{}))(t)
	if len(retried) != 1 || !w.Wait(retried[0], false).Complete {
		t.Errorf("the schedule should try such a week again: %+v", retried)
	}
}

func TestASlowJobIsKeptAliveAndStopsWhenCancelled(t *testing.T) {
	w, run, _ := endlessRun(t)
	fixture.Eventually(t, "the job has beaten for longer than a dead one is given", func() bool {
		return w.Count("river_job WHERE attempt = 1 AND attempted_at > created_at + interval '1.5 s'") == 1
	})
	fixture.Must(w.Uses().Runner.Cancel(t.Context(), run.ID))(t)
	fixture.Eventually(t, "the job ends", func() bool { return w.Count("river_job WHERE state = 'completed'") == 1 })
	if _, err := w.Store.FinishedRun(t.Context(), store.RunQuery{Week: run.Week}); err == nil {
		t.Error("a cancelled run has figures")
	}
}

func TestAStoppedWorkerHandsBackItsJobAndKeepsItsProgress(t *testing.T) {
	w, run, stop := endlessRun(t)
	fixture.Eventually(t, "the job has done some work", func() bool {
		return w.Count("river_job WHERE attempted_at > created_at + interval '1 s'") == 1
	})
	stop()
	if w.Count("river_job WHERE state = 'available' AND attempt = 0") != 1 {
		t.Error("the job isn't available again, uncounted")
	}
	if w.Count("coalition_cache WHERE locations IS NOT NULL") != 1 {
		t.Error("its coalition costs aren't cached")
	}
	if got := fixture.Must(w.Store.Run(t.Context(), run.ID))(t); got.Status != store.Running || got.RoutesDone != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestAnImportDuringARunLeavesTheRunAlone(t *testing.T) {
	w := manyRoutes(t)
	undisturbed := w.Run(week)
	run := w.Start(week)
	w.Import(fixture.Paper)
	w.SetRates("2026-01-01", "9")
	w.StartWorker(jobs.WorkerConfig{})
	if got := w.Wait(run, false); got.Digest != undisturbed.Digest {
		t.Errorf("got %+v, want the figures of %+v", got, undisturbed)
	}
}

func TestARunIsNotFinishedByAnotherEngine(t *testing.T) {
	w := manyRoutes(t)
	run := w.Start(week)
	w.Exec(`ALTER TABLE runs DISABLE TRIGGER ends_once; UPDATE runs SET engine = engine - 1`)
	w.StartWorker(jobs.WorkerConfig{})
	if got := w.Wait(run, false); got.Status != store.Cancelled || got.RoutesDone != 0 {
		t.Errorf("got %+v", got)
	}
}
