package report_test

import (
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func TestReportStatesEachCardThatPricedItsRoutes(t *testing.T) {
	t.Parallel()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.SetRates("2026-12-14", "1.125")
	for class, perKm := range map[string]int64{"van": 2, "lorry": 3} {
		w.SetCard(store.Rates{From: fixture.Week("2026-W40").Monday(), Vehicle: class, Currency: "EUR", PerKm: decimal.NewFromInt(perKm)})
	}
	stops := "date,route,vehicle,type,location,customer,x,y\n"
	trip := func(head, customer string) {
		stops += head + ",depot,DC,,0,0\n" + head + ",stop," + customer + "-shop," + customer + ",10,0\n"
	}
	trip("2026-12-07,A,", "Birch")
	trip("2026-12-09,A,", "Birch")
	trip("2026-12-10,B,van", "Birch")
	trip("2026-12-14,A,", "Birch")
	trip("2026-12-14,C,lorry", "Acme")
	importAndCompute(t, w, fixture.Stops(stops))

	r := build(t, w, report.Request{Customer: "Birch"})
	p := portfolio(t, w)
	cards := []string{
		"1 Jan 2026 any 1.00 0.00 0.00 0.00 7 Dec 2026 9 Dec 2026 2",
		"28 Sep 2026 van 2.00 0.00 0.00 0.00 10 Dec 2026 10 Dec 2026 1",
		"14 Dec 2026 any 1.125 0.00 0.00 0.00 14 Dec 2026 14 Dec 2026 1",
	}
	for _, format := range formats {
		wantText(t, format, file(t, r.Write, format), cards...)
		wantText(t, format, file(t, p.Write, format), append(cards, "lorry 3.00")...)
	}
	wantNowhere(t, r.Write, "lorry")
	wantOnPageOne(t, r.Write, "3 rate cards, at €1.00 to €2.00 a km")
	wantOnPageOne(t, p.Write, "4 rate cards, at €1.00 to €3.00 a km")
}
