package report_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/whatif"
)

// Birch is 5 km past Acme on a 210 km trip, takes 3 of the 15 units, and pays 95.50 for goods that cost 45.50.
func TestPapersExampleByHand(t *testing.T) {
	t.Parallel()
	r := build(t, computed(t, paperWithGoods), report.Request{Customer: "Birch"})
	wantJSON(t, r.Total, `{"drops":1,"travel":"110.00","detour":"0.00","vehicle":"0.00","service":"0.00","adjustment":"0.00","amount":"110.00",`+
		`"amount_low":"110.00","amount_high":"110.00","estimate":false,"per_drop":"110.00","quantity":"3","drop_size":3,"per_unit":"36.6667",`+
		`"km":110,"revenue":"95.50","margin":"-60.00","margin_percent":-62.8,`+
		`"cost_of_goods":"45.50","gross_profit":"50.00","margin_kind":"after_goods"}`)
	wantJSON(t, r.Pricing, `{"target_margin":20,`+
		`"break_even":{"revenue":"155.50","change":"60.00","percent":62.8,"per_drop":"60.00","per_unit":"20.0000"},`+
		`"target":{"revenue":"194.38","change":"98.88","percent":103.5,"per_drop":"98.88","per_unit":"32.9600"}}`)
	wantJSON(t, []model.Amount{r.Range.Avoided.Amount, r.Range.Fair.Amount, r.Range.StandAlone.Amount}, `["10.00","110.00","210.00"]`)
	wantJSON(t, r.RulesOfThumb[:2], `[{"basis":"quantity","amount":"42.00","per_drop":"42.00","difference":"-68.00","percent":-61.8},`+
		`{"basis":"equal","amount":"105.00","per_drop":"105.00","difference":"-5.00","percent":-4.5}]`)
	// With a neighbour in the same place it pays a third of 200 and half of 10, and the trip is no longer.
	wantJSON(t, r.Levers.Recruiting, `{"week":"2026-W51","locations":["S2"],`+
		`"before":"110.00","after":"71.67","change":"-38.33","estimate":false,"routes_change":"0.00",`+
		`"yearly_change":"-1993.16","yearly_routes_change":"0.00"}`)
	// A unit leaves 50.00 / 3 after its goods, and 30.90 / 3 after the target's 20% of revenue as well.
	wantJSON(t, r.Levers.DropSize, `{"today":3,"avoided":0.6,"break_even":6.6,"target":10.7,"losing_drops":1}`)
	wantJSON(t, []model.Amount{r.Range.Avoided.Margin, r.Range.Fair.Margin}, `["40.00","-60.00"]`)
	wantJSON(t, []any{r.Peers.Similar[0].Customer, r.Peers.PerDrop, r.Peers.Percent, r.Peers.Own.DepotKm}, `["Acme","100.00",10,105]`)
}

func TestOneVisitFewerByHand(t *testing.T) {
	t.Parallel()
	// On Wednesday Birch is alone, so that is the day to drop, and its whole route goes.
	w := computed(t, fixture.Paper+"2026-12-16,R2,depot,DC,,0,0,,\n2026-12-16,R2,stop,S2,Birch,105,0,3,95.50\n")
	r := build(t, w, report.Request{Customer: "Birch"})
	wantJSON(t, r.Levers.FewerVisits, `{"week":"2026-W51","locations":["S2"],`+
		`"before":"320.00","after":"110.00","change":"-210.00","estimate":false,"routes_change":"-210.00",`+
		`"yearly_change":"-10920.00","yearly_routes_change":"-10920.00","load_unchecked":true}`)
	wantJSON(t, []model.Amount{r.Range.Avoided.Amount, r.Range.StandAlone.Amount}, `["220.00","420.00"]`)

	w.Config.Fleet.Capacity = 5
	r = fixture.Must(w.Uses().Reporter.Build(t.Context(), report.Request{Customer: "Birch"}, nil))(t)
	text := documenttest.Text(t, report.PDF, file(t, r.Write, report.PDF))
	if r.Levers.FewerVisits.Change != "" || !strings.Contains(text, "beyond every vehicle's capacity") {
		t.Errorf("six units fit no vehicle, but the lever is %+v", r.Levers.FewerVisits)
	}
}

func TestMatrixWithoutPositionsHasLeversAndNoMap(t *testing.T) {
	t.Parallel()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	in := fixture.Stops("date,route,type,location,customer\n2026-12-14,R1,depot,DC,\n2026-12-14,R1,stop,S1,Acme\n2026-12-14,R1,stop,S2,Birch\n")
	in.Distances = fixture.File("km.csv", "km,DC,S1,S2\nDC,0,100,105\nS1,100,0,5\nS2,105,5,0\n")
	fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{}))(t)
	w.Run("2026-W51")
	r := build(t, w, report.Request{Customer: "Birch"})
	wantJSON(t, []model.Amount{r.Range.Avoided.Amount, r.Levers.Recruiting.After}, `["10.00","71.67"]`)
	if strings.Contains(string(file(t, r.Write, report.HTML)), "A map of") {
		t.Error("there is a map")
	}
}

