package planning

import (
	"fmt"
	"slices"
	"time"

	"fairmile/internal/model"
)

// price gives each day's vehicles their rates. They all come from one set of cards, since costs from
// two couldn't be compared: the first that covers every day and class. Otherwise the vehicles keep the
// file's own rates, or have none. It returns a notice if it passed over some cards.
func (p Planner) price(days []Day) (notices []string, err error) {
	var gap string
	for _, cards := range []model.RateCards{p.Rates, p.fallbackFor(days)} {
		if len(cards) == 0 {
			continue
		}
		if uncovered := findUncovered(cards, days); uncovered != "" {
			gap = uncovered
			continue
		}
		if gap != "" {
			notices = append(notices, fmt.Sprintf("no rate card covers %s, so the plan uses the rates for plans in the settings", gap))
		}
		return notices, applyCards(cards, days)
	}
	if gap != "" {
		notices = append(notices, fmt.Sprintf("no rate card covers %s, so the plan uses no rate cards, and its cost is not money", gap))
	}
	return notices, nil
}

// fallbackFor returns the rates of the settings, unless the file has its own or its lengths aren't km.
func (p Planner) fallbackFor(days []Day) model.RateCards {
	hasRates := func(g model.VehicleGroup) bool { return g.Rates != nil }
	if slices.ContainsFunc(days, func(d Day) bool { return d.Unitless || slices.ContainsFunc(d.Vehicles, hasRates) }) {
		return nil
	}
	return p.FallbackRates
}

// cardFor picks the card that a run would. Orders without a date get the latest.
func cardFor(cards model.RateCards, date model.Date, class string) (model.RateCard, error) {
	if date.IsZero() {
		date = model.DateOf(time.Date(9999, time.December, 31, 0, 0, 0, 0, time.UTC))
	}
	return cards.For(date, class)
}

// findUncovered names the first day and class that have no card. It is empty if all have one.
func findUncovered(cards model.RateCards, days []Day) string {
	for _, day := range days {
		for _, group := range day.Vehicles {
			if _, err := cardFor(cards, day.Date, group.Class); err == nil {
				continue
			}
			if day.Date.IsZero() {
				return "a " + vehicleNoun(group.Class)
			}
			return fmt.Sprintf("a %s on %s", vehicleNoun(group.Class), day.Date)
		}
	}
	return ""
}

func applyCards(cards model.RateCards, days []Day) error {
	var currency model.Currency
	for _, day := range days {
		for i, group := range day.Vehicles {
			card, err := cardFor(cards, day.Date, group.Class)
			if err != nil {
				return err
			}
			if currency.Code != "" && card.Currency != currency {
				return model.Errorf(model.ErrInvalid, "the rate cards for these orders are in both %s and %s, and one plan needs one currency; "+
					"correct the cards, or plan the days separately", currency.Code, card.Currency.Code)
			}
			currency = card.Currency
			day.Vehicles[i].Rates = &card
		}
	}
	return nil
}
