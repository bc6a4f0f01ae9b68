package report_test

import (
	"fmt"
	"testing"

	"fairmile/internal/testkit/fixture"
)

// Each customer has a trip to itself, which costs twice its x.
func ownTrips(rows ...string) string {
	csv := fixture.Header
	for i, row := range rows {
		csv += fmt.Sprintf("2026-12-14,R%d,depot,DC,,0,0,,\n2026-12-14,R%[1]d,stop,S%[1]d,%s\n", i, row)
	}
	return csv
}

func TestPortfolioByHand(t *testing.T) {
	t.Parallel()
	stops := ownTrips("Tiny,1,0,1,20", "Big,100,0,1,400", "Thin,45,0,1,100", "Loss,50,0,1,60", "Unpriced,70,0,1,", "Even,8,0,1,20")
	w := computed(t, stops)
	w.Config.GrossMargin = 100
	p := portfolio(t, w)
	var got []string
	for _, c := range p.Customers {
		got = append(got, fmt.Sprint(c.Rank, " ", c.Customer, " ", c.Shortfall, " ", c.CumulativeMargin))
	}
	wantJSON(t, got, `["1 Loss 65.00 192.00","2 Thin 12.50 228.00","3 Even 0.00 232.00","4 Big -150.00 200.00","5 Tiny -17.50 218.00","6 Unpriced  "]`)
	wantJSON(t, p.Whale, `{"cumulative":["200.00","218.00","228.00","232.00","192.00"],"profitable":4,"peak":"232.00","losing":1,"lost":"40.00"}`)
	wantJSON(t, []any{p.Total.Amount, p.Total.Margin, p.Shortfall, p.BelowTarget}, `["548.00","192.00","77.50",2]`)
}

func TestPortfolioWithoutRevenueRanksByExcessCost(t *testing.T) {
	t.Parallel()
	// A unit costs 300 / 30 on average.
	p := portfolio(t, computed(t, ownTrips("Bulk,100,0,28,", "Small,50,0,2,")))
	wantJSON(t, []any{p.Whale, p.Customers[0].Customer, p.Customers[0].ExcessCost, p.Customers[1].ExcessCost}, `[null,"Small","80.00","-80.00"]`)
}
