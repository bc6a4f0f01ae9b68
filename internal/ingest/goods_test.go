package ingest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"fairmile/internal/model"
)

// salesList is one route. Each row gives a location and then the cells under the headers.
func salesList(headers string, rows ...string) Input {
	text := "type;x;y;location;" + headers + "\ndepot;0;0;DC" + strings.Repeat(";", 1+strings.Count(headers, ";"))
	for _, row := range rows {
		text += fmt.Sprintf("\nstop;%d;1;%s", row[0]-'@', row)
	}
	return stopList(text)
}

// sales writes each stop's revenue and goods, as "100/75".
func sales(route model.Route) string {
	var stops []string
	for _, s := range route.Stops {
		stops = append(stops, orBlank(s.Revenue)+"/"+orBlank(s.Goods))
	}
	return strings.Join(stops, " ")
}

func TestHeadersOfGoods(t *testing.T) {
	for want, headers := range map[string][]string{
		"480/120 95.5/20": {
			"cost_of_goods", "COGS", "Cost of Sales", "Cost of Goods Sold (£)", "COGS EUR", "C.O.G.S.", "Wareneinsatz",
		},
		"480/360 95.5/75.5": {"gross_profit", "Gross Profit", "GP", "GP (£)", "GP £", "GrossProfit", "Gross Margin", "Rohertrag"},
		"480/- 95.5/-": {
			"GP %", "GP%", "% GP", "GP (%)", "Gross Profit %", "Gross Profit (percent)", "Gross Margin %", "Margin %", "GM％", "COGS %",
			"GP pct", "COGS (each)", "GP / case", "Cost of goods (per kg)", "Cost", "Margin", "Net Profit",
		},
	} {
		for _, header := range headers {
			t.Run(header, func(t *testing.T) {
				batch := mustRead(t, salesList("Net Sales;"+header, "A;480;120", "B;95.50;20"), Options{})
				equal(t, sales(batch.Routes[0]), want)
			})
		}
	}
}

