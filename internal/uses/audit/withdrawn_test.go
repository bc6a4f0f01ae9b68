package audit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
)

func undoing(reason string) importing.UndoRequest {
	return importing.UndoRequest{Week: fixture.Week(after), Reason: reason}
}

// closedWorld has the paper's example, closed with run 1.
func closedWorld(t *testing.T) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper)
	w.Run(after)
	fixture.Must(w.Uses().Auditor.Close(t.Context(), closing("")))(t)
	return w
}

func wantBirch(t *testing.T, w *fixture.World, knownAt time.Time, want string) {
	t.Helper()
	query := store.HistoryQuery{Subject: store.Subject{Customer: "Birch"}, KnownAt: knownAt}
	var got string
	for _, week := range fixture.Must(w.Store.History(t.Context(), query, store.Paging{}))(t).Items {
		got += fmt.Sprintf("%s closed=%v", week.Amount, week.Closed)
	}
	if got != want {
		t.Errorf("as known at %s: got %q, want %q", knownAt, got, want)
	}
}

func TestAClosedWeekKeepsItsFiguresUntilItIsRestatedAsWithdrawn(t *testing.T) {
	w := closedWorld(t)
	ctx := t.Context()
	auditor := w.Uses().Auditor
	var now time.Time

	undone := fixture.Must(w.Importer.Withdraw(ctx, undoing("the wrong year"), importing.Selection{}))(t)
	wantBirch(t, w, now, "110.00 closed=true")
	outdated := fixture.Must(runs.OutdatedWeeks(ctx, w.Store.Reader))(t)
	if undone.Next != importing.Restate || len(outdated) != 1 || outdated[0].Next != runs.Restate {
		t.Errorf("the next step is %s, and the outdated weeks are %+v", undone.Next, outdated)
	}
	_, _, err := w.Uses().Runner.Start(ctx, runs.Request{Week: undone.Week})
	if !errors.Is(err, model.ErrWithdrawn) || !strings.Contains(err.Error(), "fairmile restate") {
		t.Errorf("computing it: got %v", err)
	}

	restated := fixture.Must(auditor.Restate(ctx, closing("it never happened")))(t)
	if restated.Run != 0 || restated.Amount != "0.00" || *restated.ReplacesAmount != "210.00" {
		t.Errorf("got %+v", restated.Closing)
	}
	if lost := restated.Differences; len(lost) != 2 || lost[0].Change != "-110.00" || lost[1].Change != "-100.00" {
		t.Errorf("the differences are %+v", lost)
	}
	wantBirch(t, w, now, "")
	wantBirch(t, w, undone.CreatedAt, "110.00 closed=true")
	if weeks := fixture.Must(runs.Weeks(ctx, w.Store.Reader, store.Paging{}))(t).Items; len(weeks) != 0 {
		t.Errorf("the weeks are %+v", weeks)
	}
	_, err = auditor.Restate(ctx, closing("again"))
	wantConflict(t, err, "nothing to restate")
	if _, err := auditor.Close(ctx, audit.CloseRequest{Week: undone.Week, Run: 1}); !errors.Is(err, model.ErrWithdrawn) {
		t.Errorf("closing it with its old run: got %v", err)
	}

	// It comes back open, and can be closed anew.
	w.Import(fixture.Paper)
	wantBirch(t, w, now, "110.00 closed=false")
	fixture.Must(auditor.Close(ctx, closing("")))(t)
	wantBirch(t, w, now, "110.00 closed=true")
	wantBirch(t, w, restated.CreatedAt, "")

	fixture.Must(w.Importer.Withdraw(ctx, undoing("once more"), importing.Selection{}))(t)
	fixture.Must(auditor.RestateOutdated(ctx, "with all the others"))(t)
	wantBirch(t, w, now, "")
	if v := verify(t, w, audit.VerifyRequest{}); !v.Intact {
		t.Errorf("got %q", v.Findings)
	}
}

func TestAClosedWeekThatGetsItsRoutesBackNeedsNoRestatement(t *testing.T) {
	w := closedWorld(t)
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-15", "R2", 2, 1))
	monday := importing.Selection{Date: fixture.Week(after).Monday()}
	if undone := fixture.Must(w.Importer.Withdraw(t.Context(), undoing("a slip"), monday))(t); undone.Next != importing.ComputeAndRestate {
		t.Errorf("after a withdrawal, the next step is %s", undone.Next)
	}
	if undone := fixture.Must(w.Importer.Revert(t.Context(), undoing("two slips"), 1))(t); undone.Next != importing.NothingToDo {
		t.Errorf("after going back, the next step is %s", undone.Next)
	}
	wantBirch(t, w, time.Time{}, "110.00 closed=true")
}

