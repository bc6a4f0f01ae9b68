package ingest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"pgregory.net/rapid"
)

// withColumn is a stop list that has the given values in one column.
func withColumn(header string, values ...string) Input {
	text := "location;" + header + "\n"
	for i, value := range values {
		text += fmt.Sprintf("S%d;%s\n", i, value)
	}
	return stopList(text)
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"12": "12", "+12.50": "12.5", "12,5": "12.5", ",5": "0.5", "12.": "12", "0,123": "0.123", "1234,567": "1234.567",
		"1,234.5": "1234.5", "1.234,5": "1234.5", "1 234": "1234", "1'234.50": "1234.5", "1.234.567": "1234567", "12,34,567.5": "1234567.5",
		"1.5e3": "1500", "1,234E+03": "1234", "１２．５": "12.5", "95.49999999999999": "95.5", "5e-17": "0", "999999999999.99": "999999999999.99",
		"-5": "-5", "−5": "-5", "5-": "-5", "(5.00)": "-5", "-$5": "-5", "$(5)": "-5", "-0": "0",
		"€ 5": "5", "5 EUR": "5", "R$ 5,50": "5.5", "Fr. 5.-": "5", "5,- €": "5", "5 zł": "5", "n/a": "-",
	} {
		batch, err := ReadRoutes(t.Context(), withColumn("revenue", text), Options{Depot: "D"})
		if err != nil || orBlank(batch.Routes[0].Stops[0].Revenue) != want {
			t.Errorf("%s: got %v, %v, want %s", text, contents(batch.Routes), err, want)
		}
	}
	for _, text := range []string{
		"NaN", "inf", "1e999999", "1e99999999999", "2e12", "0x10", "1_000", "12k", "5%", "about 5", "1,23,4", "1.2.3", "12 34",
		"1-2", "--5", "S12", "5 kg", "1,234,5", "#DIV/0!", "14.12.2026",
	} {
		_, err := ReadRoutes(t.Context(), withColumn("revenue", text), Options{Depot: "D"})
		wantProblem(t, err, `row 2, column "revenue"`, text)
	}
}

func TestThousandOrDecimal(t *testing.T) {
	for _, c := range []struct{ text, option, want, notice string }{
		{"id;qty\nA;1,234", "comma", "1.234", ""},
		{"id;qty\nA;1,234", "point", "1234", ""},
		{"id;qty\nA;1.234\nB;2,5", "", "1234", ""},
		{"id;qty\nA;1.234\nB;2.5", "comma", "1.234", "despite --decimal comma"},
		{"id;qty;revenue\nA;1.234;2,5", "", "1234", "because other columns have a decimal comma"},
		{"id,qty\nA,1.234", "", "1.234", ""},
		{"id,qty\nA,1.234", "comma", "1234", ""},
	} {
		batch := mustRead(t, stopList(c.text), Options{Depot: "D", Decimal: c.option})
		equal(t, orBlank(batch.Routes[0].Stops[0].Quantity), c.want)
		wantNotice(t, batch.Notices, c.notice)
	}
	for _, text := range []string{"id;qty\nA;1,234", "id\tqty\nA\t1.234", "id,qty\nA,\"1,234\"", "id;qty\nA;1,234\nB;1,5\nC;1.5"} {
		_, err := ReadRoutes(t.Context(), stopList(text), Options{Depot: "D"})
		wantProblem(t, err, "row 2", "could be 1234 or 1.234", "--decimal")
	}
}

// x/text writes the amounts, by the Unicode locale data.
func TestMoneyAsLocalesWriteIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		locale := rapid.SampledFrom([]string{"en", "de", "fr", "de-CH", "en-IN", "pt-BR", "sv", "pl"}).Draw(t, "locale")
		cents := rapid.Int64Range(-1e13, 1e13).Draw(t, "cents")
		text := message.NewPrinter(language.MustParse(locale)).Sprintf("%.2f", float64(cents)/100)
		batch, err := ReadRoutes(t.Context(), withColumn("revenue", text), Options{Depot: "D"})
		if err != nil || !batch.Routes[0].Stops[0].Revenue.Decimal.Equal(decimal.New(cents, -2)) {
			t.Fatalf("%s: got %v, %v", text, contents(batch.Routes), err)
		}
	})
}

func TestDates(t *testing.T) {
	for _, text := range []string{
		"2026-12-14", "2026/12/14", "2026.12.14.", "20261214", "14122026", "14/12/2026", "12/14/2026", "14/12/26", "14.12.26", "14-12-2026",
		"14 Dec 2026", "14-Dec-26", "December 14th, 2026", "Mon, 14 Dec 2026", "14. Dezember 2026", "14 de diciembre de 2026", "2026年12月14日",
		"2026-12-14T23:30:00-05:00", "2026-12-14 00:00:00.000", "12/14/2026 11:59 PM", "Mon Dec 14 08:00:00 UTC 2026", "46370", "46370,75",
	} {
		equal(t, outline(mustRead(t, withColumn("date", text), Options{Depot: "D"}).Routes), "2026-12-14 1: D > S0 > D")
	}
	for _, text := range []string{"2026-02-30", "31/31/2026", "14 Dec", "tomorrow", "12", "1900-01-01", "9999-12-31", "2026-W51"} {
		_, err := ReadRoutes(t.Context(), withColumn("date", text), Options{Depot: "D"})
		wantProblem(t, err, `row 2, column "date"`, "is not a date")
	}
}

func TestDateOrder(t *testing.T) {
	for _, c := range []struct {
		dates         string
		Options       Options
		want, problem string
	}{
		{"03/04/2026", Options{}, "", "could be 2026-04-03 or 2026-03-04; say which with --date-order dmy or --date-order mdy"},
		{"26-12-14", Options{}, "", "--date-order dmy or --date-order ymd"},
		{"03/04/2026", Options{DateOrder: "mdy"}, "2026-03-04", ""},
		{"26/04/03", Options{DateOrder: "ymd"}, "2026-04-03", ""},
		{"2026-04-03", Options{DateOrder: "mdy"}, "2026-04-03", ""},
		{"03/04/2026", Options{Week: week("2026-W14")}, "2026-04-03", ""},
		{"03/04/2026 03/13/2026", Options{}, "2026-03-04", ""},
		{"04/04/2026", Options{}, "2026-04-04", ""},
		{"03.04.2026", Options{}, "2026-04-03", ""},
		{"Tue", Options{Week: week("2026-W51")}, "2026-12-15", ""},
		{"Tue", Options{}, "", "say which week with --week"},
		{"13/04/2026 04/13/2026", Options{}, "", `row 3, column "date": "04/13/2026" is not in the order dmy`},
		{"13/04/2026", Options{DateOrder: "mdy"}, "", "not a date under --date-order mdy"},
	} {
		c.Options.Depot = "D"
		batch, err := ReadRoutes(t.Context(), withColumn("date", strings.Fields(c.dates)...), c.Options)
		if c.problem != "" {
			wantProblem(t, err, c.problem)
		} else if err != nil || batch.Routes[0].Date.String() != c.want {
			t.Errorf("%s: got %s, %v, want %s", c.dates, outline(batch.Routes), err, c.want)
		}
	}
}
