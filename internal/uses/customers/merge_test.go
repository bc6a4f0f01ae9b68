package customers_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/customers"
)

// withCustomers makes a world that has some customers and nothing else.
func withCustomers(t *testing.T, ids ...string) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	for _, id := range ids {
		fixture.Must(w.Importer.PutCustomer(t.Context(), id, ""))(t)
	}
	return w
}

func merger(w *fixture.World) customers.Merger { return customers.Merger{Store: w.Store} }

func merge(t *testing.T, w *fixture.World, from, into string) store.Merge {
	t.Helper()
	return fixture.Must(merger(w).Merge(t.Context(), store.MergePair{From: from, Into: into}))(t)[0].Merge
}

func unmerge(t *testing.T, w *fixture.World, from string) {
	t.Helper()
	fixture.Must(merger(w).Unmerge(t.Context(), from))(t)
}

// readAs lists the customers that some ids are read as, and checks that the store's three ways of finding them agree.
func readAs(t *testing.T, s *store.Reader, ids ...string) string {
	t.Helper()
	ofAll := fixture.Must(s.CustomerIndex(t.Context()))(t)
	var wholes []string
	for _, id := range ids {
		whole := fixture.Must(s.WholeCustomer(t.Context(), id))(t)
		ofOne := fixture.Must(s.CustomerIndexOf(t.Context(), []string{id}))(t)
		if ofAll.Label(id) != whole.Label() || ofOne.Label(id) != whole.Label() || !slices.Contains(whole.IDs(), id) {
			t.Errorf("%s is read as %+v, as %s and as %s", id, whole, ofAll.Label(id), ofOne.Label(id))
		}
		wholes = append(wholes, whole.ID)
	}
	return strings.Join(wholes, " ")
}

func TestAChainIsReadAsItsEndAndComesApartWhereItIsUnmerged(t *testing.T) {
	w := withCustomers(t, "A", "B", "C", "D")
	first := merge(t, w, "A", "B")
	second := merge(t, w, "B", "C")
	merge(t, w, "D", "A")
	if got := readAs(t, w.Store.Reader, "A", "B", "C", "D"); got != "C C C C" {
		t.Errorf("merged: %s", got)
	}
	unmerge(t, w, "B")
	if got := readAs(t, w.Store.Reader, "A", "B", "C", "D"); got != "B B C B" {
		t.Errorf("unmerged: %s", got)
	}
	for want, moment := range map[string]*store.Reader{
		"A B C D": w.Store.WithMergesAt(first.CreatedAt.Add(-1000)),
		"B B C D": w.Store.WithMergesAt(first.CreatedAt),
		"C C C D": w.Store.WithMergesAt(second.CreatedAt),
	} {
		if got := readAs(t, moment, "A", "B", "C", "D"); got != want {
			t.Errorf("as known earlier: got %s, want %s", got, want)
		}
	}
}

func TestMergesThatMakeNoSenseAreRefusedAndChangeNothing(t *testing.T) {
	w := withCustomers(t, "A", "B", "C", "D", "E")
	merge(t, w, "A", "B")
	merge(t, w, "B", "C")
	for _, c := range []struct {
		from, into string
		kind       error
		message    string
	}{
		{"A", "A", model.ErrInvalid, "into itself"},
		{"C", "A", model.ErrConflict, `"A" is part of "C" already`},
		{"B", "A", model.ErrConflict, `"A" is part of "B" already`},
		{"A", "D", model.ErrConflict, `"A" is merged into "B" already`},
		{"D", "E", model.ErrConflict, `"E" is part of "D" already`},
		{"nobody", "A", model.ErrNotFound, `no customer "nobody"`},
		{"A", "", model.ErrNotFound, `no customer ""`},
	} {
		// The first pair is sound, and must not be stored either.
		_, err := merger(w).Merge(t.Context(), store.MergePair{From: "E", Into: "D"}, store.MergePair{From: c.from, Into: c.into})
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s into %s: %v", c.from, c.into, err)
		}
	}
	_, err := merger(w).Unmerge(t.Context(), "A", "C")
	if !errors.Is(err, model.ErrConflict) || !strings.Contains(err.Error(), `"B" is merged into it`) {
		t.Errorf("unmerging the whole: %v", err)
	}
	viewer := customers.Merger{Store: w.DB.As(model.Principal{Name: "v", Role: model.Viewer})}
	if _, err := viewer.Merge(t.Context(), store.MergePair{From: "E", Into: "D"}); !errors.Is(err, model.ErrForbidden) {
		t.Errorf("a viewer merges: %v", err)
	}
	if _, err := viewer.Unmerge(t.Context(), "A"); !errors.Is(err, model.ErrForbidden) {
		t.Errorf("a viewer unmerges: %v", err)
	}
	if got := readAs(t, w.Store.Reader, "A", "D", "E"); got != "C D E" || w.Count("events") != 2 {
		t.Errorf("read as %s, with %d events", got, w.Count("events"))
	}
}

func TestMergingTwiceChangesNothing(t *testing.T) {
	w := withCustomers(t, "A", "B", "C")
	merge(t, w, "A", "B")
	merge(t, w, "B", "C")
	for _, into := range []string{"B", "C"} {
		again := fixture.Must(merger(w).Merge(t.Context(), store.MergePair{From: "A", Into: into}))(t)
		if len(again) != 1 || again[0].Changed || again[0].Customer != "C" || w.Count("events") != 2 {
			t.Errorf("into %s: %+v", into, again)
		}
	}
}

func TestMergesAtOnceMakeNoLoop(t *testing.T) {
	const ring = 6
	var ids []string
	for i := range ring {
		ids = append(ids, fmt.Sprint("C", i))
	}
	w := withCustomers(t, ids...)
	errs := make([]error, ring)
	var group sync.WaitGroup
	for i := range ring {
		group.Go(func() {
			_, errs[i] = merger(w).Merge(t.Context(), store.MergePair{From: ids[i], Into: ids[(i+1)%ring]})
		})
	}
	group.Wait()
	refusals := slices.DeleteFunc(errs, func(err error) bool { return err == nil })
	wholes := slices.Compact(strings.Fields(readAs(t, w.Store.Reader, ids...)))
	if len(refusals) != 1 || !errors.Is(refusals[0], model.ErrConflict) || len(wholes) != 1 {
		t.Errorf("refused %v, and read as %v", refusals, wholes)
	}
}

func TestANameStandsForTheOneCustomerThatHasIt(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	for id, name := range map[string]string{"C1": "Acme", "C2": "Acme", "C3": "Birch", "Cedar": "", "C4": "Cedar"} {
		fixture.Must(w.Importer.PutCustomer(ctx, id, name))(t)
	}
	for typed, want := range map[string]string{"birch": "C3", "Cedar": "Cedar", "C1": "C1"} {
		if got := fixture.Must(w.Store.FindCustomer(ctx, typed))(t); got.ID != want {
			t.Errorf("%s is %s", typed, got.ID)
		}
	}
	if _, err := w.Store.FindCustomer(ctx, "Acme"); !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), `"C1", "C2"`) {
		t.Errorf("a name that two have: %v", err)
	}
	merge(t, w, "C2", "C1")
	merge(t, w, "Birch", "C1")
	if got := fixture.Must(w.Store.FindCustomer(ctx, "Acme"))(t); got.Label() != "Acme (C1)" || !slices.Equal(got.Merged, []string{"C2", "C3"}) {
		t.Errorf("once they are one: %+v", got)
	}
}
