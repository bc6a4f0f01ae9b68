package jobs_test

import (
	"database/sql"
	"slices"
	"testing"

	"fairmile/internal/jobs"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/pgtest"
	"fairmile/migrations"
)

func TestTasksQueuedBeforeTheyHadOwnersAreDoneOnce(t *testing.T) {
	const lastWithoutOwners = 9
	url := pgtest.URL(t)
	db := fixture.Must(sql.Open("pgx", url))(t)
	defer db.Close()
	fixture.Must(fixture.Must(migrations.NewProvider(db))(t).UpTo(t.Context(), lastWithoutOwners))(t)
	fixture.Must(db.ExecContext(t.Context(), `
		INSERT INTO tasks (kind, request, created_by, role)
		VALUES ('verification', '{}', 'token:anna#3', 'analyst'), ('verification', '{}', 'token:anna#3', 'analyst'),
			('verification', '{}', 'token:till#1#12', 'analyst');
		INSERT INTO river_job (kind, queue, max_attempts, args)
		SELECT 'task', 'tasks', 100, jsonb_build_object('name', kind, 'id', id) FROM tasks ORDER BY id`))(t)

	o := office{World: fixture.Join(t, url), t: t}
	if got := ids(o.list(adam, store.TaskQuery{Owner: "till#1"})); !slices.Equal(got, []int64{3}) {
		t.Errorf("till#1 owns %v", got)
	}
	o.verify(anna)
	o.StartWorker(jobs.WorkerConfig{Tasks: true})
	if got := o.finishAll(); !slices.Equal(got, []int64{1, 2, 3, 4}) || o.Count("river_job") != 4 {
		t.Errorf("%v finished, in %d jobs", got, o.Count("river_job"))
	}
}
