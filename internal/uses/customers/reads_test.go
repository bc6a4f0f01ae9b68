package customers_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

// threeWeeks has one chain under three ids, which share routes in 2026-W51. There one route has too many stops
// to be exact, and some stops lack a quantity, a revenue or goods.
var threeWeeks = `date,route,vehicle,type,location,customer,x,y,quantity,revenue,cost_of_goods
2026-12-07,R1,van,depot,DC,,0,0,,,
2026-12-07,R1,van,stop,S1,Old,10,3,2,100.10,60
2026-12-07,R1,van,stop,S2,Old,14,-6,5,80,
2026-12-07,R1,van,stop,S3,Other,9,9,1,30,10
2026-12-14,R1,van,depot,DC,,0,0,,,
2026-12-14,R1,van,stop,S1,Chain,10,3,3,120.25,70
2026-12-14,R1,van,stop,S2,Older,14,-6,,90.33,
2026-12-14,R1,van,stop,S3,Other,9,9,1,30,10
2026-12-15,Long,van,depot,DC,,0,0,,,
` + longRoute + `2026-12-21,R1,van,depot,DC,,0,0,,,
2026-12-21,R1,van,stop,S1,Chain,10,3,3,120.25,70
2026-12-21,R1,van,stop,S3,Other,9,9,1,30,10
2026-12-22,R2,van,depot,DC,,0,0,,,
2026-12-22,R2,van,stop,S4,Old,-7,2,4,,
`

var longRoute = func() (rows string) {
	for i := range 16 {
		customer := []string{"Old", "Older", "Chain", "Other"}[i%4]
		rows += fmt.Sprintf("2026-12-15,Long,van,stop,L%d,%s,%d,%d,%d,5%d.05,\n", i, customer, i*7%17+1, i*5%19+1, i+1, i)
	}
	return rows
}()

var weeks = []string{"2026-W50", "2026-W51", "2026-W52"}

// computed makes a world with the weeks of a stop list.
func computed(t *testing.T, csv string) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.Settings.ExactLimit = 5
	w.Settings.Tolerance = 0.02
	w.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
	w.Import(csv)
	for _, week := range weeks {
		w.Run(week)
	}
	return w
}

// splitAndWhole returns a world in which the chain's ids are merged, and one in which it only ever had one id.
func splitAndWhole(t *testing.T) (split, whole *fixture.World) {
	t.Helper()
	split = computed(t, threeWeeks)
	merge(t, split, "Older", "Old")
	merge(t, split, "Old", "Chain")
	return split, computed(t, strings.NewReplacer(",Old,", ",Chain,", ",Older,", ",Chain,").Replace(threeWeeks))
}

func asJSON[T any](value T, err error) func(*testing.T) string {
	return func(t *testing.T) string {
		t.Helper()
		return string(fixture.Must(json.Marshal(fixture.Must(value, err)(t)))(t))
	}
}

