package rates

import (
	"cmp"
	"context"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Draft is a card of which some parts may be left out.
type Draft struct {
	From              model.Date
	Vehicle, Currency string

	PerKm, PerHour, PerRoute, PerStop, CO2ePerKm *decimal.Decimal
}

// Complete takes what a draft leaves out from the card before it. No rate carries over into another currency.
func (c Cards) Complete(ctx context.Context, draft Draft) (store.Rates, error) {
	before, err := c.Before(ctx, draft.From, draft.Vehicle)
	if err != nil {
		return store.Rates{}, err
	}
	currency := cmp.Or(draft.Currency, before.Currency.Code)
	if !strings.EqualFold(currency, before.Currency.Code) {
		before = model.RateCard{CO2ePerKm: before.CO2ePerKm}
	}
	return store.Rates{
		From:      draft.From,
		Vehicle:   draft.Vehicle,
		Currency:  currency,
		PerKm:     *cmp.Or(draft.PerKm, &before.PerKm),
		PerHour:   *cmp.Or(draft.PerHour, &before.PerHour),
		PerRoute:  *cmp.Or(draft.PerRoute, &before.PerRoute),
		PerStop:   *cmp.Or(draft.PerStop, &before.PerStop),
		CO2ePerKm: cmp.Or(draft.CO2ePerKm, model.Optional(before.CO2ePerKm)),
	}, nil
}
