package customers_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
)

func TestTheLatestFileNamesACustomerUnlessAPersonHas(t *testing.T) {
	w := fixture.New(t)
	wantName := func(want string) {
		t.Helper()
		if got := fixture.Must(w.Store.Customer(t.Context(), "C1"))(t).Name; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	w.Import(deliveries("2020-03-02", "1=C1:Acme"))
	w.Import(deliveries("2020-03-16", "1=C1:Acme"))
	w.Import(deliveries("2020-03-09", "1=C1:Older"))
	w.Import(deliveries("2020-03-23", "1=C1"))
	wantName("Acme")
	w.Import(deliveries("2020-03-30", "1=C1:Acme Foods"))
	wantName("Acme Foods")

	fixture.Must(merger(w).Rename(t.Context(), "acme foods", " Acme Group "))(t)
	w.Import(deliveries("2020-04-06", "1=C1:ACME"))
	wantName("Acme Group")
	if _, err := merger(w).Rename(t.Context(), "C1", "two\nlines"); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("a name of two lines: %v", err)
	}
}

func TestBranchesDoNotNameTheirChain(t *testing.T) {
	w := fixture.New(t)
	report := w.Import(deliveries("2026-12-14", "1=C1:Acme Bath", "2=C1:Acme Wells"))
	name := fixture.Must(w.Store.Customer(t.Context(), "C1"))(t).Name
	if name != "" || !strings.Contains(fmt.Sprint(report.Notices), `no name was kept for "C1"`) {
		t.Errorf("got %q, with the notices %v", name, report.Notices)
	}
}

// Reading a file without its column of names is how it was read before names were kept.
func TestKeepingNamesChangesNoDigest(t *testing.T) {
	w := fixture.New(t)
	withoutNames := importing.Options{Read: ingest.Options{Columns: map[string]string{"customer_name": ""}}}
	importWorkbook(t, w, "week-51-customer-numbers.xlsx", withoutNames)
	before := fixture.Must(w.Store.Customer(t.Context(), "C1001"))(t)
	again := importWorkbook(t, w, "week-51-customer-numbers.xlsx", importing.Options{})
	after := fixture.Must(w.Store.Customer(t.Context(), "C1001"))(t)
	if before.Name != "" || after.Name != "Greenway Foods" || again.NamedCustomers != 20 || again.Import != 0 || w.Count("revisions") != 1 {
		t.Errorf("%q became %q, in %d revisions", before.Name, after.Name, w.Count("revisions"))
	}
}
