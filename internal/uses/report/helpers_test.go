package report_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/report"
)

var formats = []report.Format{report.PDF, report.XLSX, report.HTML}

func build(tb testing.TB, w *fixture.World, req report.Request) report.Report {
	tb.Helper()
	return fixture.Must(w.Uses().Reporter.Build(tb.Context(), req, nil))(tb)
}

func portfolio(tb testing.TB, w *fixture.World) report.Portfolio {
	tb.Helper()
	return fixture.Must(w.Uses().Reporter.Portfolio(tb.Context(), report.PortfolioRequest{}))(tb)
}

func candidate(p report.Portfolio, customer string) report.Candidate {
	return p.Customers[slices.IndexFunc(p.Customers, func(c report.Candidate) bool { return c.Customer == customer })]
}

func file(tb testing.TB, write func(io.Writer, report.Format) error, format report.Format) []byte {
	tb.Helper()
	var content bytes.Buffer
	return fixture.Must(&content, write(&content, format))(tb).Bytes()
}

// pageOne is the text that a reader sees first: a PDF's first page, a workbook's first sheet, or a web page's first section.
func pageOne(t *testing.T, format report.Format, file []byte) string {
	t.Helper()
	var rows [][]string
	switch format {
	case report.PDF:
		rows = documenttest.Pages(t, file)[0]
	case report.XLSX:
		book := fixture.Must(excelize.OpenReader(bytes.NewReader(file)))(t)
		defer book.Close()
		rows = fixture.Must(book.GetRows(book.GetSheetName(0)))(t)
	default:
		first, _, _ := bytes.Cut(file, []byte("</section>"))
		rows = documenttest.Rows(t, format, first)
	}
	return strings.Join(slices.Concat(rows...), " ")
}

// wantOnPageOne looks for some pieces of text on page one, in every format.
func wantOnPageOne(t *testing.T, write func(io.Writer, report.Format) error, pieces ...string) {
	t.Helper()
	for _, format := range formats {
		text := pageOne(t, format, file(t, write, format))
		for _, piece := range pieces {
			if !strings.Contains(text, piece) {
				t.Errorf("page one of the %s lacks %q: %s", format, piece, text)
			}
		}
	}
}

// wantNowhere makes sure that no format has any of some pieces of text.
func wantNowhere(t *testing.T, write func(io.Writer, report.Format) error, pieces ...string) {
	t.Helper()
	for _, format := range formats {
		text := documenttest.Text(t, format, file(t, write, format))
		for _, piece := range pieces {
			if strings.Contains(text, piece) {
				t.Errorf("the %s says %q", format, piece)
			}
		}
	}
}

// computed is a world with some stops at 1.00 a km, and all of their weeks computed.
func computed(t *testing.T, stops string) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	importAndCompute(t, w, fixture.Stops(stops))
	return w
}

func importAndCompute(t *testing.T, w *fixture.World, in ingest.Input) {
	t.Helper()
	imported := fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{}))(t)
	for _, week := range imported.Weeks {
		w.Run(week.Week.String())
	}
}

// onMonday moves the stops of the paper's example, without their header, to another week.
func onMonday(week, stops string) string {
	_, rows, _ := strings.Cut(stops, "\n")
	return strings.ReplaceAll(rows, "2026-12-14", fixture.Week(week).Monday().String())
}

func asJSON[T any](tb testing.TB, value T) string {
	tb.Helper()
	return string(fixture.Must(json.Marshal(value))(tb))
}

func wantJSON[T any](tb testing.TB, got T, want string) {
	tb.Helper()
	if text := asJSON(tb, got); text != want {
		tb.Errorf("got  %s\nwant %s", text, want)
	}
}

func period(first, last string) model.Period {
	return model.Period{First: fixture.Week(first), Last: fixture.Week(last)}
}

// paperWithGoods is the paper's example in which Acme's goods cost 300.00, and Birch's 45.50.
var paperWithGoods = strings.NewReplacer("revenue", "revenue,cost_of_goods", ",0,0,,", ",0,0,,,", "480.00", "480.00,300.00", "95.50", "95.50,45.50").
	Replace(fixture.Paper)

// territory is three weeks in which the customer "chain" shares six routes a week with others, whose
// ids all begin with rival. Its neighbours, the rates and the orders change from week to week.
// orders seeds everyone's revenue and goods, and the others' quantities, and nothing else.
func territory(t *testing.T, rival string, orders uint64) *fixture.World {
	t.Helper()
	const routes, stops, ownStops = 6, 7, 2
	w := fixture.New(t)
	first := fixture.Week("2026-W49")
	sales := rand.New(rand.NewPCG(orders, 1))
	rates := fixture.FullRates(first.Monday())
	rates.CO2ePerKm = &rates.PerKm
	w.SetCard(rates)
	rates.From = first.AddWeeks(2).Monday()
	rates.PerRoute = rates.PerHour
	w.SetCard(rates)

	csv := "date,route,route_cost,type,location,name,customer,x,y,quantity,revenue,service_minutes,cost_of_goods\n"
	for week := range 3 {
		for route := range routes {
			// Each round is driven twice a week, and one by a haulier.
			round := route / 2
			cost := []string{"412.34", "", ""}[route/2]
			places := rand.New(rand.NewPCG(uint64(round), 0))
			head := fmt.Sprintf("%s,%s-run-%d,%s", first.AddWeeks(week).Monday().AddDays(route%2*2), rival, round, cost)
			csv += head + ",depot,DC,Depot,,0,0,,,,\n"
			for stop := range stops {
				x, y := 10+places.Float64()*40, places.Float64()*60-30
				customer := fmt.Sprint(rival, "-", stop)
				quantity := 1 + sales.IntN(30)
				if stop < ownStops {
					customer = "chain"
					quantity = 3 + stop + week
				} else if stop == ownStops+week {
					continue
				}
				csv += fmt.Sprintf("%s,stop,%s-at-%d-%d,%s shop %[3]d.%[4]d,%[2]s,%.5[6]f,%.5[7]f,%[8]d,%[9]d.%02[10]d,%[11]d,%[12]d.25\n",
					head, customer, round, stop, strings.ToUpper(customer), x, y, quantity, 10+sales.IntN(15*(1+stop)+30), sales.IntN(100), 5+stop, sales.IntN(8))
			}
		}
	}
	w.Import(csv)
	for week := range 3 {
		w.Run(first.AddWeeks(week).String())
	}
	return w
}