func TestMapOfXAndYDoesNotClaimANorth(t *testing.T) {
	t.Parallel()
	r := build(t, computed(t, fixture.Paper), report.Request{Customer: "Birch"})
	wantText(t, report.HTML, file(t, r.Write, report.HTML), "x runs right, and y up")
	wantNowhere(t, r.Write, "North")
}

func TestAgreesWithHistoryWhatIfsAndPortfolio(t *testing.T) {
	t.Parallel()
	w := territory(t, "rival", 1)
	r := build(t, w, report.Request{Customer: "chain"})
	query := store.HistoryQuery{Subject: store.Subject{Customer: "chain"}}
	history := fixture.Must(w.Store.History(t.Context(), query, store.Paging{}))(t).Items
	var total, avoided, byLocation, causes int64
	for i, week := range history {
		if got := r.Weeks[i]; got.Breakdown != week.Breakdown || got.Margin != *week.Margin || got.Run != week.Run {
			t.Errorf("got %+v, and the history has %+v", got, week)
		}
		gone := fixture.Must(w.Uses().Analyst.Try(t.Context(), store.RunQuery{ID: week.Run}, whatif.Scenario{Remove: []string{"chain"}}))(t)
		total += fixture.Cents(week.Amount)
		avoided += fixture.Cents(gone.Removed[0].Avoided)
	}
	for _, location := range r.Locations {
		byLocation += fixture.Cents(location.Amount)
	}
	for _, part := range r.Change.Parts {
		causes += fixture.Cents(part.Amount)
	}
	if len(history) != 3 || total != fixture.Cents(r.Total.Amount) || total != byLocation || avoided != fixture.Cents(r.Range.Avoided.Amount) {
		t.Errorf("the history has %d, the locations %d and the what-ifs avoid %d; the report has %+v", total, byLocation, avoided, r.Range)
	}
	if want := fixture.Cents(history[2].Amount) - fixture.Cents(history[0].Amount); causes != want || len(r.Change.Parts) < 2 {
		t.Errorf("the causes %+v don't add up to %d", r.Change.Parts, want)
	}
	wantJSON(t, []model.Amount{r.Trend.Before, r.Trend.After}, asJSON(t, []model.Amount{r.Weeks[0].PerDrop, r.Weeks[2].PerDrop}))

	// The portfolio's sums are the database's, and the report's are its own.
	p := portfolio(t, w)
	own := p.Customers[slices.IndexFunc(p.Customers, func(c report.Candidate) bool { return c.Customer == "chain" })]
	wantJSON(t, own.Figures, asJSON(t, r.Total))
	wantJSON(t, own.Shortfall, asJSON(t, r.Pricing.Target.Change))

	driven := 0.0
	for _, week := range history {
		for _, route := range fixture.Must(w.Store.RunRoutes(t.Context(), week.Run, "", store.Paging{}))(t).Items {
			driven += route.Driven
		}
	}
	if math.Abs(p.Total.Km-driven) > 0.1 || math.Abs(*p.Total.CO2eKg-0.875*driven) > 0.1 {
		t.Errorf("%v km were driven, and the shares come to %v km and %v kg", driven, p.Total.Km, *p.Total.CO2eKg)
	}
}

func TestSameOnAnyThreadsAndAfterJSON(t *testing.T) {
	t.Parallel()
	w := territory(t, "rival", 1)
	var steps [][2]int
	progress := func(done, total int) { steps = append(steps, [2]int{done, total}) }
	r := fixture.Must(w.Uses().Reporter.Build(t.Context(), report.Request{Customer: "chain"}, progress))(t)
	for i, step := range steps {
		if step != [2]int{i + 1, len(steps)} {
			t.Fatalf("the progress went %v", steps)
		}
	}
	w.Solver.Threads = 1
	wantJSON(t, build(t, w, report.Request{Customer: "chain"}), asJSON(t, r))

	var stored report.Report
	fixture.Must(stored, json.Unmarshal([]byte(asJSON(t, r)), &stored))(t)
	for _, format := range formats {
		if !slices.Equal(file(t, r.Write, format), file(t, stored.Write, format)) {
			t.Errorf("the %s differs after a trip through JSON", format)
		}
	}
}

