package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/importing"
	"fairmile/internal/web"
)

// paperSite has the paper's example, which has no goods: Acme pays 480.00 and costs 100.00, Birch 95.50 and 110.00.
func paperSite(t *testing.T, stops string) *site {
	t.Helper()
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	s.Import(stops)
	s.Run("2026-W51")
	return s
}

func (p page) lacks(pieces ...string) {
	p.tb.Helper()
	for _, piece := range pieces {
		if strings.Contains(p.body, piece) {
			p.tb.Errorf("%s has %q", p.path, piece)
		}
	}
}

func TestEveryPageNamesItsMargin(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	pages := []struct{ path, before, estimated string }{
		{"/weeks/2026-W51?a=b", "365.50", "-66.13"},
		{"/customers?sort=margin", "380.00", "20.00"},
		{"/customers/Acme?week=2026-W51", "380.00", "20.00"},
		{"/runs/1/route?route=R1", "365.50", "-66.13"},
	}
	estimated := func(path, margin string) {
		t.Helper()
		s.get(path).
			want(http.StatusOK, "Estimated margin", "a stated gross margin of 25%", strings.Replace(margin, "-", "−", 1)).
			lacks("before goods", ">Margin<")
	}
	for _, p := range pages {
		s.get(p.path).want(http.StatusOK, "Margin before goods", "The cost of goods is missing", p.before).lacks(">Margin<", "of revenue")
		estimated(p.path+"&gross_margin=25", p.estimated)
	}

	s.post("/gross-margin", "gross_margin", "25%", "next", "/customers?gross_margin=9&sort=margin").goesTo("/customers?sort=margin")
	for _, p := range pages {
		estimated(p.path, p.estimated)
	}
	s.get("/customers?csv=customers").want(http.StatusOK, ",360.00,120.00,stated_goods,25,0")

	s.post("/gross-margin", "gross_margin", "0.25", "next", "/customers").goesTo("/customers?gross_margin=0.25")
	s.get("/customers?gross_margin=0.25").want(http.StatusUnprocessableEntity, "from 1 to 100", `value="0.25"`)
	s.post("/gross-margin", "gross_margin", "", "next", "//elsewhere").goesTo("/")
	s.get("/customers").want(http.StatusOK, "Margin before goods")

	s.Config.GrossMargin = 25
	estimated(pages[0].path, pages[0].estimated)
}

const someGoods = `date,route,type,location,customer,x,y,revenue,cost_of_goods
2026-12-14,R1,depot,DC,,0,0,,
2026-12-14,R1,stop,S1,Acme,100,0,480.00,300.00
2026-12-14,R1,stop,S2,Birch,105,0,95.50,
`

func TestPagesTellPartlyKnownGoodsFromKnownOnes(t *testing.T) {
	s := paperSite(t, someGoods)
	s.get("/weeks/2026-W51").
		want(http.StatusOK, "Margin before some goods", "65.50", "missing for 1 of the 2 deliveries", `data-label="Margin is"`)
	s.get("/customers/Acme").want(http.StatusOK, ">Margin<", "80.00", "16.7% of revenue").lacks("gross margin for", "before goods")
	s.get("/customers/Birch").want(http.StatusOK, "Margin before goods")

	s.Import(strings.Replace(someGoods, "95.50", "", 1))
	s.Run("2026-W51")
	s.get("/weeks/2026-W51").want(http.StatusOK, "The revenue is missing for 1 of the 2 deliveries").lacks("<dt>Margin")
}

func TestAColumnOfPercentagesIsReadOnlyOnRequest(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	stops := "date,type,location,x,y,Sales,Gross Margin\n2026-12-14,depot,DC,0,0,,\n2026-12-14,stop,S1,1,0,200,30\n"
	upload := store.Upload{Role: "file", Name: "stops.csv", Data: []byte(stops)}
	preview := "/import/" + fixture.Must(s.Store.AddUploads(t.Context(), []store.Upload{upload}))(t)
	s.get(preview).want(http.StatusOK, "may hold percentages", "There is revenue but no cost of goods").lacks("--column")
	s.get(preview+"?column.gross_margin_percent=Gross+Margin").want(http.StatusOK, "a gross margin of 30%")
	s.get(preview+"?column.gross_profit=Gross+Margin").want(http.StatusOK, "a gross margin of 15%")
}

