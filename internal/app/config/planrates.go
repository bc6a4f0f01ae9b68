package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// PlanRates price plans where no rate card does, as without a database. No run uses them.
type PlanRates struct {
	Currency string `koanf:"currency"`
	Rates    `koanf:",squash"`
	// Vehicles holds the rates of the classes that differ. A rate that a class leaves out is the general one.
	Vehicles map[string]Rates `koanf:"vehicles"`
}

// Rates are as on a rate card. Each is nil where it is left out.
type Rates struct {
	PerKm    *decimal.Decimal `koanf:"per_km"`
	PerHour  *decimal.Decimal `koanf:"per_hour"`
	PerRoute *decimal.Decimal `koanf:"per_route"`
	PerStop  *decimal.Decimal `koanf:"per_stop"`
}

// Cards checks the rates, and makes cards of them that cover every date.
func (r PlanRates) Cards() (model.RateCards, error) {
	hasGeneral := r.Rates != Rates{}
	hasRates := hasGeneral || len(r.Vehicles) > 0
	if hasRates != (r.Currency != "") {
		return nil, errors.New("plan_rates needs both a currency and a rate, such as per_km")
	}
	if !hasRates {
		return nil, nil
	}
	currency, err := model.ParseCurrency(r.Currency)
	if err != nil {
		return nil, fmt.Errorf("plan_rates: %w", err)
	}
	classes := slices.Sorted(maps.Keys(r.Vehicles))
	if hasGeneral {
		classes = append(classes, "")
	}
	var cards model.RateCards
	for _, class := range classes {
		own := r.Vehicles[class]
		card := model.RateCard{
			Vehicle:  class,
			Currency: currency,
			PerKm:    *cmp.Or(own.PerKm, r.PerKm, &decimal.Zero),
			PerHour:  *cmp.Or(own.PerHour, r.PerHour, &decimal.Zero),
			PerRoute: *cmp.Or(own.PerRoute, r.PerRoute, &decimal.Zero),
			PerStop:  *cmp.Or(own.PerStop, r.PerStop, &decimal.Zero),
		}
		if err := card.Validate(); err != nil {
			return nil, fmt.Errorf("plan_rates: %w", err)
		}
		cards = append(cards, card)
	}
	return cards, nil
}
