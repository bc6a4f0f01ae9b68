// Package rates sets and withdraws rate cards.
package rates

import (
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// Cards changes which rate cards are in force. It recomputes nothing: an open week
// then counts as changed, and a closed one keeps its figures until it is restated.
type Cards struct{ Store *store.Store }

// Set checks some rates and puts them in force, in place of any card with the same date and vehicle class.
func (c Cards) Set(ctx context.Context, rates store.Rates) (store.RateCard, error) {
	card, err := rates.Card()
	if err != nil {
		return store.RateCard{}, err
	}
	return c.SetCard(ctx, card)
}

// SetCard is Set for a card that is known to be valid.
func (c Cards) SetCard(ctx context.Context, card model.RateCard) (store.RateCard, error) {
	return c.Store.SetRateCard(ctx, card)
}

// Withdraw takes a card out of force. Runs that used it keep it.
func (c Cards) Withdraw(ctx context.Context, id int64) (store.RateCard, error) {
	return c.Store.RetireRateCard(ctx, id)
}

// OutdatedWeeks lists the closed weeks whose figures aren't by the routes and rates now in force.
func (c Cards) OutdatedWeeks(ctx context.Context) ([]runs.Week, error) {
	weeks, err := runs.Weeks(ctx, c.Store.Reader, store.Paging{})
	return slices.DeleteFunc(weeks.Items, func(w runs.Week) bool { return w.State != runs.Outdated }), err
}
