package report

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

func number(n int) string { return doc.Int(n).String() }

// count writes "1 drop" or "2 drops".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return number(n) + " " + noun + "s"
}

// few writes "a, b and c", or "a, b, c and 5 others" if there are many.
func few(items []string, others string) string {
	const most = 4
	if len(items) > most {
		named := items[:most-1]
		rest := number(len(items)-len(named)) + " " + others
		return strings.Join(named, ", ") + " and " + rest
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

func weekSpan(first, last model.Week) string {
	if first == last {
		return first.String()
	}
	return first.String() + " to " + last.String()
}

// byDirection picks the word for an amount above zero, or for one that isn't.
func byDirection(a model.Amount, up, down string) string {
	if decimalOf(a).IsPositive() {
		return up
	}
	return down
}

// target writes a target margin as it was given: "20%", not "20.0%".
func target(percent float64) string { return fmt.Sprint(percent, "%") }

// money is an amount in the report's currency. Tables leave the currency to the subtitle.
func (s Scope) money(a model.Amount) doc.Value { return doc.Amount(a).In(s.Currency) }

func (s Scope) subtitle() string {
	firstDay := doc.Date(s.From.Monday())
	lastDay := doc.Date(s.To.Monday().AddDays(6))
	return fmt.Sprintf("%s to %s  ·  %s  ·  Amounts in %s", firstDay, lastDay, weekSpan(s.From, s.To), s.Currency)
}

// quantity shows as many decimals as a quantity has, up to three.
func quantity(q *decimal.Decimal) doc.Value {
	const mostPlaces = 3
	if q == nil {
		return doc.Value{}
	}
	_, fraction, _ := strings.Cut(q.String(), ".")
	places := min(len(fraction), mostPlaces)
	return doc.Number(*q, int32(places))
}

// columns makes a table's columns. A title that begins with "+" is for the workbook alone.
func columns(titles ...string) []doc.Column {
	made := make([]doc.Column, len(titles))
	for i, title := range titles {
		made[i].Title, made[i].Detail = strings.CutPrefix(title, "+")
	}
	return made
}

func paragraphf(format string, args ...any) doc.Paragraph {
	return doc.Paragraph(fmt.Sprintf(format, args...))
}

// figureTitles heads the cells of [Figures.cells].
var figureTitles = []string{
	"Drops", "+Quantity", "Drop size", "Cost", "Per drop", "Per unit", "Revenue", "Margin", "Margin %",
	"+Cost, low", "+Cost, high", "+Travel", "+Detour", "+Vehicle", "+Service", "+Adjustment", "+km", "+kg CO2e",
}

// cells returns a value for each of figureTitles. All are blank where nothing was delivered.
func (f Figures) cells() []doc.Value {
	if f.Drops == 0 {
		return make([]doc.Value, len(figureTitles))
	}
	return []doc.Value{
		doc.Int(f.Drops), quantity(f.Quantity),
		doc.Tenths(f.DropSize),
		doc.Amount(f.Amount),
		doc.Amount(f.PerDrop),
		doc.Amount(f.PerUnit),
		doc.Amount(f.Revenue),
		doc.Amount(f.Margin),
		doc.Percent(f.MarginPercent),
		doc.Amount(f.AmountLow),
		doc.Amount(f.AmountHigh),
		doc.Amount(f.Travel),
		doc.Amount(f.Detour),
		doc.Amount(f.Vehicle),
		doc.Amount(f.Service),
		doc.Amount(f.Adjustment),
		doc.Tenths(&f.Km),
		doc.Tenths(f.CO2eKg),
	}
}
