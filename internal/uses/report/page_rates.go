package report

import (
	"cmp"
	"fmt"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
	"fairmile/internal/store"
)

// ratesNote gives the rates on page one, where a mistyped one will be seen. Of several cards it gives each rate's range.
func (s Scope) ratesNote(cards []store.CardUse) string {
	if len(cards) == 0 {
		return ""
	}
	var rates []string
	add := func(unit string, of func(store.CardUse) decimal.Decimal) {
		lowest, highest := of(cards[0]), of(cards[0])
		for _, card := range cards {
			lowest = decimal.Min(lowest, of(card))
			highest = decimal.Max(highest, of(card))
		}
		text := s.rate(lowest).In(s.Currency).String()
		if !highest.Equal(lowest) {
			text += " to " + s.rate(highest).In(s.Currency).String()
		}
		rates = append(rates, text+" "+unit)
	}
	add("a km", func(c store.CardUse) decimal.Decimal { return c.PerKm })
	add("an hour", func(c store.CardUse) decimal.Decimal { return c.PerHour })
	add("a route", func(c store.CardUse) decimal.Decimal { return c.PerRoute })
	add("a stop", func(c store.CardUse) decimal.Decimal { return c.PerStop })
	return fmt.Sprintf("The routes are priced by %s, at %s.", model.Counted(len(cards), "rate card"), model.JoinWithAnd(rates))
}

func (s Scope) rate(d decimal.Decimal) doc.Value {
	currency, _ := model.ParseCurrency(s.Currency) // It is a run's, and so valid.
	return doc.Amount(currency.FormatRate(d))
}

func (s Scope) ratesSection(cards []store.CardUse, total Figures) doc.Section {
	section := doc.Section{Sheet: "Rates", Title: "The rates used"}
	if len(cards) == 0 {
		return section
	}
	table := doc.Table{Columns: columns(
		"In force from", "Vehicle class", "Per km", "Per hour", "Per route", "Per stop", "kg CO2e per km",
		"First route", "Last route", "Routes", "+Card",
	)}
	for _, card := range cards {
		var emissions doc.Value
		if card.CO2ePerKm != nil {
			emissions = doc.Number(*card.CO2ePerKm, decimalPlaces(*card.CO2ePerKm))
		}
		table.Add(
			doc.Date(card.From),
			doc.Text(cmp.Or(card.Vehicle, "any")),
			s.rate(card.PerKm),
			s.rate(card.PerHour),
			s.rate(card.PerRoute),
			s.rate(card.PerStop),
			emissions,
			doc.Date(card.FirstRoute),
			doc.Date(card.LastRoute),
			doc.Int(card.Routes),
			doc.Text(fmt.Sprint(card.ID)),
		)
	}
	text := "These rate cards priced the routes behind the figures. They are what delivering costs, and not prices."
	if !decimalOf(total.Adjustment).IsZero() {
		text += " Where a route's actual cost is known, that is what its stops share, and the difference is the adjustment."
	}
	section.Add(doc.Paragraph(text), table)
	return section
}
