package audit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
)

func closing(reason string) audit.CloseRequest {
	return audit.CloseRequest{Week: fixture.Week(after), Reason: reason}
}

func wantConflict(t *testing.T, err error, says string) {
	t.Helper()
	if !errors.Is(err, model.ErrConflict) || !strings.Contains(err.Error(), says) {
		t.Errorf("got %v, want a conflict that says %q", err, says)
	}
}

func TestAClosedWeekChangesOnlyByRestatement(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	birchAt := func(knownAt time.Time) string {
		t.Helper()
		query := store.HistoryQuery{Subject: store.Subject{Customer: "Birch"}, KnownAt: knownAt}
		var weeks []string
		for _, week := range fixture.Must(w.Store.History(ctx, query, store.Paging{}))(t).Items {
			weeks = append(weeks, fmt.Sprintf("%s closed=%v", week.Amount, week.Closed))
		}
		return strings.Join(weeks, ", ")
	}
	state := func() runs.State {
		return fixture.Must(runs.Weeks(ctx, w.Store.Reader, store.Paging{}))(t).Items[0].State
	}

	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper)
	_, err := w.Uses().Auditor.Close(ctx, closing(""))
	wantConflict(t, err, "has no run")
	first := w.Run(after)
	_, err = w.Uses().Auditor.Restate(ctx, closing("too soon"))
	wantConflict(t, err, "isn't closed")
	closed := fixture.Must(w.Uses().Auditor.Close(ctx, closing("")))(t)
	if again := fixture.Must(w.Uses().Auditor.Close(ctx, closing("")))(t); again.ID != closed.ID || state() != runs.Closed {
		t.Errorf("closing twice gave %+v and %+v, in state %s", closed, again, state())
	}

	corrected := w.Import(strings.Replace(fixture.Paper, "105,0", "110,0", 1))
	saysClosed := func(p model.Problem) bool { return strings.Contains(p.Message, "is closed") }
	if !slices.ContainsFunc(corrected.Notices, saysClosed) || state() != runs.Outdated {
		t.Errorf("the change isn't flagged: %+v, in state %s", corrected.Notices, state())
	}
	if started := fixture.Must(w.Uses().Runner.StartChanged(ctx, model.Overrides{}))(t); len(started) != 0 {
		t.Errorf("the schedule started %+v", started)
	}
	_, err = w.Uses().Auditor.Restate(ctx, closing("not run yet"))
	wantConflict(t, err, "no run of its latest routes")
	second := w.Run(after)
	_, err = w.Uses().Auditor.Close(ctx, closing(""))
	wantConflict(t, err, "fairmile restate")
	if _, err := w.Uses().Auditor.Restate(ctx, closing(" ")); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("without a reason: got %v", err)
	}
	if got := birchAt(time.Time{}); got != "110.00 closed=true" {
		t.Errorf("a new run replaced the closed one: %s", got)
	}

	restated := fixture.Must(w.Uses().Auditor.Restate(ctx, closing("Birch's address was wrong")))(t)
	if restated.Run != second.ID || restated.Amount != "220.00" || state() != runs.Closed {
		t.Errorf("got %+v, in state %s", restated, state())
	}
	if *restated.ReplacesRun != first.ID || *restated.ReplacesAmount != "210.00" {
		t.Errorf("it replaces run %d, of %s", *restated.ReplacesRun, *restated.ReplacesAmount)
	}
	if moved := restated.Differences; len(moved) != 1 || moved[0].ID != "Birch" || moved[0].Change != "10.00" {
		t.Errorf("the differences are %+v", moved)
	}
	for knownAt, want := range map[time.Time]string{
		first.CreatedAt:    "",
		*first.EndedAt:     "110.00 closed=false",
		*second.EndedAt:    "110.00 closed=true",
		restated.CreatedAt: "120.00 closed=true",
	} {
		if got := birchAt(knownAt); got != want {
			t.Errorf("as known at %s: got %q, want %q", knownAt, got, want)
		}
	}
	if old := w.Allocations(first, ""); old[1].Amount != "110.00" {
		t.Errorf("the first run isn't readable as it was: %+v", old)
	}
}

func TestAnIncompleteRunCannotBeClosed(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper + fixture.RandomRoute("2026-12-14", "Long", 26, 1))
	w.Settings.Method = alloc.Exact
	w.Run(after)
	_, err := w.Uses().Auditor.Close(t.Context(), closing(""))
	wantConflict(t, err, "incomplete")
}
