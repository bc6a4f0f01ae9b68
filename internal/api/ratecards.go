package api

import (
	"context"
	"net/http"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

type rateCardsQuery struct {
	Retired bool `query:"retired" doc:"Include the cards that were replaced or withdrawn."`
	Paging
}

type setRateCardRequest struct{ Body store.Rates }

func (s *server) rateCardRoutes() {
	handle(s, operation{route: "GET /rate-cards", action: model.Read, id: "list-rate-cards", summary: "List the rate cards in force"},
		func(ctx context.Context, u app.Uses, in *rateCardsQuery) (store.Page[store.RateCard], error) {
			return u.Store.RateCards(ctx, in.Retired, in.paging())
		})

	handle(s, operation{route: "POST /rate-cards", action: model.SetRates, id: "set-rate-card", summary: "Set the rates from a date on", status: http.StatusCreated},
		func(ctx context.Context, u app.Uses, in *setRateCardRequest) (store.RateCard, error) {
			return u.Rates.Set(ctx, in.Body)
		})

	handle(s, operation{route: "GET /rate-cards/{id}", action: model.Read, id: "get-rate-card", summary: "Get a rate card"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (store.RateCard, error) {
			return u.Store.RateCard(ctx, in.ID)
		})

	handle(s, operation{route: "DELETE /rate-cards/{id}", action: model.SetRates, id: "withdraw-rate-card", summary: "Withdraw a rate card; runs that used it keep it"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (store.RateCard, error) {
			return u.Rates.Withdraw(ctx, in.ID)
		})
}
