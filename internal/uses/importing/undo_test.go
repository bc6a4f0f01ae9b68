package importing_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
)

// threeRoutes cost 200, 20 and 60 at 1.00 a km. The id R1 is used on both days.
const threeRoutes = `date,route,type,location,customer,x,y
2026-12-14,R1,depot,DC,,0,0
2026-12-14,R1,stop,S1,Acme,100,0
2026-12-15,R1,depot,DC,,0,0
2026-12-15,R1,stop,S2,Acme,10,0
2026-12-15,R2,depot,DC,,0,0
2026-12-15,R2,stop,S3,Birch,0,30
`

func because(week, reason string) importing.UndoRequest {
	return importing.UndoRequest{Week: fixture.Week(week), Reason: reason}
}

// selection picks a date and a route, each of which may be empty.
func selection(date, route string) importing.Selection {
	day, _ := model.ParseDate(date)
	return importing.Selection{Date: day, Route: route}
}

func withdraw(t *testing.T, w *fixture.World, week, date, route string) importing.Undone {
	t.Helper()
	return fixture.Must(w.Importer.Withdraw(t.Context(), because(week, "a slip"), selection(date, route)))(t)
}

func revert(t *testing.T, w *fixture.World, week string, to int) importing.Undone {
	t.Helper()
	return fixture.Must(w.Importer.Revert(t.Context(), because(week, "it was right"), to))(t)
}

// wantAcme checks Acme's history as known at a moment, or now if that is zero.
func wantAcme(t *testing.T, w *fixture.World, knownAt time.Time, want string) {
	t.Helper()
	query := store.HistoryQuery{Subject: store.Subject{Customer: "Acme"}, KnownAt: knownAt}
	var weeks []string
	for _, week := range fixture.Must(w.Store.History(t.Context(), query, store.Paging{}))(t).Items {
		weeks = append(weeks, fmt.Sprint(week.Week, " ", week.Amount))
	}
	if got := strings.Join(weeks, ", "); got != want {
		t.Errorf("as known at %s, Acme's history is %q, want %q", knownAt, got, want)
	}
}

func wantWeeks(t *testing.T, w *fixture.World, want string) {
	t.Helper()
	var weeks []string
	for _, week := range fixture.Must(runs.Weeks(t.Context(), w.Store.Reader, store.Paging{}))(t).Items {
		weeks = append(weeks, fmt.Sprint(week.Week, " ", week.State))
	}
	if got := strings.Join(weeks, ", "); got != want {
		t.Errorf("the weeks are %q, want %q", got, want)
	}
}

// asOfNow asks for everything that is known.
var asOfNow time.Time

func computedWorld(t *testing.T) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(threeRoutes)
	w.Run("2026-W51")
	return w
}

func TestAWithdrawnWeekIsGoneAtOnceAndStillKnownBefore(t *testing.T) {
	w := computedWorld(t)
	ctx := t.Context()
	wrongYear := strings.ReplaceAll(threeRoutes, "2026-", "2027-")
	w.Import(wrongYear)
	run := w.Run("2027-W50")

	undone := withdraw(t, w, "2027-W50", "", "")
	if undone.Number != 2 || undone.Removed != 3 || undone.Next != importing.Gone || undone.Reason != "a slip" {
		t.Errorf("got %+v", undone)
	}
	wantWeeks(t, w, "2026-W51 current")
	wantAcme(t, w, asOfNow, "2026-W51 220.00")
	wantAcme(t, w, *run.EndedAt, "2026-W51 220.00, 2027-W50 220.00")
	if listed := fixture.Must(w.Store.Runs(ctx, model.Week{}, store.Paging{}))(t).Items; len(listed) != 1 {
		t.Errorf("the runs are %+v", listed)
	}
	if _, err := w.Store.FinishedRun(ctx, store.RunQuery{Week: run.Week}); !errors.Is(err, model.ErrWithdrawn) {
		t.Errorf("asking for its figures: got %v", err)
	}
	if _, _, err := w.Uses().Runner.Start(ctx, runs.Request{Week: run.Week}); !errors.Is(err, model.ErrWithdrawn) {
		t.Errorf("computing it: got %v", err)
	}
	if started := fixture.Must(w.Uses().Runner.StartChanged(ctx, model.Overrides{}))(t); len(started) != 0 {
		t.Errorf("the schedule started %+v", started)
	}
	if outdated := fixture.Must(runs.OutdatedWeeks(ctx, w.Store.Reader))(t); len(outdated) != 0 {
		t.Errorf("it counts as outdated: %+v", outdated)
	}
	mustVerify(t, w)

	// The same file brings the same figures back, without a run.
	w.Import(wrongYear)
	wantWeeks(t, w, "2026-W51 current, 2027-W50 current")
	wantAcme(t, w, asOfNow, "2026-W51 220.00, 2027-W50 220.00")
	wantAcme(t, w, undone.CreatedAt, "2026-W51 220.00")
	if left := fixture.Must(w.Store.WithdrawnWeeks(ctx, store.Paging{}))(t).Items; len(left) != 0 {
		t.Errorf("still withdrawn: %+v", left)
	}
	mustVerify(t, w)
}

