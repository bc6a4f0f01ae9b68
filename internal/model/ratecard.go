package model

import (
	"fmt"

	"github.com/shopspring/decimal"
)

// RateCard prices routes from a date on. Rates are in major units and may be
// finer than the currency, as 0.875 a km is. The zero RateCard prices nothing.
type RateCard struct {
	// ID is 0 until the card is stored.
	ID   int64
	From Date
	// Vehicle is the class that the card is for, or empty for any.
	Vehicle                           string
	Currency                          Currency
	PerKm, PerHour, PerRoute, PerStop decimal.Decimal
	// CO2ePerKm is in kg.
	CO2ePerKm decimal.NullDecimal
}

// Validate refuses any rate that [CheckDecimal] does.
func (c RateCard) Validate() error {
	rates := []struct {
		name  string
		value decimal.Decimal
	}{
		{"per km", c.PerKm},
		{"per hour", c.PerHour},
		{"per route", c.PerRoute},
		{"per stop", c.PerStop},
		{"of CO2e per km", c.CO2ePerKm.Decimal},
	}
	for _, rate := range rates {
		if err := CheckDecimal(rate.value); err != nil {
			return Errorf(ErrInvalid, "the rate %s %w", rate.name, err)
		}
	}
	return nil
}

// FormatRate writes all of a rate's decimals, and at least as many as the currency has.
func (c Currency) FormatRate(rate decimal.Decimal) Amount {
	return Amount(rate.StringFixed(max(c.Decimals, -rate.Exponent())))
}

// RateCards is every card in force, in any order, with at most one for each date and vehicle class.
type RateCards []RateCard

// For picks a route's card: the latest for its vehicle class that is effective
// on its date, or failing that the latest for any vehicle.
func (cards RateCards) For(date Date, vehicle string) (RateCard, error) {
	for _, class := range []string{vehicle, ""} {
		if latest := cards.latest(date, class); latest != nil {
			return *latest, nil
		}
	}
	class := ""
	if vehicle != "" {
		class = fmt.Sprintf(" and vehicle %q", vehicle)
	}
	return RateCard{}, Errorf(ErrInvalid, "no rate card covers %s%s; add one %s", date, class, Wording{
		Commands: fmt.Sprintf("with: fairmile rates set --from %s --currency CODE --per-km RATE", date),
		Pages:    "on the Rates page",
	})
}

// latest returns the latest card for exactly one vehicle class that is effective on a date, or nil.
func (cards RateCards) latest(date Date, class string) *RateCard {
	var latest *RateCard
	for i, card := range cards {
		if card.Vehicle != class || card.From.Compare(date) > 0 {
			continue
		}
		if latest == nil || card.From.Compare(latest.From) > 0 {
			latest = &cards[i]
		}
	}
	return latest
}
