package customers_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/customers"
	"fairmile/internal/uses/importing"
)

func importWorkbook(t *testing.T, w *fixture.World, name string, opts importing.Options) importing.Report {
	t.Helper()
	in := ingest.Input{Routes: ingest.File{Name: name, Data: refdata.Read(t, "mistakes/"+name)}}
	return fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{Options: opts}))(t)
}

func standingTwins(t *testing.T, w *fixture.World) []customers.Twin {
	t.Helper()
	return fixture.Must(customers.Twins(t.Context(), w.Store.Reader, customers.TwinsQuery{}))(t)
}

func outline(twins []customers.Twin) string {
	var pairs []string
	for _, twin := range twins {
		pairs = append(pairs, twin.From+" > "+twin.Into)
	}
	slices.Sort(pairs)
	return strings.Join(pairs, "; ")
}

func TestOtherSpellingsArePointedOutAndNotMerged(t *testing.T) {
	const want = "Costless Stores Ltd > Costless Stores; GREENWAY FOODS > Greenway Foods; Wels Deli > Wells Deli"
	w := fixture.New(t)
	if first := importWorkbook(t, w, "three-weeks.xlsx", importing.Options{}); len(first.Twins) > 0 {
		t.Errorf("false alarms: %s", outline(first.Twins))
	}
	for _, dryRun := range []bool{true, false} {
		report := importWorkbook(t, w, "week-50-other-spellings.xlsx", importing.Options{DryRun: dryRun})
		if got := outline(report.Twins); got != want || !strings.Contains(fmt.Sprint(report.Notices), `"GREENWAY FOODS" and "Greenway Foods"`) {
			t.Errorf("got %s, with the notices %v", got, report.Notices)
		}
	}
	if got := outline(standingTwins(t, w)); got != want || w.Count("customer_merges") != 0 {
		t.Errorf("standing: %s, with %d merges", got, w.Count("customer_merges"))
	}
}

func TestASpellingThatIsReplacedIsATwinOnlyWhileFiguresShowIt(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(deliveries("2026-12-14", "1=Wels Deli"))
	corrected := w.Import(deliveries("2026-12-14", "1=Wells Deli"))
	if !strings.Contains(fmt.Sprint(corrected.Notices), "only if later files use it") || len(corrected.Twins)+len(standingTwins(t, w)) > 0 {
		t.Errorf("nothing is split, but got %v and %v", corrected.Notices, corrected.Twins)
	}

	w.Run("2026-W51")
	shouted := w.Import(deliveries("2026-12-14", "1=WELLS DELI"))
	if want := "WELLS DELI > Wells Deli"; outline(shouted.Twins) != want || outline(standingTwins(t, w)) != want {
		t.Errorf("the week still shows the old spelling, but got %v", shouted.Twins)
	}
	w.Run("2026-W51")
	if twins := standingTwins(t, w); len(twins) > 0 {
		t.Errorf("after computing again: %s", outline(twins))
	}
}

func TestASwitchToNumbersKeepsTheNamesAndIsMergedAtOnce(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	for _, name := range []string{"three-weeks.xlsx", "week-50-other-spellings.xlsx", "week-51-customer-numbers.xlsx"} {
		importWorkbook(t, w, name, importing.Options{})
	}
	twins := standingTwins(t, w)
	if _, err := merger(w).MergeTwins(ctx, customers.Fingerprint(twins[1:])); !errors.Is(err, model.ErrConflict) {
		t.Errorf("a list that has changed: %v", err)
	}
	merged := fixture.Must(merger(w).MergeTwins(ctx, customers.Fingerprint(twins)))(t)

	left := fixture.Must(w.Store.Customers(ctx, store.Paging{}))(t).Items
	greenway := left[0]
	if len(merged) != 23 || len(left) != 20 || len(standingTwins(t, w)) != 0 {
		t.Errorf("%d merges leave %d customers, and the twins %s", len(merged), len(left), outline(standingTwins(t, w)))
	}
	if fmt.Sprint(greenway) != "{C1001 Greenway Foods 9 [GREENWAY FOODS Greenway Foods]}" {
		t.Errorf("got %v", greenway)
	}
	if again := importWorkbook(t, w, "week-50.xlsx", importing.Options{}); len(again.Twins) > 0 {
		t.Errorf("an id that is merged is pointed out again: %s", outline(again.Twins))
	}

	fixture.Must(merger(w).UnmergeMadeAt(ctx, merged[0].CreatedAt))(t)
	if got := fixture.Must(w.Store.Merges(ctx, store.Paging{}))(t).Items; len(got) != 0 {
		t.Errorf("still merged: %v", got)
	}
}

// deliveries writes a week's stop list. Each of owners is "location=customer", or "location=number:name".
// A location lies at its first digit, so that 1 and 1b are at one place.
func deliveries(date string, owners ...string) string {
	csv := "date,route,type,location,customer no,customer name,x,y\n" + date + ",R1,depot,DC,,,0,0\n"
	for _, owner := range owners {
		location, customer, _ := strings.Cut(owner, "=")
		id, name, _ := strings.Cut(customer, ":")
		csv += fmt.Sprintf("%s,R1,stop,%s,%q,%q,%c,1\n", date, location, id, name, location[0])
	}
	return csv
}

