package jobs_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/whatif"
)

var (
	vera   = model.Principal{Name: "vera", Actor: "token:vera#1", Role: model.Viewer}
	victor = model.Principal{Name: "victor", Actor: "token:victor#2", Role: model.Viewer}
	anna   = model.Principal{Name: "anna", Actor: "token:anna#3", Role: model.Analyst}
	adam   = model.Principal{Name: "adam", Actor: "token:adam#4", Role: model.Admin}
)

// office is a world with one computed week, in which people ask for tasks.
type office struct {
	*fixture.World
	t   *testing.T
	run store.Run
}

func newOffice(t *testing.T) office {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper)
	return office{World: w, t: t, run: w.Run(week)}
}

func (o office) tryReport(who model.Principal) (int64, error) {
	task, err := jobs.Report.Start(o.t.Context(), o.For(who).Tasks, report.Request{Customer: "Acme"})
	return task.ID, err
}

func (o office) report(who model.Principal) int64 {
	o.t.Helper()
	return fixture.Must(o.tryReport(who))(o.t)
}

func (o office) verify(who model.Principal) int64 {
	o.t.Helper()
	return fixture.Must(jobs.Verification.Start(o.t.Context(), o.For(who).Tasks, audit.VerifyRequest{}))(o.t).ID
}

// rank asks for a ranking of some prospects on a run.
func (o office) rank(who model.Principal, run store.Run, prospects int) int64 {
	o.t.Helper()
	list := "location,x,y\n"
	for i := range prospects {
		list += fmt.Sprintf("P%d,%d,%d\n", i, i%50, i%47)
	}
	scenario, _, err := whatif.Read(o.t.Context(), fixture.File("prospects.csv", list), nil, ingest.Options{})
	fixture.Must(0, err)(o.t)
	uses := o.For(who)
	req := fixture.Must(uses.Analyst.PrepareRanking(o.t.Context(), store.RunQuery{ID: run.ID}, whatif.RankRequest{Prospects: scenario.Add}))(o.t)
	return fixture.Must(jobs.Ranking.Start(o.t.Context(), uses.Tasks, req))(o.t).ID
}

func (o office) cancel(who model.Principal, id int64) (store.Task, error) {
	return o.For(who).Tasks.Cancel(o.t.Context(), id)
}

func (o office) list(who model.Principal, q store.TaskQuery) []store.Task {
	o.t.Helper()
	return fixture.Must(o.For(who).Tasks.List(o.t.Context(), q, store.Paging{}))(o.t).Items
}

func (o office) task(id int64) store.Task {
	o.t.Helper()
	return o.list(adam, store.TaskQuery{ID: &id})[0]
}

// finishAll waits for every task to end, and returns the ids of those that finished, in that order.
func (o office) finishAll() []int64 {
	o.t.Helper()
	fixture.Eventually(o.t, "every task ends", func() bool { return o.Count("tasks WHERE status = 'running'") == 0 })
	finished := o.list(adam, store.TaskQuery{Status: "finished"})
	slices.SortFunc(finished, func(a, b store.Task) int { return a.EndedAt.Compare(*b.EndedAt) })
	return ids(finished)
}

func ids(tasks []store.Task) (all []int64) {
	for _, task := range tasks {
		all = append(all, task.ID)
	}
	return all
}

// startEndlessRun starts a run of another week that no test could wait for.
func (o office) startEndlessRun() store.Run {
	o.Import(fixture.Header + fixture.RandomRoute("2026-12-21", "Endless", 35, 1))
	o.Settings.Method = alloc.ApproShapley
	o.Settings.Samples = 50_000
	return o.Start("2026-W52")
}

func TestRequestsAtTheSameTimeCannotPassTheLimit(t *testing.T) {
	o := newOffice(t)
	o.Config.MaxTasks = 3
	// A second server, so that nothing but the database can keep the count.
	other := office{World: fixture.Join(t, o.URL), t: t}
	other.Config.MaxTasks = 3

	errs := make([]error, 24)
	var requests sync.WaitGroup
	for i := range errs {
		requests.Go(func() { _, errs[i] = []office{o, other}[i%2].tryReport(vera) })
	}
	requests.Wait()

	refused := 0
	for _, err := range errs {
		if errors.Is(err, model.ErrTooMany) {
			refused++
		}
	}
	if refused != len(errs)-3 || o.Count("tasks") != 3 || o.Count("river_job WHERE kind = 'task'") != 1 {
		t.Errorf("%d were refused, and %d stored: %v", refused, o.Count("tasks"), errs)
	}
}

