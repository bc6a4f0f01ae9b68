package store_test

import (
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/sync/errgroup"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/pgtest"
)

func TestProcessesThatStartTogetherMigrateOnce(t *testing.T) {
	url := pgtest.URL(t)
	migrations := make([]store.Migration, 3)
	var group errgroup.Group
	for i := range migrations {
		s := fixture.Must(store.Open(t.Context(), url))(t)
		defer s.Close()
		group.Go(func() (err error) {
			migrations[i], err = s.Migrate(t.Context())
			return err
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	alone := fixture.Must(store.Open(t.Context(), pgtest.URL(t)))(t)
	defer alone.Close()
	want := fixture.Must(alone.Migrate(t.Context()))(t).Applied
	if applied := migrations[0].Applied + migrations[1].Applied + migrations[2].Applied; applied != want || want == 0 {
		t.Errorf("each migration should be applied once: %+v", migrations)
	}
}

func TestANewerSchemaIsRefused(t *testing.T) {
	w := fixture.New(t)
	w.Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)`)
	if _, err := w.DB.Migrate(t.Context()); err == nil || !strings.Contains(err.Error(), "upgrade fairmile") {
		t.Errorf("got %v", err)
	}
}

func TestABadURLKeepsItsPassword(t *testing.T) {
	_, err := store.Open(t.Context(), "postgres://me:hunter2@%zz/db")
	if err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}

// pages walks a list a few items at a time, and checks that it gets what one page does.
func pages[T any](t *testing.T, name string, atLeast int, list func(store.Paging) (store.Page[T], error)) {
	t.Helper()
	whole := fixture.Must(list(store.Paging{}))(t).Items
	var walked []T
	for paging := (store.Paging{Limit: 2}); ; {
		page := fixture.Must(list(paging))(t)
		walked = append(walked, page.Items...)
		paging.Cursor = page.Next
		if page.Next == "" || len(walked) > len(whole) {
			break
		}
	}
	diff := cmp.Diff(whole, walked, cmpopts.EquateComparable(model.Date{}, model.Week{}), cmpopts.IgnoreUnexported(store.HistoryWeek{}))
	if diff != "" || len(whole) < atLeast {
		t.Errorf("%s: %d items, and paged (-whole +walked):\n%s", name, len(whole), diff)
	}
	if _, err := list(store.Paging{Cursor: "not a cursor"}); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("%s with a bad cursor: got %v", name, err)
	}
}

func TestPagingVisitsEveryItemOnce(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	var run store.Run
	for _, monday := range []string{"2026-11-30", "2026-12-07", "2026-12-14"} {
		w.SetRates(monday, "1")
		for i, route := range []string{"b", "A", "é"} {
			w.Import(fixture.Header + fixture.RandomRoute(monday, route, 3, uint64(i)))
		}
		run = w.Run(fixture.Must(model.ParseDate(monday))(t).Week().String())
	}
	s := w.Store
	pages(t, "customers", 3, func(p store.Paging) (store.Page[store.Customer], error) { return s.Customers(ctx, p) })
	pages(t, "locations", 10, func(p store.Paging) (store.Page[store.ListedLocation], error) { return s.Locations(ctx, "", p) })
	pages(t, "rate cards", 3, func(p store.Paging) (store.Page[store.RateCard], error) { return s.RateCards(ctx, false, p) })
	pages(t, "imports", 9, func(p store.Paging) (store.Page[store.Import], error) { return s.Imports(ctx, p) })
	pages(t, "weeks", 3, func(p store.Paging) (store.Page[store.Revision], error) { return s.LatestRevisions(ctx, p) })
	pages(t, "revisions", 3, func(p store.Paging) (store.Page[store.Revision], error) { return s.Revisions(ctx, run.Week, p) })
	pages(t, "routes", 3, func(p store.Paging) (store.Page[store.WeekRoute], error) { return s.WeekRoutes(ctx, run.Week, 0, p) })
	pages(t, "runs", 3, func(p store.Paging) (store.Page[store.Run], error) { return s.Runs(ctx, model.Week{}, p) })
	pages(t, "run routes", 3, func(p store.Paging) (store.Page[store.RunRoute], error) { return s.RunRoutes(ctx, run.ID, "", p) })
	pages(t, "allocations", 9, func(p store.Paging) (store.Page[store.Allocation], error) {
		return s.Allocations(ctx, run.ID, store.AllocationFilter{}, p)
	})
	pages(t, "history", 3, func(p store.Paging) (store.Page[store.HistoryWeek], error) {
		return s.History(ctx, store.HistoryQuery{Subject: store.Subject{Customer: "C0"}}, p)
	})
}

// A page of history reads only so many weeks at a time, and must look further if the subject wasn't served in those.
func TestAHistoryIsPagedAcrossWeeksWithoutTheSubject(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	first := fixture.Week("2026-W10")
	for i := range 10 {
		customer := "Birch"
		if i == 0 || i >= 8 {
			customer = "Acme"
		}
		w.Compute(first.AddWeeks(i).String(), fixture.Routes{{ID: "R1", Stops: []fixture.Stop{{Location: customer, Customer: customer, X: 1}}}})
	}
	pages(t, "history", 3, func(p store.Paging) (store.Page[store.HistoryWeek], error) {
		return w.Store.History(t.Context(), store.HistoryQuery{Subject: store.Subject{Customer: "Acme"}}, p)
	})
}

func TestSettingRatesReplacesTheCardOfThatDate(t *testing.T) {
	w := fixture.New(t)
	first := w.SetRates("2026-01-01", "1.20")
	if again := w.SetRates("2026-01-01", "1.2"); again.ID != first.ID {
		t.Errorf("the same rates made card %d beside %d", again.ID, first.ID)
	}
	var racers sync.WaitGroup
	for _, rate := range []string{"1.30", "1.40", "1.50"} {
		racers.Go(func() { w.SetRates("2026-01-01", rate) })
	}
	racers.Wait()
	if inForce := fixture.Must(w.Store.CardsInForce(t.Context()))(t); len(inForce) != 1 || w.Count("rate_cards") != 4 {
		t.Errorf("in force: %+v, of %d", inForce, w.Count("rate_cards"))
	}
}

func TestTokensAreStoredOnlyAsHashes(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	token := w.Token(model.Viewer)
	secret := token.Secret
	if found, err := w.DB.TokenFor(ctx, secret); err != nil || found.ID != token.ID {
		t.Fatalf("got %+v, %v", found, err)
	}
	if leaks := w.Count("tokens t WHERE t::text LIKE '%" + secret[3:] + "%'"); leaks != 0 {
		t.Error("the secret is in the table")
	}
	fixture.Must(w.Store.RevokeToken(ctx, token.ID))(t)
	if _, err := w.DB.TokenFor(ctx, secret); !errors.Is(err, model.ErrNotFound) {
		t.Errorf("after revoking: got %v", err)
	}
}

func TestEvictionKeepsWhatWasUsedLast(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	for i := range byte(4) {
		if err := w.Store.PutCached(ctx, model.Digest{i}, nil, make([]byte, 1000)); err != nil {
			t.Fatal(err)
		}
	}
	w.Exec(`UPDATE coalition_cache SET used_at = used_at - interval '7 days'`)
	fixture.Must(w.Store.Cached(ctx, model.Digest{0}))(t)
	if evicted := fixture.Must(w.Store.EvictCache(ctx, 2500))(t); evicted != 2 {
		t.Errorf("evicted %d entries, want 2", evicted)
	}
	for i, want := range []bool{true, false, false, true} {
		if kept := fixture.Must(w.Store.Cached(ctx, model.Digest{byte(i)}))(t) != nil; kept != want {
			t.Errorf("entry %d kept: %v", i, kept)
		}
	}
}

// Asked for by its basis, a history is summed from the stops. Otherwise it is read from the stored totals.
func TestStoredTotalsAreTheSumsOfTheStops(t *testing.T) {
	w := fixture.New(t)
	w.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
	w.Import(fixture.Paper + fixture.RandomRoute("2026-12-15", "A", 9, 1) + fixture.RandomRoute("2026-12-16", "Fails", 26, 2) +
		"2026-12-17,B,depot,DC,,0,0,,\n2026-12-17,B,stop,S9,Birch,1,1,,\n" + fixture.RandomRoute("2026-12-22", "C", 9, 3))
	w.Settings.Method = alloc.Exact
	run := w.Run("2026-W51")
	w.Run("2026-W52")

	for customer, margin := range map[string]bool{"Acme": true, "Birch": false, "C1": false} {
		history := func(basis model.Basis) []store.HistoryWeek {
			query := store.HistoryQuery{Subject: store.Subject{Customer: customer}, Basis: basis}
			return fixture.Must(w.Store.History(t.Context(), query, store.Paging{}))(t).Items
		}
		stored := history("")
		cents := int64(0)
		if summed := history(model.Shapley); !reflect.DeepEqual(stored, summed) {
			t.Errorf("%s has stored %+v, and summed %+v", customer, stored, summed)
		}
		for _, a := range w.Allocations(run, "") {
			if a.Customer == customer {
				cents += fixture.Cents(a.Amount)
			}
		}
		if first := stored[0]; fixture.Cents(first.Amount) != cents || (first.Margin != nil) != margin {
			t.Errorf("%s's stops cost %d cents, and its history says %+v", customer, cents, first)
		}
	}
}
