package rates

import (
	"context"
	"fmt"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// farFactor is the change in a rate that is more often a slip than a fact. Fuel and wages seldom move by half at once.
var farFactor = decimal.RequireFromString("1.5")

// Before returns the card that new rates would replace or follow. For a date before every card it is the first one.
// The zero card means that there is none.
func (c Cards) Before(ctx context.Context, from model.Date, vehicle string) (model.RateCard, error) {
	cards, err := c.Store.CardsInForce(ctx)
	if err != nil {
		return model.RateCard{}, err
	}
	if card, err := cards.For(from, vehicle); err == nil {
		return card, nil
	}
	var first model.RateCard
	for _, card := range cards {
		applies := card.Vehicle == vehicle || card.Vehicle == ""
		if applies && (first.ID == 0 || card.From.Compare(first.From) < 0) {
			first = card
		}
	}
	return first, nil
}

// Doubts says, a sentence each, what looks like a slip in a card that is about to be set.
func (c Cards) Doubts(ctx context.Context, card model.RateCard) ([]string, error) {
	before, err := c.Before(ctx, card.From, card.Vehicle)
	return doubts(before, card), err
}

func doubts(before, card model.RateCard) []string {
	currency := card.Currency
	var found []string
	if kmCostsMoreThanHour(card) && !kmCostsMoreThanHour(before) {
		found = append(found, fmt.Sprintf("A km costs more than an hour: %s against %s %s. Is a decimal point missing, or are they swapped?",
			currency.FormatRate(card.PerKm), currency.FormatRate(card.PerHour), currency.Code))
	}
	switch {
	case before.ID == 0:
		return found
	case before.Currency != currency:
		return append(found, fmt.Sprintf("The currency changes from %s to %s.", before.Currency.Code, currency.Code))
	}

	changes := []struct {
		name     string
		from, to decimal.Decimal
	}{
		{"per km", before.PerKm, card.PerKm},
		{"per hour", before.PerHour, card.PerHour},
		{"per route", before.PerRoute, card.PerRoute},
		{"per stop", before.PerStop, card.PerStop},
	}
	for _, change := range changes {
		if !farApart(change.from, change.to) {
			continue
		}
		verb := "rises"
		if change.to.LessThan(change.from) {
			verb = "falls"
		}
		found = append(found, fmt.Sprintf("The rate %s %s from %s to %s %s.",
			change.name, verb, currency.FormatRate(change.from), currency.FormatRate(change.to), currency.Code))
	}
	return found
}

func kmCostsMoreThanHour(card model.RateCard) bool {
	return card.PerHour.IsPositive() && card.PerKm.GreaterThan(card.PerHour)
}

func farApart(a, b decimal.Decimal) bool {
	return decimal.Max(a, b).GreaterThan(decimal.Min(a, b).Mul(farFactor))
}
