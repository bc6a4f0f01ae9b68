package api

import (
	"context"
	"net/http"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/rates"
)

func (s *server) rateCardRoutes() {
	handle(s, handler.listRateCards, operation{
		route:   "GET /rate-cards",
		id:      "list-rate-cards",
		summary: "List the rate cards in force",
		action:  model.Read,
	})
	handle(s, handler.setRateCard, operation{
		route:   "POST /rate-cards",
		id:      "set-rate-card",
		summary: "Set the rates from a date on",
		action:  model.SetRates,
		status:  http.StatusCreated,
	})
	handle(s, handler.getRateCard, operation{
		route:   "GET /rate-cards/{id}",
		id:      "get-rate-card",
		summary: "Get a rate card",
		action:  model.Read,
	})
	handle(s, handler.withdrawRateCard, operation{
		route:   "DELETE /rate-cards/{id}",
		id:      "withdraw-rate-card",
		summary: "Withdraw a rate card; runs that used it keep it",
		action:  model.SetRates,
	})
}

type rateCardsQuery struct {
	Retired bool `query:"retired" doc:"Include the cards that were replaced or withdrawn."`
	Paging
}

type setRateCardRequest struct{ Body store.Rates }

func (h handler) listRateCards(ctx context.Context, in *rateCardsQuery) (store.Page[store.RateCard], error) {
	return h.Store.RateCards(ctx, in.Retired, in.paging())
}

func (h handler) setRateCard(ctx context.Context, in *setRateCardRequest) (rates.Saved, error) {
	return h.Rates.Set(ctx, in.Body)
}

func (h handler) getRateCard(ctx context.Context, in *ByNumber) (store.RateCard, error) {
	return h.Store.RateCard(ctx, in.ID)
}

func (h handler) withdrawRateCard(ctx context.Context, in *ByNumber) (store.RateCard, error) {
	return h.Rates.Withdraw(ctx, in.ID)
}