func TestWhatIsATwinAndWhatIsNot(t *testing.T) {
	for _, c := range []struct{ name, before, after, want string }{
		{"accents and a legal form", "1=Café Müller", "2=CAFE MULLER GmbH", "CAFE MULLER GmbH > Café Müller"},
		{"punctuation", "1=Smith & Sons|2=Joe's", "3=Smith and Sons Ltd.|4=Joes", "Joes > Joe's; Smith and Sons Ltd. > Smith & Sons"},
		{"a slip at the same location", "1=Harbour Stores", "1=Habrour Stores", "Habrour Stores > Harbour Stores"},
		{"a shorter name at the same location", "1=Costless Stores|2=Costless Stores", "1=Costless", "Costless > Costless Stores"},
		{"a slip at the same position", "1=Wells Deli", "1b=Wels Deli", "Wels Deli > Wells Deli"},
		{"lost zeros, and a new prefix", "1=00417|2=512", "1=417|2=C512", "417 > 00417; C512 > 512"},
		{"a bare number keeps the name", "1=Acme|2=Acme|3=Birch", "1=C17|2=C17|3=Birch", "C17 > Acme"},
		{"a number with a name is kept", "1=Acme|2=Acme|3=Acme", "1=C17:Acme", "Acme > C17"},
		{"new numbers for all", "1=A11|2=A12|3=A13", "1=K71|2=K75|3=K79", "K71 > A11; K75 > A12; K79 > A13"},
		{"a new name for a whole chain", "1=Acme|2=Acme", "1=Zenith|2=Zenith", "Zenith > Acme"},
		{"a column of customers at last", "1=|2=", "1=Acme|2=Acme", "1 > Acme; 2 > Acme"},

		{"a shop is sold", "1=Bath Deli", "1=Olive Tree", ""},
		{"a shop is sold, by number", "1=C11|2=C12", "1=C13|2=C12", ""},
		{"a chain sells a shop", "1=Acme|2=Acme|3=Acme", "1=C17|2=Acme", ""},
		{"a chain buys a shop", "1=Bath Deli|2=C17|3=C17", "1=C17", ""},
		{"numbered shops change hands", "1=Store 12|2=Unit A", "1=Store 13|2=Unit B", ""},
		{"a slip apart, but elsewhere", "1=Wells Deli", "2=Wels Deli", ""},
		{"two pubs of one name", "1=C11:The Red Lion", "2=C12:The Red Lion|3=Red Lion", ""},
		{"two companies of a group", "1=Acme Ltd", "2=Acme GmbH", ""},
		{"neighbours", "1=Bath Deli", "1b=Bath Arms", ""},
		{"numbers that differ in zeros only", "1=007", "2=7", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			w := fixture.New(t)
			w.Import(deliveries("2026-12-07", strings.Split(c.before, "|")...))
			report := w.Import(deliveries("2026-12-14", strings.Split(c.after, "|")...))
			if atImport, standing := outline(report.Twins), outline(standingTwins(t, w)); atImport != c.want || standing != c.want {
				t.Errorf("got %q at import and %q later, want %q", atImport, standing, c.want)
			}
		})
	}
}

func TestDismissedTwinsLeaveTheListAndCanStillBeMerged(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.Import(deliveries("2026-12-07", "1=Acme", "2=ACME", "3=Birch", "4=BIRCH"))
	for range 2 {
		fixture.Must(merger(w).Dismiss(ctx, store.MergePair{From: "Acme", Into: "ACME"}))(t)
	}
	dismissed := fixture.Must(customers.Twins(ctx, w.Store.Reader, customers.TwinsQuery{Dismissed: true}))(t)
	if standing := standingTwins(t, w); len(standing) != 1 || standing[0].From[0] != 'B' || len(dismissed) != 1 || dismissed[0].From[0] != 'A' {
		t.Errorf("standing: %s; dismissed: %s", outline(standing), outline(dismissed))
	}
	merge(t, w, "ACME", "Acme")
	if _, err := merger(w).Dismiss(ctx, store.MergePair{From: "Acme", Into: "ACME"}); !errors.Is(err, model.ErrConflict) {
		t.Errorf("dismissing a merged pair: %v", err)
	}
}

func TestAListOfLocationsNamesCustomersAndPointsOutTwins(t *testing.T) {
	w := fixture.New(t)
	w.Import(fixture.Paper)
	list := fixture.File("shops.csv", "location,name,account id,account name\nS1,Quayside,C1,ACME\n")
	report := fixture.Must(w.Importer.Locations(t.Context(), *list, importing.Options{}))(t)
	if outline(report.Twins) != "Acme > C1" || report.Twins[0].IntoName != "ACME" {
		t.Errorf("got %+v", report)
	}
}

func TestAPairingThatWasWithdrawnMakesNoTwins(t *testing.T) {
	const twins = "Zenith > Acme"
	w := fixture.New(t)
	want := func(when, pairs string) {
		t.Helper()
		if got := outline(standingTwins(t, w)); got != pairs {
			t.Errorf("%s: got %q, want %q", when, got, pairs)
		}
	}
	withdraw := func(week string) {
		t.Helper()
		request := importing.UndoRequest{Week: fixture.Week(week), Reason: "the wrong owner"}
		fixture.Must(w.Importer.Withdraw(t.Context(), request, importing.Selection{}))(t)
	}
	w.Import(deliveries("2026-12-07", "1=Acme", "2=Acme", "3=Zenith"))
	w.Import(deliveries("2026-12-14", "1=Zenith", "2=Zenith"))
	want("with the mistake", twins)
	withdraw("2026-W51")
	want("once it is withdrawn", "")

	w.Import(deliveries("2026-12-21", "1=Zenith", "2=Zenith"))
	w.Import(deliveries("2026-12-28", "1=Acme", "2=Acme"))
	want("when a later route says the same", twins)
	withdraw("2026-W52")
	want("once that is withdrawn too", "")
}
