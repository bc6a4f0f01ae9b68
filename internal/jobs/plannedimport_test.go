package jobs_test

import (
	"errors"
	"testing"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
)

func (o office) tryPlannedImport(capacity string) (int64, error) {
	uses := o.For(anna)
	req := fixture.Must(uses.Importer.PreparePlan(o.t.Context(), fixture.OrderList(fixture.Orders), fixture.QuickPlan(capacity)))(o.t)
	task, err := jobs.PlannedImport.Start(o.t.Context(), uses.Tasks, req)
	return task.ID, err
}

// waitAtLock waits until a statement is held up by a lock on a table.
func (o office) waitAtLock(table string) {
	o.t.Helper()
	fixture.Eventually(o.t, "the import reaches "+table, func() bool {
		return o.Count("pg_locks WHERE NOT granted AND relation = '"+table+"'::regclass"+
			" AND database = (SELECT oid FROM pg_database WHERE datname = current_database())") > 0
	})
}

func TestAPlannedImportThatDoesNotFinishLeavesNothing(t *testing.T) {
	o := office{World: fixture.New(t), t: t}
	o.Config.MaxTasks = 2
	cancelled := fixture.Must(o.tryPlannedImport("15"))(t)
	failed := fixture.Must(o.tryPlannedImport("1"))(t)
	if _, err := o.tryPlannedImport("15"); !errors.Is(err, model.ErrTooMany) {
		t.Errorf("one task too many: got %v", err)
	}

	// It is cancelled at the last moment, when its routes are written and the worker has had no time to notice.
	release := o.Hold("LOCK planned_imports")
	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	o.waitAtLock("planned_imports")
	fixture.Must(o.cancel(anna, cancelled))(t)
	release()

	if finished := o.finishAll(); len(finished) > 0 || o.task(failed).Status != "failed" {
		t.Errorf("%v finished, and the other is %+v", finished, o.task(failed))
	}
	for _, table := range []string{"routes", "imports", "locations", "events", "uploads"} {
		if rows := o.Count(table); rows > 0 {
			t.Errorf("%s has %d rows", table, rows)
		}
	}
}

func TestAPlannedImportOutlivesItsWorkerAndIsDoneOnce(t *testing.T) {
	o := office{World: fixture.New(t), t: t}
	id := fixture.Must(o.tryPlannedImport("15"))(t)
	// The audit chain is the last step before the commit.
	release := o.Hold("LOCK events IN EXCLUSIVE MODE")
	stop := o.StartWorker(jobs.WorkerConfig{Tasks: true})
	o.waitAtLock("events")
	stop()
	release()
	if !o.task(id).Running() || o.Count("imports") != 0 {
		t.Fatalf("after the worker stopped: got %+v", o.task(id))
	}

	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	o.finishAll()
	report := fixture.Must(jobs.PlannedImport.Get(t.Context(), o.For(anna).Tasks, id))(t).Result
	if report.Import == 0 || report.Weeks[0].Added != 2 || o.Count("imports WHERE created_by = 'token:anna#3'") != 1 || o.Count("uploads") != 0 {
		t.Errorf("got %+v", report.Report)
	}
}