// storeReads asks everything of the store that has to do with customers, about the given one where it takes one.
func storeReads(t *testing.T, s *store.Reader, customer string) map[string]string {
	t.Helper()
	ctx := t.Context()
	run := fixture.Must(s.FinishedRun(ctx, store.RunQuery{Week: fixture.Week("2026-W51")}))(t)
	subject := store.Subject{Customer: customer}
	reads := map[string]string{
		"history":       asJSON(s.History(ctx, store.HistoryQuery{Subject: subject}, store.Paging{}))(t),
		"by a proxy":    asJSON(s.History(ctx, store.HistoryQuery{Subject: subject, Basis: "equal"}, store.Paging{Limit: 2}))(t),
		"stated margin": asJSON(s.WithGrossMargin(18).History(ctx, store.HistoryQuery{Subject: subject}, store.Paging{}))(t),
		"accounts":      asJSON(s.Accounts(ctx, []int64{1, 2, 3}, 2))(t),
		"locations":     asJSON(s.Locations(ctx, customer, store.Paging{}))(t),
	}

	costs := fixture.Must(s.CustomerCosts(ctx, run.RunHead))(t)
	slices.SortFunc(costs, func(a, b store.CustomerCost) int { return cmp.Compare(a.ID, b.ID) })
	reads["week's totals"] = asJSON(costs, nil)(t)

	for _, depot := range []string{"", "DC"} {
		spends := fixture.Must(s.Spends(ctx, store.SpendQuery{From: []int64{1}, To: []int64{2, 3}, Depot: depot}))(t)
		slices.SortFunc(spends, func(a, b store.Spend) int { return cmp.Compare(a.ID, b.ID) })
		reads["spends "+depot] = asJSON(spends, nil)(t)
	}

	stops := fixture.Must(s.Allocations(ctx, run.ID, store.AllocationFilter{Customer: customer}, store.Paging{}))(t).Items
	for i := range stops {
		stops[i].ImportedCustomer = ""
	}
	reads["export"] = asJSON(stops, nil)(t)

	listed := fixture.Must(s.Customers(ctx, store.Paging{}))(t).Items
	for i := range listed {
		listed[i].Merged = nil
	}
	reads["customers"] = asJSON(listed, nil)(t)

	cost, drops, err := s.CostBy(ctx, []int64{1, 2, 3}, customer, "equal")
	reads["cost by a rule"] = asJSON([]model.Money{cost, model.Money(drops)}, err)(t)
	return reads
}

func sameReads(t *testing.T, got, want map[string]string) {
	t.Helper()
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s:\n got %s\nwant %s", name, got[name], want[name])
		}
	}
}

func TestMergedCustomersReadAsIfTheyHadAlwaysBeenOne(t *testing.T) {
	split, whole := splitAndWhole(t)
	want := storeReads(t, whole.Store.Reader, "Chain")
	if !strings.Contains(want["history"], `"estimate":true`) {
		t.Fatalf("no week has an interval: %s", want["history"])
	}
	for _, id := range []string{"Chain", "Old", "Older"} {
		sameReads(t, storeReads(t, split.Store.Reader, id), want)
	}
}

func TestUnmergingRestoresEveryRead(t *testing.T) {
	w := computed(t, threeWeeks)
	before := storeReads(t, w.Store.Reader, "Old")
	merge(t, w, "Old", "Chain")
	if storeReads(t, w.Store.Reader, "Old")["history"] == before["history"] {
		t.Fatal("the merge changed nothing")
	}
	unmerge(t, w, "Old")
	sameReads(t, storeReads(t, w.Store.Reader, "Old"), before)
}

func TestAMergedWeekKeepsItsFailedStopsAndEverySourceOfDistances(t *testing.T) {
	tooLong := strings.NewReplacer(",C0,", ",Old,").Replace(fixture.RandomRoute("2026-12-15", "Long", 30, 1))
	measured := "date,route,from,to,customer,distance\n2026-12-16,R3,DC,S9,Older,7\n2026-12-16,R3,S9,DC,,8\n"
	history := func(ids *strings.Replacer, merges ...store.MergePair) []store.HistoryWeek {
		w := fixture.New(t)
		w.Settings.Method = "exact"
		w.SetRates("2026-01-01", "1")
		w.Import(ids.Replace(fixture.Paper + tooLong))
		w.Import(ids.Replace(measured))
		w.Run("2026-W51")
		for _, pair := range merges {
			merge(t, w, pair.From, pair.Into)
		}
		return fixture.Must(w.Store.History(t.Context(), store.HistoryQuery{Subject: store.Subject{Customer: "Acme"}}, store.Paging{}))(t).Items
	}
	got := history(strings.NewReplacer(), store.MergePair{From: "Old", Into: "Acme"}, store.MergePair{From: "Older", Into: "Acme"})
	want := history(strings.NewReplacer(",Old,", ",Acme,", ",Older,", ",Acme,"))
	if week := want[0]; week.UnallocatedStops != 6 || !week.OptimalProven || !strings.Contains(week.Distances, ", ") {
		t.Fatalf("the week proves nothing: %+v", week)
	}
	if got, want := asJSON(got, nil)(t), asJSON(want, nil)(t); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}
