package report

import (
	"fmt"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

func number(n int) string { return doc.Int(n).String() }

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
	weeks := model.Period{First: s.From, Last: s.To}
	firstDay := doc.Date(s.From.Monday())
	lastDay := doc.Date(s.To.Monday().AddDays(6))
	return fmt.Sprintf("%s to %s  ·  %s  ·  Amounts in %s", firstDay, lastDay, weeks.InWords(), s.Currency)
}

// quantity shows as many decimals as a quantity has, up to three.
func quantity(q *decimal.Decimal) doc.Value {
	const mostPlaces = 3
	if q == nil {
		return doc.Value{}
	}
	return doc.Number(*q, min(decimalPlaces(*q), mostPlaces))
}

// decimalPlaces counts a number's decimals, without trailing zeros.
func decimalPlaces(d decimal.Decimal) int32 {
	_, fraction, _ := strings.Cut(d.String(), ".")
	return int32(len(fraction))
}

func moment(t time.Time) string { return t.Format("2 Jan 2006 at 15:04 MST") }

// customer is a row about one customer.
type customer interface{ identity() (id, name string) }

func (p Peer) identity() (id, name string)      { return p.Customer, p.Name }
func (c Candidate) identity() (id, name string) { return c.Customer, c.Name }

// distinctNames returns a function that gives a customer's name, and its id too if another of them has that name.
func distinctNames[Row customer](rows []Row) func(Row) string {
	namesakes := model.Namesakes{}
	for _, row := range rows {
		_, name := row.identity()
		namesakes.Add(name)
	}
	return func(row Row) string { return namesakes.Distinct(row.identity()) }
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
