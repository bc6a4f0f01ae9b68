// Package rates sets and withdraws rate cards.
package rates

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Cards changes which rate cards are in force. It recomputes nothing: the weeks that a change reaches
// then count as outdated.
type Cards struct{ Store *store.Store }

// Saved is a card that has been set.
type Saved struct {
	store.RateCard
	Warnings []string `json:"warnings,omitempty" table:"-" doc:"What looks like a slip, such as a rate far from that of the card before."`
}

// Set checks some rates and puts them in force, in place of any card with the same date and vehicle class.
func (c Cards) Set(ctx context.Context, rates store.Rates) (Saved, error) {
	card, err := rates.Card()
	if err != nil {
		return Saved{}, err
	}
	doubts, err := c.Doubts(ctx, card)
	if err != nil {
		return Saved{}, err
	}
	stored, err := c.SetCard(ctx, card)
	return Saved{RateCard: stored, Warnings: doubts}, err
}

// SetCard is Set for a card that is known to be valid and meant.
func (c Cards) SetCard(ctx context.Context, card model.RateCard) (store.RateCard, error) {
	return c.Store.SetRateCard(ctx, card)
}

// Withdraw takes a card out of force. Runs that used it keep it.
func (c Cards) Withdraw(ctx context.Context, id int64) (store.RateCard, error) {
	return c.Store.RetireRateCard(ctx, id)
}
