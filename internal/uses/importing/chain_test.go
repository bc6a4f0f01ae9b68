package importing_test

import (
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
)

// These select the connections that wait for a table, and those that wait for one of Fairmile's own locks.
const (
	waitingForATable = "pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'"
	waitingInTurn    = "pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'"
)

func eventKinds(t *testing.T, w *fixture.World) []string {
	t.Helper()
	var kinds []string
	for _, event := range fixture.Must(w.Store.Events(t.Context(), "", store.Paging{}))(t).Items {
		kinds = append(kinds, event.Kind)
	}
	return kinds
}

func mustVerify(t *testing.T, w *fixture.World) {
	t.Helper()
	verification := fixture.Must(w.Uses().Auditor.Verify(t.Context(), audit.VerifyRequest{}, func(int, int) {}))(t)
	if !verification.Intact {
		t.Errorf("the record doesn't verify: %v", verification.Findings)
	}
}

// impatient joins a world with connections that give up on a lock, so that a test fails where it would hang.
func impatient(t *testing.T, w *fixture.World) *fixture.World {
	t.Helper()
	w.Exec(`DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET lock_timeout = ''20s''', current_database()); END $$`)
	return fixture.Join(t, w.URL)
}

// The import brings a matrix, so it has recorded an event long before it is held.
func TestRatesAndClosingsGoThroughWhileAnImportIsHeld(t *testing.T) {
	for name, c := range map[string]struct {
		dryRun bool
		want   []string
	}{
		"an import": {false, []string{"week.closed", "rates.set", "matrix.added", "import"}},
		"a preview": {true, []string{"week.closed", "rates.set"}},
	} {
		t.Run(name, func(t *testing.T) {
			w := fixture.New(t)
			w.SetRates("2026-01-01", "1")
			w.Import(fixture.Paper)
			w.Run("2026-W51")
			before := len(eventKinds(t, w))

			release := w.Hold(`LOCK revision_routes IN SHARE MODE`)
			var report importing.Report
			var held errgroup.Group
			held.Go(func() (err error) {
				opts := importing.RouteOptions{Options: importing.Options{DryRun: c.dryRun}}
				report, err = w.Importer.Routes(t.Context(), withMatrix(fixture.Paper, matrix), opts)
				return err
			})
			fixture.Eventually(t, "the import is held", func() bool { return w.Count(waitingForATable) == 1 })

			admin := impatient(t, w)
			fixture.Must(admin.Uses().Auditor.Close(t.Context(), audit.CloseRequest{Week: fixture.Week("2026-W51")}))(t)
			admin.SetRates("2026-06-01", "2")
			if w.Count(waitingForATable) != 1 {
				t.Fatal("the import wasn't held all along")
			}

			release()
			fixture.Must(0, held.Wait())(t)
			if got := eventKinds(t, w)[before:]; !slices.Equal(got, c.want) {
				t.Errorf("the chain goes on with %v, want %v", got, c.want)
			}
			if !report.Weeks[0].Closed || !noticed(report, "2026-W51 is closed") {
				t.Errorf("the import doesn't say that the week was closed meanwhile: %+v", report)
			}
			mustVerify(t, w)
		})
	}
}

func TestAPreviewNeverWaitsForTheChain(t *testing.T) {
	w := fixture.New(t)
	w.Hold(`SELECT pg_advisory_xact_lock(hashtextextended('fairmile events', 0))`)

	importer := impatient(t, w).Importer
	dryRun := importing.RouteOptions{Options: importing.Options{DryRun: true}}
	fixture.Must(importer.Routes(t.Context(), withMatrix(fixture.Paper, matrix), dryRun))(t)

	// The real thing does wait, which shows that the lock held above is the chain's.
	go func() { _, _ = w.Importer.Routes(t.Context(), fixture.Stops(fixture.Paper), importing.RouteOptions{}) }()
	fixture.Eventually(t, "the import waits for the chain", func() bool { return w.Count(waitingInTurn) == 1 })
}

// Otherwise a week as known at that moment would have routes that nobody could see then.
func TestAnImportIsNotDatedBeforeItsTurn(t *testing.T) {
	w := fixture.New(t)
	release := w.Hold(`SELECT pg_advisory_xact_lock(hashtextextended('fairmile imports', 0))`)
	var twins errgroup.Group
	for range 2 {
		twins.Go(func() error {
			_, err := w.Importer.Routes(t.Context(), withMatrix(fixture.Paper, matrix), importing.RouteOptions{})
			return err
		})
	}
	fixture.Eventually(t, "both imports wait", func() bool { return w.Count(waitingInTurn) == 2 })
	var stillWaiting time.Time
	fixture.Must(0, w.DB.Pool().QueryRow(t.Context(), `SELECT now()`).Scan(&stillWaiting))(t)
	release()
	fixture.Must(0, twins.Wait())(t)

	if got := eventKinds(t, w); !slices.Equal(got, []string{"matrix.added", "import"}) {
		t.Errorf("two imports of one file recorded %v", got)
	}
	revision := fixture.Must(w.Store.Revision(t.Context(), fixture.Week("2026-W51"), 0))(t)
	if revision.Number != 1 || !revision.CreatedAt.After(stillWaiting) {
		t.Errorf("got %+v, and the imports still waited at %s", revision, stillWaiting)
	}
	mustVerify(t, w)
}
