package e2e_test

import (
	"testing"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
)

func TestTheOperatorListsAndCancelsAnyonesTasks(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	w := fixture.Join(t, u.database)
	for _, role := range []model.Role{model.Analyst, model.Admin} {
		fixture.Must(jobs.Verification.Start(t.Context(), w.For(w.Token(role).Principal()).Tasks, audit.VerifyRequest{}))(t)
	}

	u.run("tasks").prints("analyst", "admin", "verification", "the whole record", "waiting")
	u.run("tasks cancel 1").prints("cancelled")
	running := decode[store.Page[store.Task]](t, u.run("tasks --status running --format json").stdout).Items
	if len(running) != 1 || running[0].Owner != "admin" {
		t.Errorf("got %+v", running)
	}
	u.refuses("tasks cancel 3", "there is no task 3")
	u.with("FAIRMILE_MAX_TASKS=0").refuses("tasks", "max_tasks is 0")
}

func TestExplainAndMoversWarnOfOutdatedRuns(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", fixture.Paper)
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1")
	u.run("import stops.csv")
	u.run("run --week 2026-W51")
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1.10")
	for _, command := range []string{"explain --customer Acme", "movers"} {
		result := u.run(command + " --from 2026-W51 --to 2026-W51 --format json")
		result.says("The figures of 2026-W51 are outdated", "fairmile run --outdated").prints(`"outdated": true`, `"outdated_runs"`)
	}
}
