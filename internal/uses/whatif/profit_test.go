package whatif_test

import (
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
)

// sellingWeek is the paper's route, and a second one on which each customer lacks something.
const sellingWeek = `date,route,type,location,customer,x,y,revenue,cost_of_goods
2026-12-14,R1,depot,DC,,0,0,,
2026-12-14,R1,stop,S1,Acme,100,0,480,300
2026-12-14,R1,stop,S2,Birch,105,0,200,150
2026-12-15,R2,depot,DC,,0,0,,
2026-12-15,R2,stop,S3,Cedar,0,10,90,
2026-12-15,R2,stop,S4,Dale,0,20,100,60
2026-12-15,R2,stop,S5,Dale,0,30,50,
2026-12-15,R2,stop,S6,Elm,0,40,70,30
2026-12-15,R2,stop,S7,Elm,0,50,,
`

func newSellingWorld(t *testing.T) world {
	t.Helper()
	w := newWorld(t)
	w.Import(sellingWeek)
	w.Run(week)
	return w
}

func TestLosingACustomerLosesItsProfit(t *testing.T) {
	o := newSellingWorld(t).try(`{"remove": ["Birch"]}`)
	// Birch doesn't cover its fair share, and yet the week is worse off without it.
	got := o.Removed[0]
	if got.Revenue != "200.00" || got.CostOfGoods != "150.00" || got.Margin != "-60.00" || got.Avoided != "10.00" || got.ProfitChange != "-40.00" {
		t.Errorf("got %+v", got)
	}
	verdict := o.Verdict(func(amount model.Amount) string { return string(amount) })
	if o.RevenueChange != "-200.00" || o.CostOfGoodsChange != "-150.00" || verdict != "The week's profit would fall by 40.00 EUR." || len(o.Notes) > 0 {
		t.Errorf("%s %+v", verdict, o)
	}
}

func TestAProfitSaysWhatItKnowsOfTheGoods(t *testing.T) {
	w := newSellingWorld(t)
	const prospect = `{"add": [{"location": "P", "x": 110, "y": 0, "service_minutes": "5"`
	for text, want := range map[string]struct {
		profit model.Amount
		kind   model.MarginKind
		note   string
	}{
		`{"remove": ["Cedar"]}`:                     {"-90.00", model.BeforeGoods, `goods is missing for "Cedar", so all of that revenue counts as profit lost`},
		`{"remove": ["Cedar"], "gross_margin": 20}`: {"-18.00", model.StatedGoods, "a stated gross margin of 20% stands in"},
		`{"remove": ["Birch"], "gross_margin": 20}`: {"-40.00", model.AfterGoods, ""},
		`{"remove": ["Dale"]}`:                      {"-90.00", model.BeforeSomeGoods, `missing for 1 of the 2 deliveries to "Dale"`},
		`{"remove": ["Elm"]}`:                       {"", "", `revenue is missing for 1 of the 2 deliveries to "Elm", so the effect on profit is unknown`},
		`{"rates": {"per_km": "2"}}`:                {"-310.00", "", ""},

		prospect + `}]}`:                                            {"", "", `revenue is missing for "P"`},
		prospect + `, "revenue": "100"}]}`:                          {"90.00", model.BeforeGoods, "the real profit is lower"},
		prospect + `, "revenue": "100"}], "gross_margin": 25}`:      {"15.00", model.StatedGoods, "gross margin of 25%"},
		prospect + `, "revenue": "100", "cost_of_goods": "70"}]}`:   {"20.00", model.AfterGoods, ""},
		prospect + `, "revenue": "100", "gross_profit": "30"}]}`:    {"20.00", model.AfterGoods, ""},
		prospect + `, "revenue": "100", "gross_profit": "-5.50"}]}`: {"-15.50", model.AfterGoods, ""},
	} {
		o := w.try(text)
		if o.ProfitChange != want.profit || o.MarginKind != want.kind || !hasNote(o, want.note) || want.note == "" && len(o.Notes) > 0 {
			t.Errorf("%s: got %+v with the notes %q, want %v", text, o.Profit, o.Notes, want)
		}
		if len(o.Added) > 0 && o.Added[0].MarginalMargin != want.profit || len(o.Removed) > 0 && o.Removed[0].ProfitChange != want.profit {
			t.Errorf("%s: its own profit isn't the week's: %+v", text, o)
		}
	}

	w.refuses(prospect+`, "cost_of_goods": "70"}]}`, ".revenue: it is missing")
	w.refuses(prospect+`, "revenue": "100", "cost_of_goods": "-1"}]}`, ".cost_of_goods")
	w.refuses(prospect+`, "revenue": "100", "gross_profit": "101"}]}`, ".gross_profit", "more than the revenue")
	w.refuses(prospect+`, "revenue": "100", "gross_profit": "20", "cost_of_goods": "70"}]}`, ".gross_profit", "leave one of the two out")
	w.refuses(`{"remove": ["Cedar"], "gross_margin": 0.25}`, "from 1 to 100")
}

func TestTheChangeInProfitIsThatOfTheWeekRunForReal(t *testing.T) {
	w := newSellingWorld(t)
	w.Config.GrossMargin = 33.3
	uses := w.Uses()
	marginOf := func(run store.Run) int64 {
		total := store.TotalCost(fixture.Must(uses.Store.CustomerCosts(t.Context(), run.RunHead))(t))
		return int64(total.Earnings.AtCost(total.Amount).Margin())
	}
	before := marginOf(fixture.Must(uses.Store.FinishedRun(t.Context(), thisWeek))(t))
	o := fixture.Must(uses.Analyst.Try(t.Context(), thisWeek, scenario(t, `{"remove": ["Birch", "Dale"],
		"add": [{"location": "P", "x": 0, "y": 61, "revenue": "33.35"}]}`)))(t)

	var changed strings.Builder
	for row := range strings.Lines(strings.ReplaceAll(sellingWeek, "2026-12-1", "2027-01-1")) {
		if !strings.Contains(row, "Birch") && !strings.Contains(row, "Dale") {
			changed.WriteString(row)
		}
	}
	w.Import(changed.String() + "2027-01-15,R2,stop,P,P,0,61,33.35,\n")
	if after := marginOf(w.Run("2027-W02")); fixture.Cents(o.ProfitChange) != after-before {
		t.Errorf("the margin went from %d to %d cents, and the what-if said %+v", before, after, o.Profit)
	}
}

func TestARankingDoesNotFavourAProspectWithoutGoods(t *testing.T) {
	w := newSellingWorld(t)
	const list = "location,x,y,revenue,gross_profit\nthin,50,0,900,20\nrich,50,0,100,60\nunknown,50,0,200,\nsilent,50,0,,\n"
	for stated, want := range map[model.GrossMargin]string{
		0:  "rich:60.00 thin:20.00 unknown:200.00 silent:",
		25: "rich:60.00 unknown:50.00 thin:20.00 silent:",
	} {
		ranking := w.rank(list, whatif.RankRequest{GrossMargin: stated})
		var got []string
		for _, p := range ranking.Prospects {
			got = append(got, p.Location+":"+string(p.MarginalMargin))
		}
		if strings.Join(got, " ") != want || mentions(ranking.Notes, "can't be compared") != (stated == 0) {
			t.Errorf("at %v%%: got %v with the notes %q", stated, got, ranking.Notes)
		}
	}
}