func TestAnOlderRunRestatesAWeekOnlyIfItIsNamed(t *testing.T) {
	w := closedWorld(t)
	ctx := t.Context()
	auditor := w.Uses().Auditor
	w.SetRates("2026-01-01", "2")
	older := w.Run(after)
	w.SetRates("2026-01-01", "3")
	w.Run(after)
	fixture.Must(auditor.Restate(ctx, closing("the rate is 3")))(t)

	req := closing("from a page that was left open")
	req.Offered = older.ID
	_, err := auditor.Restate(ctx, req)
	wantConflict(t, err, "run 2 is older than run 3, which is now of record; if you mean it, name it with --run 2")
	wantBirch(t, w, time.Time{}, "330.00 closed=true")

	fixture.Must(auditor.Restate(ctx, audit.CloseRequest{Week: req.Week, Run: older.ID, Reason: "the rate is 2"}))(t)
	wantBirch(t, w, time.Time{}, "220.00 closed=true")
}

// undoneWorld has revisions 1 and 2 from imports, 3 without route R2, 4 as 2 was, and 5 without any route.
// It was closed with run 1, and then restated as withdrawn.
func undoneWorld(t *testing.T) *fixture.World {
	t.Helper()
	w := closedWorld(t)
	ctx := t.Context()
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-15", "R2", 2, 1))
	fixture.Must(w.Importer.Withdraw(ctx, undoing("one"), importing.Selection{Route: "R2"}))(t)
	fixture.Must(w.Importer.Revert(ctx, undoing("two"), 2))(t)
	fixture.Must(w.Importer.Withdraw(ctx, undoing("three"), importing.Selection{}))(t)
	fixture.Must(w.Uses().Auditor.Restate(ctx, closing("four")))(t)
	return w
}

func TestVerifyCoversUndoings(t *testing.T) {
	w := undoneWorld(t)
	altered := []tampering{
		{`UPDATE undoings SET reason = 'other' WHERE id = 1`, "routes.withdrawn 1 was changed"},
		{`UPDATE undoings SET created_at = '2020-01-01' WHERE id = 3`, "routes.withdrawn 3 was changed"},
		{`UPDATE undoings SET created_by = 'another' WHERE id = 2`, "week.reverted 2 was changed"},
		{`UPDATE undoings SET route = 'R9' WHERE id = 1`, "revision 3 doesn't have the routes that its withdrawal leaves"},
		{`UPDATE undoings SET back_to = 1 WHERE id = 2`, "revision 4 says that it went back to revision 1"},
		{`DELETE FROM undoings WHERE id = 3`, "revision 5 comes from no import and no undoing"},
		{`DELETE FROM revisions WHERE number = 5`, "routes.withdrawn 3 was changed"},
		{`UPDATE revisions SET routes = 2 WHERE number = 5`, "routes.withdrawn 3 was changed"},
		{`INSERT INTO revision_routes VALUES (5, 1, '', 0)`, "revision 5: routes were added"},
		{`UPDATE closings SET reason = 'other' WHERE id = 2`, "week.restated_empty 2 was changed"},
		{`DELETE FROM closings WHERE id = 2`, "week.restated_empty 2 was removed"},
	}
	for _, c := range altered {
		if _, err := w.DB.Pool().Exec(t.Context(), c.sql); err == nil || !strings.Contains(err.Error(), "would alter the record") {
			t.Errorf("%s: got %v", c.sql, err)
		}
	}

	const forgeRevision = `INSERT INTO revisions (week, number, import_id, undoing_id, digest, routes, stops)
		SELECT week, 6, %s, digest, 0, 0 FROM revisions WHERE number = 5`
	forged := []tampering{
		{fmt.Sprintf(forgeRevision, "99, NULL"), "revision 6 comes from no import and no undoing"},
		{`INSERT INTO undoings (reason, created_by) VALUES ('x', 'forger'); ` + fmt.Sprintf(forgeRevision, "NULL, 4"), "routes.withdrawn 4 has no event"},
	}
	restore := snapshot(t, w, []string{"undoings", "revisions", "revision_routes", "closings"})
	for _, c := range slices.Concat(altered, forged) {
		w.Tamper(c.sql)
		findings := verify(t, w, audit.VerifyRequest{DigestsOnly: true}).Findings
		if !strings.Contains(strings.Join(findings, "\n"), c.says) {
			t.Errorf("%s:\nwant %q, got %q", c.sql, c.says, findings)
		}
		restore()
	}
	if v := verify(t, w, audit.VerifyRequest{Week: fixture.Week(after)}); !v.Intact || len(v.Runs) != 1 {
		t.Errorf("once restored: %+v", v)
	}
}