func TestTheLimitIsEachOwnersOwn(t *testing.T) {
	o := newOffice(t)
	o.Config.MaxTasks = 2
	first := o.report(vera)
	o.report(vera)
	renewed := model.Principal{Name: "vera", Actor: "token:vera#9", Role: model.Viewer}
	if _, err := o.tryReport(renewed); !errors.Is(err, model.ErrTooMany) || !strings.Contains(err.Error(), "you have 2 unfinished tasks") {
		t.Errorf("with a renewed token: got %v", err)
	}
	o.report(victor)

	fixture.Must(o.cancel(renewed, first))(t)
	o.report(vera)
	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	o.finishAll()
	o.report(vera)
	o.report(vera)
}

func TestOwnersTakeTurns(t *testing.T) {
	o := newOffice(t)
	veras := []int64{o.report(vera), o.report(vera), o.report(vera), o.report(vera)}
	victors := []int64{o.report(victor), o.report(victor)}
	verification := o.verify(anna)

	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	want := []int64{veras[0], victors[0], verification, veras[1], victors[1], veras[2], veras[3]}
	if got := o.finishAll(); !slices.Equal(got, want) {
		t.Errorf("they finished in the order %v, want %v", got, want)
	}
}

func TestTheTurnPassesOnHoweverATaskEnds(t *testing.T) {
	o := newOffice(t)
	cancelledInQueue := o.report(anna)
	exhausted := o.report(anna)
	cancelledBehind := o.report(anna)
	failing := fixture.Must(jobs.Verification.Start(t.Context(), o.For(anna).Tasks, audit.VerifyRequest{Week: fixture.Week("2020-W01")}))(t).ID
	last := o.report(anna)
	fixture.Must(o.cancel(anna, cancelledBehind))(t)
	fixture.Must(o.cancel(anna, cancelledInQueue))(t)
	// The next job's worker has died twenty times, and has just done so again.
	o.Exec(fmt.Sprint(`UPDATE river_job SET state = 'running', attempt = 20, attempted_at = now() FROM tasks
		WHERE river_job.id = job_id AND tasks.id = `, exhausted))

	o.StartWorker(jobs.WorkerConfig{Tasks: true, Heartbeat: 100 * time.Millisecond})
	if got := o.finishAll(); !slices.Equal(got, []int64{last}) {
		t.Errorf("%v finished, want only %d", got, last)
	}
	for id, says := range map[int64]string{exhausted: "gave up after 20 attempts", failing: "no routes to verify"} {
		if task := o.task(id); task.Status != "failed" || !strings.Contains(task.Failure, says) {
			t.Errorf("want a failure saying %q, got %+v", says, task)
		}
	}
}

func TestNoTaskIsStrandedAmongBusyWorkers(t *testing.T) {
	o := newOffice(t)
	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	var requests sync.WaitGroup
	for _, who := range []model.Principal{vera, victor} {
		for i := range 8 {
			requests.Go(func() {
				id, err := o.tryReport(who)
				if err == nil && i%2 == 0 {
					_, err = o.cancel(who, id)
				}
				if err != nil {
					t.Error(err)
				}
			})
		}
	}
	requests.Wait()
	if finished := o.finishAll(); len(finished) < 8 || o.Count("tasks WHERE status = 'failed'") > 0 {
		t.Errorf("only %v finished", finished)
	}
}

func TestATaskDoesNotStartWhileARunIsUnfinished(t *testing.T) {
	o := newOffice(t)
	run := o.startEndlessRun()
	id := o.report(vera)
	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	fixture.Eventually(t, "the task pauses or ends", func() bool {
		task := o.task(id)
		return task.Stage == store.TaskPaused || !task.Running()
	})
	if task := o.task(id); !task.Running() || task.Total != 0 {
		t.Fatalf("it went ahead of the run: %+v", task)
	}
	fixture.Must(o.Uses().Runner.Cancel(t.Context(), run.ID))(t)
	if got := o.finishAll(); !slices.Equal(got, []int64{id}) {
		t.Errorf("got %+v", o.task(id))
	}
}