func TestGoodsOfRows(t *testing.T) {
	type columns = map[string]string
	for _, c := range []struct {
		name, headers, rows string
		mapped              columns
		want, notice        string
	}{
		{name: "both agree to a cent", headers: "Sales;COGS;GP", rows: "A;100;75;25.01", want: "100/75"},
		{name: "both disagree", headers: "Sales;COGS;GP", rows: "A;100;75;30", want: "100/75", notice: "is 30, but revenue less the cost of goods is 25"},
		{name: "each fills the other's blanks", headers: "Sales;COGS;GP", rows: "A;100;75; B;200;;40", want: "100/75 200/160"},
		{name: "a mapping wins", headers: "Sales;COGS;Result", rows: "A;100;75;30", mapped: columns{"gross_profit": "Result"}, want: "100/70", notice: `left out: "COGS"`},
		{name: "a column is left out", headers: "Sales;COGS;GP", rows: "A;100;75;30", mapped: columns{"cost_of_goods": ""}, want: "100/70", notice: `left out: "COGS"`},
		{name: "goods and profit give revenue", headers: "COGS;GP", rows: "A;75;25", want: "100/75", notice: "cost of goods plus the gross profit"},
		{name: "profit without a column of revenue", headers: "GP", rows: "A;25", want: "-/-", notice: "no revenue to set the column against"},
		{name: "profit without a row's revenue", headers: "Sales;GP", rows: "A;;25 B;80;20", want: "-/- 80/60", notice: "gross profit but no revenue"},
		{name: "profit mapped as revenue", headers: "Sales;COGS;GP", rows: "A;100;75;25", mapped: columns{"revenue": "GP"}, want: "25/-", notice: "aren't taken off it again"},
		{name: "a sale at a loss", headers: "Sales;GP", rows: "A;100;-20", want: "100/120"},
		{name: "profit above revenue", headers: "Sales;GP", rows: "A;100;120", want: "100/-20", notice: "more than the revenue"},
		{name: "a credit", headers: "Sales;COGS", rows: "A;100;75 B;(40);(30)", want: "100/75 -40/-30"},
		{name: "a ledger's signs", headers: "Sales;COGS", rows: "A;100;-75 B;-40;30", want: "100/75 -40/-30", notice: "signs were reversed"},
		{name: "blanks", headers: "Sales;COGS", rows: "A;100;75 B;40; C;40;n/a D;40;0", want: "100/75 40/- 40/- 40/0"},
		{name: "a failed look-up", headers: "Sales;COGS", rows: "A;100;75 B;40;#N/A", want: "100/75 40/-", notice: `"#N/A" is not an amount`},
		{name: "an ambiguous amount", headers: "Sales;GP", rows: "A;2000;1,234 B;900;300", want: "2000/- 900/-", notice: `left out, because "1,234" could be`},
		{name: "two currencies", headers: "Sales;COGS", rows: "A;100;€75 B;40;$30", want: "100/- 40/-", notice: `left out, because "$30" is not in`},
		{name: "no amount is so large", headers: "Sales;COGS", rows: "A;100;75 B;40;1e30", want: "100/- 40/-", notice: `left out, because "1e30"`},
		{name: "all zero", headers: "Sales;COGS", rows: "A;100;0 B;40;0", want: "100/- 40/-", notice: "every amount is 0"},
		{name: "all zero on purpose", headers: "Sales;cost_of_goods", rows: "A;100;0", want: "100/0"},
		{name: "doctors", headers: "Sales;GP", rows: "A;100;Smith", want: "100/-", notice: `left out: "GP"`},
		{name: "rows add up", headers: "Sales;GP", rows: "A;100;25 A;60;10 A;-20;-5", want: "140/110"},
		{name: "free goods and a credit without any", headers: "Sales;COGS", rows: "A;100;75 A;;5 A;-10;", want: "90/80"},
		{name: "one row of a stop lacks goods", headers: "Sales;COGS", rows: "A;100;75 B;50;40 A;60;", want: "160/- 50/40", notice: `whole stop at "A"`},
		{name: "money beside percentages", headers: "Sales;GP %;GP", rows: "A;200;25;50", want: "200/150", notice: `left out: "GP %"`},
		{name: "percentages under the better header", headers: "Sales;Gross Profit;GP", rows: "A;200;25%;50", want: "200/150", notice: `left out: "Gross Profit"`},
		{name: "percentages in the cells", headers: "Sales;GP", rows: "A;200;25%", want: "200/-", notice: "--column gross_margin_percent="},
		{name: "bare fractions", headers: "Sales;GP", rows: "A;200;0.25 B;80;0.3", want: "200/- 80/-", notice: "may hold percentages"},
		{name: "bare percentages", headers: "Sales;GP", rows: "A;900;25 B;80;27 C;300;22 D;150;24", want: "900/- 80/- 300/- 150/-", notice: "may hold percentages"},
		{name: "a small gross margin", headers: "Sales;Gross Margin", rows: "A;200;25", want: "200/-", notice: "may hold percentages"},
		{name: "a small gross margin in pounds", headers: "Sales;Gross Margin (£)", rows: "A;200;25", want: "200/175"},
		{name: "a gross margin that follows sales", headers: "Sales;GM", rows: "A;400;99 B;80;21 C;300;70 D;40;9", want: "400/301 80/59 300/230 40/31"},
		{name: "percentages on request", headers: "Sales;GP;GP %", rows: "A;200;1;25 B;80;1;12.5%", mapped: columns{"gross_margin_percent": "gp%"}, want: "200/150 80/70", notice: `left out: "GP"`},
		{name: "fractions on request", headers: "Sales;M", rows: "A;200;0.25", mapped: columns{"gross_margin_percent": "M"}, want: "200/150", notice: "read as fractions"},
		{name: "a share of sales", headers: "Sales %", rows: "A;12", want: "-/-", notice: `left out: "Sales %"`},
		{name: "a rate of tax in a header", headers: "Sales (ex 20% VAT);COGS", rows: "A;12;9", want: "12/9"},
	} {
		t.Run(c.name, func(t *testing.T) {
			batch := mustRead(t, salesList(c.headers, strings.Fields(c.rows)...), Options{Columns: c.mapped})
			equal(t, sales(batch.Routes[0]), c.want)
			wantNotice(t, batch.Notices, c.notice)
		})
	}
}