// A year later, the real week arrives. It must not show the mistaken one's figures while it waits for its run.
func TestOtherRoutesDoNotBringWithdrawnFiguresBack(t *testing.T) {
	w := computedWorld(t)
	withdraw(t, w, "2026-W51", "", "")
	w.Import(fixture.Paper)
	wantAcme(t, w, asOfNow, "")
	if week := fixture.Must(runs.Weeks(t.Context(), w.Store.Reader, store.Paging{}))(t).Items[0]; week.Run != 0 || week.Amount != "" {
		t.Errorf("got %+v", week)
	}
	w.Run("2026-W51")
	wantAcme(t, w, asOfNow, "2026-W51 100.00")

	// Of two withdrawn runs, the one of the routes that return is shown, though it is the older.
	withdraw(t, w, "2026-W51", "", "")
	if undone := revert(t, w, "2026-W51", 1); undone.Next != importing.NothingToDo {
		t.Errorf("the next step is %s", undone.Next)
	}
	wantAcme(t, w, asOfNow, "2026-W51 220.00")
	mustVerify(t, w)
}

func TestWithdrawingRouteByRouteEndsWithTheWeek(t *testing.T) {
	w := computedWorld(t)
	defer w.StartWorker(jobs.WorkerConfig{})()
	costAfter := func(undone importing.Undone) model.Amount {
		t.Helper()
		wantWeeks(t, w, "2026-W51 changed")
		id := fixture.Must(w.Importer.ComputeAfter(t.Context(), undone))(t)
		return w.Wait(store.Run{RunHead: store.RunHead{ID: id}}, false).Amount
	}

	byID := withdraw(t, w, "2026-W51", "", "R2")
	if got := costAfter(byID); got != "220.00" || byID.Summary != "Withdrew route R2 of 2026-12-15" {
		t.Errorf("%q leaves %s", byID.Summary, got)
	}
	if got := costAfter(withdraw(t, w, "2026-W51", "2026-12-14", "")); got != "20.00" {
		t.Errorf("without Monday: %s", got)
	}
	if last := withdraw(t, w, "2026-W51", "2026-12-15", "R1"); last.Next != importing.Gone {
		t.Errorf("after the last route: %+v", last)
	}
	wantWeeks(t, w, "")
	wantAcme(t, w, asOfNow, "")

	w.Import(strings.Replace(threeRoutes, "10,0", "11,0", 1))
	revert(t, w, "2026-W51", 2)
	wantAcme(t, w, asOfNow, "2026-W51 220.00")

	var story []string
	for _, r := range fixture.Must(importing.Revisions(t.Context(), w.Store.Reader, byID.Week, store.Paging{}))(t).Items {
		story = append(story, fmt.Sprintf("%s: +%d ~%d -%d", r.Summary, r.Added, r.Replaced, r.Removed))
	}
	want := []string{
		"Imported stops.csv: +3 ~0 -0",
		"Withdrew route R2 of 2026-12-15: +0 ~0 -1",
		"Withdrew the routes of 2026-12-14: +0 ~0 -1",
		"Withdrew route R1 of 2026-12-15: +0 ~0 -1",
		"Imported stops.csv: +3 ~0 -0",
		"Went back to revision 2: +0 ~1 -1",
	}
	if !slices.Equal(story, want) {
		t.Errorf("the revisions are %q", story)
	}
	mustVerify(t, w)
}

func TestARunInProgressEndsWithTheRoutesThatItComputes(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(threeRoutes)
	ofFirst := w.Start("2026-W51")
	w.Import(strings.Replace(threeRoutes, "10,0", "11,0", 1))
	ofSecond := w.Start("2026-W51")

	if undone := revert(t, w, "2026-W51", 1); !slices.Equal(undone.CancelledRuns, []int64{ofSecond.ID}) {
		t.Errorf("going back cancelled %v", undone.CancelledRuns)
	}
	wantWeeks(t, w, "2026-W51 running")
	if undone := withdraw(t, w, "2026-W51", "", "R2"); !slices.Equal(undone.CancelledRuns, []int64{ofFirst.ID}) {
		t.Errorf("withdrawing cancelled %v", undone.CancelledRuns)
	}
	if run := w.Run("2026-W51"); run.Amount != "220.00" || w.Count("runs WHERE status = 'cancelled'") != 2 {
		t.Errorf("got %+v", run)
	}
	mustVerify(t, w)
}