func TestATaskAtWorkPausesForARunAndLosesNothing(t *testing.T) {
	o := newOffice(t)
	o.Import(fixture.Header + fixture.RandomRoute("2026-12-07", "R", 18, 1))
	id := o.rank(anna, o.Run("2026-W50"), whatif.MaxRanked)
	o.StartWorker(jobs.WorkerConfig{Tasks: true, Heartbeat: 200 * time.Millisecond})
	fixture.Eventually(t, "the task has done some work", func() bool { return o.task(id).Done > 0 })

	run := o.startEndlessRun()
	fixture.Eventually(t, "the task pauses", func() bool { return o.task(id).Stage == store.TaskPaused })
	paused := o.task(id)
	fixture.Eventually(t, "the run has gone on for a while", func() bool {
		return o.Count("river_job WHERE kind = 'routes' AND state = 'running' AND attempted_at > created_at + interval '2.5 s'") == 1
	})
	if now := o.task(id); now.Done != paused.Done || now.Stage != store.TaskPaused {
		t.Errorf("it paused at %+v, and is now %+v", paused, now)
	}

	fixture.Must(o.Uses().Runner.Cancel(t.Context(), run.ID))(t)
	fixture.Eventually(t, "the task goes on", func() bool {
		now := o.task(id)
		if now.Done < paused.Done {
			t.Fatalf("it had done %d, and started again: %+v", paused.Done, now)
		}
		return now.Done > paused.Done
	})
}

func TestAPausedTaskCanBeCancelled(t *testing.T) {
	o := newOffice(t)
	o.startEndlessRun()
	id := o.report(vera)
	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	fixture.Eventually(t, "the task pauses", func() bool { return o.task(id).Stage == store.TaskPaused })
	fixture.Must(o.cancel(vera, id))(t)
	fixture.Eventually(t, "its job ends", func() bool { return o.Count("river_job WHERE kind = 'task' AND state = 'completed'") == 1 })
}

func TestOnlyTheOwnerOrAnAdminCancels(t *testing.T) {
	o := newOffice(t)
	for who, allowed := range map[model.Principal]bool{vera: true, victor: false, anna: false, adam: true} {
		id := o.report(vera)
		if offered := o.For(who).Tasks.CanCancel(o.task(id)); offered != allowed {
			t.Errorf("%s is offered to cancel: %t", who.Name, offered)
		}
		_, err := o.cancel(who, id)
		task := o.task(id)
		if allowed && (err != nil || task.Status != "cancelled" || task.CancelledBy != who.Name) {
			t.Errorf("%s: got %v and %+v", who.Name, err, task)
		}
		if !allowed && (!errors.Is(err, model.ErrForbidden) || !task.Running()) {
			t.Errorf("%s: got %v and %+v", who.Name, err, task)
		}
	}

	// A lesser token of the same name can't stop what it couldn't have started.
	annaAsViewer := model.Principal{Name: "anna", Actor: "token:anna#8", Role: model.Viewer}
	if _, err := o.cancel(annaAsViewer, o.verify(anna)); !errors.Is(err, model.ErrForbidden) {
		t.Errorf("got %v", err)
	}
}

func TestARoleSeesTheKindsOfTaskThatItMayRead(t *testing.T) {
	o := newOffice(t)
	reportID, ranking, verification := o.report(vera), o.rank(anna, o.run, 2), o.verify(anna)
	for _, c := range []struct {
		who  model.Principal
		q    store.TaskQuery
		want []int64
	}{
		{anna, store.TaskQuery{}, []int64{verification, ranking, reportID}},
		{victor, store.TaskQuery{}, []int64{verification, reportID}},
		{adam, store.TaskQuery{Owner: "anna"}, []int64{verification, ranking}},
		{adam, store.TaskQuery{Status: "finished"}, nil},
	} {
		if got := ids(o.list(c.who, c.q)); !slices.Equal(got, c.want) {
			t.Errorf("%s asks for %+v: got %v, want %v", c.who.Name, c.q, got, c.want)
		}
	}
	if _, err := o.cancel(victor, ranking); !errors.Is(err, model.ErrNotFound) {
		t.Errorf("a viewer cancels a ranking: got %v", err)
	}
}