func TestGoodsThatAreRefused(t *testing.T) {
	for _, field := range []string{"revenue", "cost_of_goods", "gross_profit", "stop_cost"} {
		_, err := ReadRoutes(t.Context(), salesList("Sales;GP %", "A;200;25"), Options{Columns: map[string]string{field: "GP %"}})
		wantProblem(t, err, `column "GP %"`, "holds percentages, and "+field+" is an amount of money")
	}
	_, err := ReadRoutes(t.Context(), salesList("revenue;cost_of_goods", "A;200;lots"), Options{})
	wantProblem(t, err, `row 3, column "cost_of_goods"`, `"lots" is not a number`)
	_, err = ReadRoutes(t.Context(), salesList("revenue;gross_margin_percent", "A;200;£5"), Options{})
	wantProblem(t, err, `"£5" is not a percentage`)
}

func TestAWorkbooksPercentagesAreNotMoney(t *testing.T) {
	const builtInPercent = 9
	custom := "0.0%"
	for _, format := range []excelize.Style{{NumFmt: builtInPercent}, {CustomNumFmt: &custom}} {
		book := excelize.NewFile()
		addSheet(t, book, "Sheet1",
			[]any{"type", "location", "x", "y", "revenue", "gross_profit"},
			[]any{"depot", "DC", 0, 0},
			[]any{"stop", "A", 1, 1, 200, 0.25},
		)
		style, err := book.NewStyle(&format)
		must(t, err, book.SetCellStyle("Sheet1", "F3", "F3", style))
		in := Input{Routes: *saved(t, book)}

		unasked := mustRead(t, in, Options{})
		equal(t, sales(unasked.Routes[0]), "200/-")
		wantNotice(t, unasked.Notices, "holds percentages")
		asked := mustRead(t, in, Options{Columns: map[string]string{"gross_margin_percent": "gross_profit"}})
		equal(t, sales(asked.Routes[0]), "200/150")
	}
}

func TestALogOfLegsHasGoods(t *testing.T) {
	log := "from,to,km,Sales,COGS\nDC,A,3,100,75\nA,B,4,40,30\nB,DC,5,,"
	equal(t, sales(mustRead(t, stopList(log), Options{}).Routes[0]), "100/75 40/30")
}

func TestProspectsHaveGoods(t *testing.T) {
	list, _, err := ReadProspects(t.Context(), *file("a.csv", "id,Sales,GP %,GP\nP,200,25,50\nQ,80,,"), Options{})
	must(t, err)
	equal(t, orBlank(list[0].Goods), "150")
	equal(t, orBlank(list[1].Goods), "-")
}

func TestAProspectsImpossibleGoodsAreLeftOutUnlessTheColumnIsNamed(t *testing.T) {
	const rows = "\nP,200,150\nQ,,120\nR,200,-5"
	list, notices, err := ReadProspects(t.Context(), *file("a.csv", "id,Sales,COGS"+rows), Options{})
	must(t, err)
	equal(t, orBlank(list[0].Goods)+" "+orBlank(list[1].Goods)+" "+orBlank(list[2].Goods), "150 - -")
	wantNotice(t, notices, "so this row's are left out")

	list, _, err = ReadProspects(t.Context(), *file("a.csv", "id,Sales,cost_of_goods"+rows), Options{})
	must(t, err)
	equal(t, orBlank(list[1].Goods)+" "+orBlank(list[2].Goods), "120 -5") // for the what-if to refuse
}

func TestUnreadableNamesOfCustomersAreLeftOutUnlessTheColumnIsNamed(t *testing.T) {
	in := salesList("customer;client", "A;C1;Acme", "B;C2;"+strings.Repeat("x", 2000))
	batch := mustRead(t, in, Options{})
	equal(t, len(batch.CustomerNames), 0)
	wantNotice(t, batch.Notices, "the column is left out, because")

	_, err := ReadRoutes(t.Context(), in, Options{Columns: map[string]string{"customer_name": "client"}})
	wantProblem(t, err, `row 4, column "client"`)
}

func TestTheWholesalersWorkbookGivesItsGoods(t *testing.T) {
	batch := mustRead(t, Input{Routes: *reference(t, "mistakes/three-weeks.xlsx")}, Options{})
	equal(t, strings.HasPrefix(sales(batch.Routes[0]), "145/119 87/71.4 203/166.6"), true)
	equal(t, slices.Contains(batch.Columns.LeftOut, "Gross Profit"), false)
}