func TestWeeksAreMarked(t *testing.T) {
	t.Parallel()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Settings.Method = alloc.Exact // which fails on 26 stops
	w.Import(fixture.Header +
		fixture.RandomRoute("2026-11-16", "A", 5, 1) +
		fixture.RandomRoute("2026-11-30", "A", 5, 1) +
		fixture.RandomRoute("2026-12-01", "Long", 26, 2) +
		fixture.RandomRoute("2026-12-07", "A", 1, 1) +
		fixture.RandomRoute("2026-12-14", "A", 4, 1))
	first := w.Run("2026-W47")
	for _, week := range []string{"2026-W49", "2026-W50", "2026-W51"} {
		w.Run(week)
	}
	fixture.Must(w.Uses().Auditor.Close(t.Context(), audit.CloseRequest{Week: first.Week}))(t)

	r := build(t, w, report.Request{Customer: "C1"})
	var got []any
	for _, week := range r.Weeks {
		got = append(got, week.Status, week.Drops, week.UnallocatedDrops)
	}
	wantJSON(t, got, `["closed",1,0,"missing",0,0,"incomplete",1,5,"open",0,0,"open",1,0]`)
	wantJSON(t, []model.Week{r.Change.FromWeek, r.Change.ToWeek}, `["2026-W47","2026-W51"]`)
	p := portfolio(t, w)
	// Neither the missing week nor the incomplete one is a basis for a year. The week without a delivery is.
	wantJSON(t, []int{r.Year.Weeks, r.Year.IdleWeeks, r.Year.WeeksLeftOut, r.Year.Drops}, `[3,1,2,35]`)
	wantJSON(t, []int{p.Year.Weeks, p.Year.WeeksLeftOut, p.Year.Drops}, `[3,2,173]`)
	wantOnPageOne(t, r.Write, "not the whole picture", "It leaves out 2 weeks whose figures are missing or incomplete")
	for _, format := range formats {
		marks := []string{"Missing: 2026-W48.", "Incomplete: 2026-W49.", "Open: 2026-W50 to 2026-W51.", first.Digest}
		wantText(t, format, file(t, p.Write, format), marks...)
		wantText(t, format, file(t, r.Write, format), append(marks, "lacks 5 drops", "not served")...)
	}

	earlier := build(t, w, report.Request{Customer: "C1", KnownAt: *first.EndedAt})
	if len(earlier.Weeks) != 1 || earlier.Weeks[0].Status != report.Open {
		t.Errorf("when its run ended, the first week was alone and open; got %+v", earlier.Weeks)
	}
	wantOnPageOne(t, earlier.Write, "as they were known on")
}

func TestSampledCostIsLabelledAnEstimate(t *testing.T) {
	t.Parallel()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Settings.Method = alloc.ApproShapley
	w.Settings.Samples = 200
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-14", "A", 9, 1))
	w.Run("2026-W51")
	r := build(t, w, report.Request{Customer: "C1"})
	cost := fixture.Cents(r.Total.Amount)
	low, high := fixture.Cents(r.Total.AmountLow), fixture.Cents(r.Total.AmountHigh)
	if low >= cost || cost >= high {
		t.Errorf("got %d within %d to %d", cost, low, high)
	}
	for _, format := range formats {
		wantText(t, format, file(t, r.Write, format),
			"an estimated €"+string(r.Total.Amount), "€"+string(r.Total.AmountLow), "€"+string(r.Total.AmountHigh))
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	w := computed(t, fixture.Paper)
	w.SetCard(store.Rates{From: fixture.Week("2026-W52").Monday(), Currency: "GBP", PerKm: fixture.FullRates(model.Date{}).PerKm})
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-21", "A", 2, 1))
	w.Run("2026-W52")
	w51 := period("2026-W51", "2026-W51")
	for want, c := range map[string]struct {
		req  report.Request
		kind error
	}{
		`no customer "Nobody"`:       {report.Request{Customer: "Nobody", Period: w51}, model.ErrNotFound},
		`"C0" wasn't served`:         {report.Request{Customer: "C0", Period: w51}, model.ErrNotFound},
		"no week of 2026-W01 to ":    {report.Request{Customer: "Acme", Period: period("2026-W01", "2026-W09")}, model.ErrNotFound},
		"no week of 2027-W05 ":       {report.Request{Customer: "Acme", Period: model.Period{First: fixture.Week("2027-W05")}}, model.ErrNotFound},
		"no week had a finished run": {report.Request{Customer: "Acme", KnownAt: time.Unix(1e9, 0)}, model.ErrNotFound},
		"swap from and to":           {report.Request{Customer: "Acme", Period: period("2026-W51", "2026-W50")}, model.ErrInvalid},
		"covers at most 261":         {report.Request{Customer: "Acme", Period: period("1990-W01", "2026-W51")}, model.ErrInvalid},
		"in EUR and 2026-W52 in GBP": {report.Request{Customer: "Acme"}, model.ErrInvalid},
		"target margin is 100":       {report.Request{Customer: "Acme", TargetMargin: 100}, model.ErrInvalid},
		"target margin is NaN":       {report.Request{Customer: "Acme", TargetMargin: math.NaN()}, model.ErrInvalid},
		"gross margin is 0.25":       {report.Request{Customer: "Acme", GrossMargin: 0.25}, model.ErrInvalid},
		"no rule of thumb":           {report.Request{Customer: "Acme", RuleOfThumb: model.Shapley}, model.ErrInvalid},
	} {
		_, err := w.Uses().Reporter.Build(t.Context(), c.req, nil)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := w.Uses().Reporter.Build(ctx, report.Request{Customer: "Acme", Period: w51}, func(int, int) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled midway, it gave %v", err)
	}
}
