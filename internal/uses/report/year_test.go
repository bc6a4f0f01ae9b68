package report_test

import (
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

// weeksOf repeats the paper's example from 2026-W45, a week for each letter: B with Birch, a with Acme alone, and - with no routes.
func weeksOf(pattern string) string {
	header, _, _ := strings.Cut(paperWithGoods, "\n")
	acmeAlone, _, _ := strings.Cut(paperWithGoods, "2026-12-14,R1,stop,S2")
	stops := map[rune]string{'B': paperWithGoods, 'a': acmeAlone}
	csv := header + "\n"
	for i, letter := range pattern {
		csv += onMonday(fmt.Sprint("2026-W", 45+i), stops[letter])
	}
	return csv
}

// A drop at Birch costs 110.00, and loses 60.00.
func TestYearCountsIdleWeeksAndNotMissingOnes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		pattern   string
		drops     int64
		says      string
		doubts    bool
		fortnight bool
	}{
		{"B", 52, "52 times a single week", false, true},
		{"B-B", 52, "It leaves out 1 week", false, true},
		{"aBaB", 26, "4 weeks, counting 2 without a delivery as zero", false, false},
		{"aaBB", 26, "Deliveries began in 2026-W47", true, true},
		{"BBBa", 39, "no delivery since 2026-W47", true, false},
	} {
		t.Run(c.pattern, func(t *testing.T) {
			t.Parallel()
			w := computed(t, weeksOf(c.pattern))
			r := build(t, w, report.Request{Customer: "Birch"})
			year := r.Year
			got := []int64{int64(year.Drops), int64(r.Levers.WeeksAYear), fixture.Cents(year.Amount), fixture.Cents(year.Margin)}
			wantJSON(t, got, asJSON(t, []int64{c.drops, c.drops, c.drops * 11000, c.drops * -6000}))
			wantOnPageOne(t, r.Write, "A year, extrapolated", "The year is an extrapolation", c.says)
			if strings.Contains(year.Basis, "if the customer") != c.doubts {
				t.Errorf("the basis is %q", year.Basis)
			}
			if (r.Levers.Fortnight != nil) != c.fortnight {
				t.Errorf("a visit every second week is %+v", r.Levers.Fortnight)
			}

			p := portfolio(t, w)
			wantJSON(t, candidate(p, "Birch").Year, asJSON(t, year.YearFigures))
			wantOnPageOne(t, p.Write, "A year, extrapolated", "The year is an extrapolation")
		})
	}
}

// The lever must come to what two such weeks cost when they are really imported and computed.
func TestVisitEverySecondWeekCostsWhatItWouldReallyCost(t *testing.T) {
	t.Parallel()
	const header = "date,route,type,location,customer,x,y,quantity,service_minutes\n"
	route := func(date, birch string) string {
		rows := date + ",R,depot,DC,,0,0,,\n" + date + ",R,stop,S1,Acme,60,0,12,10\n"
		if birch != "" {
			rows += date + ",R,stop,S2,Birch,60,45," + birch + "\n"
		}
		return rows
	}
	world := func(stops string) *fixture.World {
		w := fixture.New(t)
		w.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
		importAndCompute(t, w, fixture.Stops(header+stops))
		return w
	}
	weekly := world(route("2026-12-07", "3,6") + route("2026-12-10", "5,9"))
	fortnightly := world(route("2026-12-07", "16,30") + route("2026-12-10", "") + route("2026-12-14", "") + route("2026-12-17", ""))

	r := build(t, weekly, report.Request{Customer: "Birch"})
	lever := r.Levers.Fortnight
	ownCost := build(t, fortnightly, report.Request{Customer: "Birch"}).Total.Amount
	wantJSON(t, []model.Amount{lever.WithVisit, lever.WithoutVisit}, asJSON(t, []model.Amount{ownCost, "0.00"}))
	saved := fixture.Cents(portfolio(t, fortnightly).Total.Amount) - 2*fixture.Cents(portfolio(t, weekly).Total.Amount)
	for want, got := range map[int64]model.Amount{fixture.Cents(ownCost): lever.After, saved: lever.RoutesChange} {
		if rounding := 2*fixture.Cents(got) - want; rounding < -1 || rounding > 1 {
			t.Errorf("a week is %s, and two really come to %d cents", got, want)
		}
	}
	wantText(t, report.PDF, file(t, r.Write, report.PDF), "A visit every second week", "fit the vehicles is not checked")

	weekly.Config.Fleet.Capacity = 15
	r = build(t, weekly, report.Request{Customer: "Birch"})
	if lever := r.Levers.Fortnight; lever.Change != "" || !strings.Contains(lever.Failure, "capacity") {
		t.Errorf("16 units fit no vehicle, but the lever is %+v", lever)
	}
}
