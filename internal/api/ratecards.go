package api

import (
	"context"
	"net/http"

	"fairmile/internal/store"
)

type rateCardsQuery struct {
	Retired bool `query:"retired" doc:"Include the cards that were replaced or withdrawn."`
	Paging
}

type setRateCardRequest struct{ Body store.Rates }

func (s *Server) rateCardRoutes() {
	handle(s, operation{route: "GET /rate-cards", role: viewer, id: "list-rate-cards", summary: "List the rate cards in force"},
		func(ctx context.Context, in *rateCardsQuery) (store.Page[store.RateCard], error) {
			return s.Store.RateCards(ctx, in.Retired, in.paging())
		})

	handle(s, operation{route: "POST /rate-cards", role: admin, id: "set-rate-card", summary: "Set the rates from a date on", status: http.StatusCreated},
		func(ctx context.Context, in *setRateCardRequest) (store.RateCard, error) {
			card, err := in.Body.Card()
			if err != nil {
				return store.RateCard{}, err
			}
			return s.Store.SetRateCard(ctx, card, actor(ctx))
		})

	handle(s, operation{route: "GET /rate-cards/{id}", role: viewer, id: "get-rate-card", summary: "Get a rate card"},
		func(ctx context.Context, in *ByNumber) (store.RateCard, error) { return s.Store.RateCard(ctx, in.ID) })

	handle(s, operation{route: "DELETE /rate-cards/{id}", role: admin, id: "withdraw-rate-card", summary: "Withdraw a rate card; runs that used it keep it"},
		func(ctx context.Context, in *ByNumber) (store.RateCard, error) {
			return s.Store.RetireRateCard(ctx, in.ID, actor(ctx))
		})
}