func TestAWrongUndoingSaysWhyAndStoresNothing(t *testing.T) {
	w := fixture.New(t)
	w.Import(threeRoutes)
	w.Import(strings.ReplaceAll(threeRoutes, "2026-", "2027-"))
	withdraw(t, w, "2027-W50", "", "")
	events := w.Count("events")

	valid := because("2026-W51", "a slip")
	stale := valid
	stale.Seen = 7
	withdrawing := func(req importing.UndoRequest, date, route string) error {
		_, err := w.Importer.Withdraw(t.Context(), req, selection(date, route))
		return err
	}
	reverting := func(to int) error {
		_, err := w.Importer.Revert(t.Context(), valid, to)
		return err
	}
	_, emptyRoute := importing.Select(nil, new(""))
	_, asViewer := w.For(model.Principal{Name: "v", Role: model.Viewer}).Importer.Withdraw(t.Context(), valid, importing.Selection{})

	for _, c := range []struct {
		err, kind error
		says      string
	}{
		{withdrawing(because("2026-W51", " "), "", ""), model.ErrInvalid, "give a reason"},
		{withdrawing(because("2026-W51", strings.Repeat("é", 2001)), "", ""), model.ErrInvalid, "2001 characters"},
		{withdrawing(because("2026-W51", "a\x00"), "", ""), model.ErrInvalid, "NUL"},
		{withdrawing(because("2026-W40", "x"), "", ""), model.ErrNotFound, "never imported"},
		{withdrawing(because("2027-W50", "x"), "", ""), model.ErrConflict, "withdrawn already"},
		{withdrawing(valid, "2026-12-21", ""), model.ErrInvalid, "is in 2026-W52"},
		{withdrawing(valid, "2026-12-16", ""), model.ErrNotFound, "only on 2026-12-14, 2026-12-15"},
		{withdrawing(valid, "2026-12-14", "R2"), model.ErrNotFound, "only on 2026-12-15"},
		{withdrawing(valid, "", "r2"), model.ErrNotFound, `ids such as "R1"`},
		{withdrawing(valid, "", "R1"), model.ErrInvalid, "each of 2026-12-14, 2026-12-15; say which with --date"},
		{withdrawing(stale, "", ""), model.ErrConflict, "now at revision 1"},
		{reverting(0), model.ErrInvalid, "which revision"},
		{reverting(1), model.ErrConflict, "already stands as it did"},
		{reverting(2), model.ErrNotFound, "has no revision 2"},
		{emptyRoute, model.ErrInvalid, "the route is empty"},
		{asViewer, model.ErrForbidden, "analyst"},
	} {
		if !errors.Is(c.err, c.kind) || !strings.Contains(c.err.Error(), c.says) {
			t.Errorf("got %v, want %v that says %q", c.err, c.kind, c.says)
		}
	}
	if w.Count("events") != events || w.Count("undoings") != 1 {
		t.Error("something was stored")
	}
}

// Each builds on the one before, in whichever order they come, so none brings back what another withdrew.
func TestWithdrawalsAndImportsTakeTurns(t *testing.T) {
	w := fixture.New(t)
	w.Import(threeRoutes)
	release := w.Hold(`SELECT pg_advisory_xact_lock(hashtextextended('fairmile imports', 0))`)
	var all errgroup.Group
	for _, what := range []importing.Selection{selection("2026-12-14", "R1"), selection("", "R2")} {
		all.Go(func() error {
			_, err := w.Importer.Withdraw(t.Context(), because("2026-W51", "a slip"), what)
			return err
		})
	}
	all.Go(func() error {
		added := fixture.Stops(fixture.Header + fixture.RandomRoute("2026-12-16", "R3", 2, 1))
		_, err := w.Importer.Routes(t.Context(), added, importing.RouteOptions{})
		return err
	})
	fixture.Eventually(t, "all three wait", func() bool { return w.Count(waitingInTurn) == 3 })
	release()
	fixture.Must(0, all.Wait())(t)

	if left := routesOf(t, w, "2026-W51", 4); len(left) != 2 || left[0].Stops[0].Location != "S2" || left[1].Route != "R3" {
		t.Errorf("got %+v", left)
	}
	mustVerify(t, w)
}