func TestTheAPITakesAGrossMargin(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	token := s.Token(model.Viewer).Secret
	for _, path := range []string{"/customers/Acme/history", "/locations/S1/history", "/weeks/2026-W51/allocations"} {
		s.callAPI(token, http.MethodGet, path, "").want(http.StatusOK, `"margin":"380.00"`, `"margin_kind":"before_goods"`)
		s.callAPI(token, http.MethodGet, path+"?gross_margin=25", "").
			want(http.StatusOK, `"margin":"20.00"`, `"cost_of_goods":"360.00"`, `"margin_kind":"stated_goods"`, `"stated_gross_margin":25`)
		s.callAPI(token, http.MethodGet, path+"?gross_margin=0.25", "").want(http.StatusUnprocessableEntity, "gross_margin")
	}
}

// grossProfitOfFirstWeek sums the wholesaler's workbook with another library than the reader's.
func grossProfitOfFirstWeek(t *testing.T, path string) decimal.Decimal {
	t.Helper()
	const dateColumn, profitColumn, secondMonday = 0, 11, "46349"
	book := fixture.Must(excelize.OpenFile(path))(t)
	defer book.Close()
	var sum decimal.Decimal
	for _, row := range fixture.Must(book.GetRows(book.GetSheetName(0), excelize.Options{RawCellValue: true}))(t) {
		if len(row) > profitColumn && row[dateColumn] < secondMonday {
			sum = sum.Add(decimal.RequireFromString(row[profitColumn]).Round(2))
		}
	}
	return sum
}

func TestAWholesalerSeesItsRealMargin(t *testing.T) {
	const workbook = "mistakes/three-weeks.xlsx"
	s := newSite(t, web.Tiles{})
	s.SetCard(fixture.FullRates(fixture.Week("2026-W02").Monday()))
	in := ingest.Input{Routes: ingest.File{Name: "three-weeks.xlsx", Data: refdata.Read(t, workbook)}}
	importAndRun := func(columns map[string]string, weeks ...string) (last model.Amount) {
		var options importing.RouteOptions
		options.Read.Columns = columns
		fixture.Must(s.Importer.Routes(t.Context(), in, options))(t)
		for _, week := range weeks {
			last = s.Run(week).Amount
		}
		return last
	}
	b := newBrowser(t)
	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")
	b.waitForText("To see margins")
	b.look("welcome")

	importAndRun(map[string]string{"gross_profit": ""}, "2026-W48", "2026-W47")
	b.press("Overview")
	b.waitForText("Margin before goods")
	b.look("week-before-goods")
	b.fill("gross_margin", "18")
	b.press("Use this gross margin")
	b.waitForText("Estimated margin")
	b.look("week-stated-goods")
	b.press("Customers")
	b.waitForText("Customers served in")
	b.waitForText("a stated gross margin of 18%")
	b.look("customers-stated-goods")

	cost := importAndRun(nil, "2026-W47")
	margin := grossProfitOfFirstWeek(t, refdata.Path(t, workbook)).Sub(decimal.RequireFromString(string(cost)))
	b.do(chromedp.Navigate(s.url + "/weeks/2026-W47"))
	b.waitUntil(`[...document.querySelectorAll("dt")].some((e) => e.innerText == "Margin" &&
		e.nextSibling.innerText.replace(",", "").startsWith("` + margin.StringFixed(2) + `"))`)
	b.look("week-after-goods")
	b.do(chromedp.Navigate(s.url + "/customers/Greenway%20Foods"))
	b.look("customer-mixed-goods")
	b.do(chromedp.Navigate(s.url + "/runs/3/route?route=East&date=2026-11-16"))
	b.waitForText("What each delivery earned")
	b.look("route-after-goods")
}

func TestAGrossMarginLastsNoLongerThanItsSession(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	state := func() {
		s.post("/gross-margin", "gross_margin", "25")
		s.get("/customers").want(http.StatusOK, "Estimated margin")
	}
	state()
	s.post("/sign-out")
	if kept := s.client.Jar.Cookies(s.newRequest(http.MethodGet, "/", "").URL); len(kept) > 0 {
		t.Errorf("after signing out, the browser has %v", kept)
	}

	s.signedIn()
	state()
	s.Exec(`UPDATE sessions SET expires_at = now()`)
	s.signedInAs(model.Viewer).get("/customers").want(http.StatusOK, "Margin before goods").lacks("Estimated margin")
}
