package report_test

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/report"
)

// wholesaler is a world with some of the workbooks of mistakes, computed.
func wholesaler(t *testing.T, workbooks ...string) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
	for _, name := range workbooks {
		importAndCompute(t, w, ingest.Input{Routes: ingest.File{Name: name, Data: refdata.Read(t, "mistakes/"+name)}})
	}
	return w
}

// sumColumn adds up a customer's cells in one column of three-weeks.xlsx, without Fairmile's reader.
func sumColumn(t *testing.T, customer, title string) (sum float64) {
	t.Helper()
	book := fixture.Must(excelize.OpenReader(bytes.NewReader(refdata.Read(t, "mistakes/three-weeks.xlsx"))))(t)
	defer book.Close()
	rows := fixture.Must(book.GetRows(book.GetSheetName(0), excelize.Options{RawCellValue: true}))(t)
	header := rows[slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, title) })]
	for _, row := range rows {
		if slices.Contains(row, customer) {
			sum += fixture.Must(strconv.ParseFloat(row[slices.Index(header, title)], 64))(t)
		}
	}
	return sum
}

func TestWholesalersReportRestsOnItsGrossProfit(t *testing.T) {
	t.Parallel()
	const customer = "Greenway Foods"
	w := wholesaler(t, "three-weeks.xlsx")
	r := build(t, w, report.Request{Customer: customer})
	sales := sumColumn(t, customer, "Net Sales (£)")
	profit := sumColumn(t, customer, "Gross Profit")
	cases := sumColumn(t, customer, "Cases")
	major := func(a model.Amount) float64 { return float64(fixture.Cents(a)) / 100 }
	cost := major(r.Total.Amount)
	near := func(what string, got, want, tolerance float64) {
		t.Helper()
		if math.Abs(got-want) > tolerance {
			t.Errorf("%s is %v, want %v", what, got, want)
		}
	}
	near("the margin", major(r.Total.Margin), profit-cost, 0.001)
	near("the revenue for 20%", major(r.Pricing.Target.Revenue), (sales-profit+cost)/0.8, 0.01)
	near("the break-even drop", r.Levers.DropSize.BreakEven, cost/float64(r.Total.Drops)/(profit/cases), 0.1)
	near("the year's margin", major(r.Year.Margin), (profit-cost)*52/3, 0.02)
	if *r.Pricing.Target.Percent <= 0 || !r.Levers.DropSize.TargetOutOfReach {
		t.Errorf("its goods leave under 20%%, so only a rise reaches that; got %+v and %+v", r.Pricing.Target, r.Levers.DropSize)
	}
	wantOnPageOne(t, r.Write, "Price change to target", "The goods alone leave only 17.9%")
	wantNowhere(t, r.Write, "before goods", "stated")

	p := portfolio(t, w)
	allProfit := sumColumn(t, "Delivery", "Gross Profit")
	near("the whale curve's end", major(p.Whale.Cumulative[len(p.Customers)-1]), allProfit-major(p.Total.Amount), 0.001)
}

var advice = []string{"Price change", "would take", "Room in the price", "break-even drop size", "Shortfall", "Cumulative", "covers its fair share"}

func TestWithoutGoodsThereIsNoAdvice(t *testing.T) {
	t.Parallel()
	w := computed(t, fixture.Paper)
	r := build(t, w, report.Request{Customer: "Acme"})
	p := portfolio(t, w)
	wantJSON(t, []any{r.Total.Margin, r.Total.MarginKind, r.Year.Shortfall, p.Year.Shortfall}, `["380.00","before_goods","",""]`)
	shown := p.ForPeople()
	first := shown.Customers[0]
	wantJSON(t, []any{shown.Whale, shown.Shortfall, shown.BelowTarget, first.Customer, first.PriceChange}, `[null,"",0,"Birch",null]`)
	said := []string{"These are not real margins", "Margin before goods", "The cost of goods is missing", "state a gross margin"}
	wantOnPageOne(t, r.Write, said...)
	wantOnPageOne(t, p.Write, said...)
	wantNowhere(t, r.Write, advice...)
	wantNowhere(t, p.Write, advice...)

	// A loss before goods is a loss whatever they cost.
	losing := build(t, w, report.Request{Customer: "Birch"})
	wantText(t, report.PDF, file(t, losing.Write, report.PDF), "a loss of €14.50, even before the goods", "doesn't cover its fair share")
}

