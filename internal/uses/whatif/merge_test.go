package whatif_test

import (
	"testing"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/customers"
	"fairmile/internal/uses/whatif"
)

// newNamedWorld has one chain under two numbers, on the paper's route.
func newNamedWorld(t *testing.T) world {
	t.Helper()
	w := newWorld(t)
	w.Import(`date,route,type,location,name,customer,x,y
2026-12-14,R1,depot,DC,,,0,0
2026-12-14,R1,stop,5001,Greenway Bath,C1,100,0
2026-12-14,R1,stop,5002,Greenway Wells,C2,105,0
2026-12-15,R2,depot,DC,,,0,0
2026-12-15,R2,stop,5003,Corner Shop,C3,0,10
2026-12-15,R2,stop,5004,Corner Shop,C4,0,20
`)
	fixture.Must(w.Importer.PutCustomer(t.Context(), "C1", "Greenway Foods"))(t)
	w.Run(week)
	return w
}

func TestAWhatIfGivesNamesAndTakesThem(t *testing.T) {
	w := newNamedWorld(t)
	for typed, want := range map[string][2]string{
		"C1":             {"C1", "Greenway Foods"},
		"greenway foods": {"C1", "Greenway Foods"},
		"5001":           {"5001", "Greenway Bath"},
		"Greenway Bath":  {"5001", "Greenway Bath"},
	} {
		o := w.try(`{"remove": ["` + typed + `"]}`)
		if got := o.Removed[0]; got.ID != want[0] || got.Name != want[1] {
			t.Errorf("%s: got %+v", typed, got)
		}
		if stop := o.Changes[0]; stop.Name != "Greenway Bath" || stop.CustomerName != "Greenway Foods" || o.Customers[1].Name != "Greenway Foods" {
			t.Errorf("%s: got %+v and %+v", typed, stop, o.Customers)
		}
	}
	w.refuses(`{"remove": ["Corner Shop"]}`, `2 locations are called "Corner Shop"`, `"5003"`)

	fixture.Must(w.Importer.PutCustomer(t.Context(), "C1", "Greenway Group"))(t)
	if moved := w.try(`{"reschedule": [{"id": "C1", "weekdays": ["tue"]}]}`).Rescheduled[0]; moved.Name != "Greenway Group" {
		t.Errorf("after a new name: got %+v", moved)
	}
}

func TestAKeptWeekFollowsAMergeAndItsUndoing(t *testing.T) {
	w := newNamedWorld(t)
	merger := customers.Merger{Store: w.World.Store}
	const loseC2 = `{"remove": ["C2"]}`
	apart := w.try(loseC2).Removed[0]

	fixture.Must(merger.Merge(t.Context(), store.MergePair{From: "C2", Into: "C1"}))(t)
	for _, text := range []string{loseC2, `{"remove": ["C2", "C1"]}`} {
		o := w.try(text)
		if len(o.Removed) != 1 || o.Removed[0].ID != "C1" || o.Removed[0].Avoided != "210.00" || !hasNote(o, `"C2" is merged into "Greenway Foods (C1)"`) {
			t.Errorf("%s: got %+v", text, o)
		}
		if len(o.Customers) != 1 || o.Customers[0].Before != "210.00" {
			t.Errorf("%s: the customers are %+v", text, o.Customers)
		}
	}
	// The 200 km to the first shop are now shared three ways, and the next 10 km two ways.
	relief := w.rank("location,x,y\nP,105,0\n", whatif.RankRequest{Customer: "C2"}).Prospects[0].CustomerRelief
	if centsApart(relief, "71.67") > 1 {
		t.Errorf("the whole chain would save %s", relief)
	}

	fixture.Must(merger.Unmerge(t.Context(), "C2"))(t)
	if again := w.try(loseC2).Removed[0]; again != apart || apart.Avoided != "10.00" {
		t.Errorf("it was %+v, and is now %+v", apart, again)
	}
}
