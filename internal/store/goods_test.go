package store_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/customers"
	"fairmile/internal/uses/importing"
)

// At 1.00 a km, each of these stops costs 20.00 on a route of its own. Birch has the goods of one stop in two.
const someGoods = `date,route,type,location,customer,x,y,revenue,cost_of_goods
2026-12-14,R1,depot,DC,,0,0,,
2026-12-14,R1,stop,S1,Acme,10,0,100.00,70.00
2026-12-14,R2,depot,DC,,0,0,,
2026-12-14,R2,stop,S2,Birch,0,10,200.00,150.00
2026-12-14,R3,depot,DC,,0,0,,
2026-12-14,R3,stop,S3,Birch,-10,0,80.00,
2026-12-14,R4,depot,DC,,0,0,,
2026-12-14,R4,stop,S4,Cedar,0,-10,40.02,
`

func TestAMarginSaysWhatItKnowsOfTheGoods(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(someGoods)
	w.Run("2026-W51")
	for _, c := range []struct {
		customer string
		stated   model.GrossMargin
		margin   model.Amount
		goods    model.GoodsFigures
	}{
		{"Acme", 0, "10.00", model.GoodsFigures{CostOfGoods: "70.00", GrossProfit: "30.00", MarginKind: model.AfterGoods}},
		{"Acme", 25, "10.00", model.GoodsFigures{CostOfGoods: "70.00", GrossProfit: "30.00", MarginKind: model.AfterGoods}},
		{"Birch", 0, "90.00", model.GoodsFigures{CostOfGoods: "150.00", MarginKind: model.BeforeSomeGoods, StopsWithoutGoods: 1}},
		{"Birch", 25, "30.00", model.GoodsFigures{CostOfGoods: "210.00", GrossProfit: "70.00", MarginKind: model.StatedGoods, StatedGrossMargin: 25}},
		{"Cedar", 0, "20.02", model.GoodsFigures{MarginKind: model.BeforeGoods, StopsWithoutGoods: 1}},
		{"Cedar", 25, "-10.00", model.GoodsFigures{CostOfGoods: "30.02", GrossProfit: "10.00", MarginKind: model.StatedGoods, StatedGrossMargin: 25}},
	} {
		query := store.HistoryQuery{Subject: store.Subject{Customer: c.customer}}
		week := fixture.Must(w.Store.WithGrossMargin(c.stated).History(t.Context(), query, store.Paging{}))(t).Items[0]
		if *week.Margin != c.margin || week.GoodsFigures != c.goods {
			t.Errorf("%s at %v%%: got %s %+v, want %s %+v", c.customer, c.stated, *week.Margin, week.GoodsFigures, c.margin, c.goods)
		}
	}
}

// awkwardSales has credits, missing goods, and amounts that lie half-way between two cents.
func awkwardSales() string {
	random := rand.New(rand.NewPCG(7, 0))
	var csv strings.Builder
	csv.WriteString("date,route,type,location,customer,x,y,revenue,cost_of_goods\n")
	for route := range 6 {
		fmt.Fprintf(&csv, "2026-12-14,R%d,depot,DC,,0,0,,\n", route)
		for stop := range 7 {
			goods := ""
			if random.IntN(2) == 0 {
				goods = fmt.Sprintf("%d.%02d50", random.IntN(90), random.IntN(100))
			}
			fmt.Fprintf(&csv, "2026-12-14,R%d,stop,S%[1]d-%d,C%d,%d,%d,%d.%02d50,%s\n",
				route, stop, stop%4, 1+random.IntN(30), random.IntN(30), random.IntN(150)-30, random.IntN(100), goods)
		}
	}
	return csv.String()
}

// Some reads sum in SQL, one from stored totals and one stop by stop in the model. They must agree to the cent.
func TestEveryReadGivesTheSameEarnings(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-01-01", "1.37")
	w.Import(awkwardSales())
	run := w.Run("2026-W51")
	for _, merged := range []bool{false, true} {
		if merged {
			fixture.Must(customers.Merger{Store: w.Store}.Merge(ctx, store.MergePair{From: "C1", Into: "C2"}))(t)
		}
		for _, stated := range []model.GrossMargin{0, 22.5, 50, 100} {
			reader := w.Store.WithGrossMargin(stated)
			accounts := map[string]model.Earnings{}
			for _, account := range fixture.Must(reader.Accounts(ctx, []int64{run.ID}, run.Decimals))(t) {
				accounts[account.ID] = account.Earnings
			}
			for _, cost := range fixture.Must(reader.CustomerCosts(ctx, run.RunHead))(t) {
				stops := fixture.Must(reader.Allocations(ctx, run.ID, store.AllocationFilter{Customer: cost.ID}, store.Paging{}))(t)
				want := store.TotalEarnings(stops.Items)
				query := store.HistoryQuery{Subject: store.Subject{Customer: cost.ID}}
				history := fixture.Must(reader.History(ctx, query, store.Paging{}))(t).Items[0]
				if want.Drops == 0 || cost.Earnings != want || accounts[cost.ID] != want || history.Earnings != want {
					t.Errorf("%s at %v%%: its stops give %+v, the week %+v, its account %+v and its history %+v",
						cost.ID, stated, want, cost.Earnings, accounts[cost.ID], history.Earnings)
				}
			}
		}
	}
}

// An earlier version left the goods out of the same file, so importing it again is a correction.
func TestImportingAFileAgainAddsItsGoods(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-01-01", "1")
	var withoutGoods importing.RouteOptions
	withoutGoods.Read = ingest.Options{Columns: map[string]string{"cost_of_goods": ""}}
	fixture.Must(w.Importer.Routes(ctx, fixture.Stops(someGoods), withoutGoods))(t)
	before := w.Run("2026-W51")

	again := w.Import(someGoods).Weeks[0]
	if !again.Changed || again.Replaced != 2 || again.Added != 0 {
		t.Errorf("got %+v, want only the two routes with goods replaced", again)
	}
	if !fixture.Must(w.Store.FinishedRun(ctx, store.RunQuery{ID: before.ID}))(t).Outdated {
		t.Error("the run without goods isn't outdated")
	}
	after := w.Run("2026-W51")
	was := w.Allocations(before, "")[0]
	is := w.Allocations(after, "")[0]
	if was.Amount != is.Amount || *was.Margin != "80.00" || *is.Margin != "10.00" {
		t.Errorf("the cost went from %s to %s, and the margin from %s to %s", was.Amount, is.Amount, *was.Margin, *is.Margin)
	}
	if w.Import(someGoods).Weeks[0].Changed {
		t.Error("a third import changed the week")
	}
}