// Acme earns 480.00 for 12 units and costs 100.00. Birch earns 95.50 and costs 110.00, so 20% takes 137.50.
func TestWithoutGoodsProgramsKeepTheirFieldsUnderALabel(t *testing.T) {
	t.Parallel()
	w := computed(t, fixture.Paper)
	r := build(t, w, report.Request{Customer: "Acme"})
	file(t, r.Write, report.PDF) // Writing a report leaves it whole.
	wantJSON(t, []any{r.Pricing.BeforeGoods, r.Pricing.Target.Revenue, r.Levers.DropSize.BreakEven, r.Locations[0].BreakEvenDropSize},
		`[true,"125.00",2.5,2.5]`)

	p := portfolio(t, w)
	file(t, p.Write, report.PDF)
	wantJSON(t, []any{p.Total.MarginKind, p.Whale.Cumulative, p.Shortfall, p.BelowTarget, p.Customers[0].Shortfall},
		`["before_goods",["380.00","365.50"],"42.00",1,"42.00"]`)
}

func TestStatedGrossMarginIsLabelledAndNeverOverridesAFile(t *testing.T) {
	t.Parallel()
	w := computed(t, strings.Replace(paperWithGoods, "480.00,300.00", "480.00,", 1))
	w.Config.GrossMargin = 50

	// At 25%, Acme's goods cost 360.00. With 100.00 to serve, 20% takes 575.00.
	r := build(t, w, report.Request{Customer: "Acme", GrossMargin: 25})
	wantJSON(t, []any{r.Total.Margin, r.Total.MarginKind, r.Pricing.Target.Revenue}, `["20.00","stated_goods","575.00"]`)
	wantOnPageOne(t, r.Write, "stated, not measured", "a stated gross margin of 25%", "Estimated margin", "an estimated margin of €20.00")
	wantJSON(t, build(t, w, report.Request{Customer: "Acme"}).Total.Margin, `"140.00"`)

	filed := build(t, w, report.Request{Customer: "Birch", GrossMargin: 25})
	wantJSON(t, filed.Total.Margin, `"-60.00"`)
	wantJSON(t, []any{filed.Total.MarginKind, filed.MarginCaveat, filed.Peers.Similar[0].MarginKind}, `["after_goods","","stated_goods"]`)

	p := fixture.Must(w.Uses().Reporter.Portfolio(t.Context(), report.PortfolioRequest{GrossMargin: 25}))(t)
	wantJSON(t, p.Whale.Cumulative, `["20.00","-40.00"]`)
	wantOnPageOne(t, p.Write, "a stated gross margin of 25% stands in for the cost of goods of 1 of the 2 deliveries")
}

func TestPortfolioAdvisesOnlyWhereGoodsAreKnown(t *testing.T) {
	t.Parallel()
	p := portfolio(t, computed(t, strings.Replace(paperWithGoods, "480.00,300.00", "480.00,", 1)))
	birch, acme := p.Customers[0], p.Customers[1]
	wantJSON(t, []any{birch.Shortfall, acme.Shortfall, acme.Year.Shortfall, p.Shortfall, p.Whale.Cumulative}, `["98.88","","","98.88",["-60.00"]]`)
	wantOnPageOne(t, p.Write, "Of the 1 customer whose margin is known", "Margin before some goods")
	wantText(t, report.PDF, file(t, p.Write, report.PDF), "−62.8% known", "79.2% missing")
}

func TestNoDropSizePaysForGoodsSoldAtALoss(t *testing.T) {
	t.Parallel()
	r := build(t, computed(t, strings.Replace(paperWithGoods, "45.50", "100.00", 1)), report.Request{Customer: "Birch"})
	wantJSON(t, []any{r.Levers.DropSize, r.Pricing.BreakEven.Revenue}, `[null,"210.00"]`)
	wantText(t, report.PDF, file(t, r.Write, report.PDF), "only a higher price can help", "doesn't cover even the cost that would go away")
}

func TestRoomAboveTheTargetIsNoAdviceToCutAPrice(t *testing.T) {
	t.Parallel()
	r := build(t, computed(t, paperWithGoods), report.Request{Customer: "Acme", TargetMargin: 10})
	wantOnPageOne(t, r.Write, "Room in the price", "7.4%", "Already meets 10%")
	wantNowhere(t, r.Write, "Price change to target")
}
