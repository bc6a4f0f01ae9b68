package api

import (
	"context"
	"net/http"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/access"
)

func (s *server) tokenRoutes() {
	handle(s, handler.listTokens, operation{
		route:   "GET /tokens",
		id:      "list-tokens",
		summary: "List tokens, without their secrets",
		action:  model.ManageTokens,
	})
	handle(s, handler.createToken, operation{
		route:   "POST /tokens",
		id:      "create-token",
		summary: "Create a token and get its secret, once",
		action:  model.ManageTokens,
		status:  http.StatusCreated,
	})
	handle(s, handler.revokeToken, operation{
		route:   "DELETE /tokens/{id}",
		id:      "revoke-token",
		summary: "End a token and its sessions at once",
		action:  model.ManageTokens,
	})
}

func (h handler) listTokens(ctx context.Context, in *Paging) (store.Page[store.Token], error) {
	tokens, err := h.Store.Tokens(ctx)
	if err != nil {
		return store.Page[store.Token]{}, err
	}
	return store.PageOf(tokens, in.paging())
}

type createTokenRequest struct{ Body access.Grant }

func (h handler) createToken(ctx context.Context, in *createTokenRequest) (store.NewToken, error) {
	return h.Tokens.Create(ctx, in.Body)
}

func (h handler) revokeToken(ctx context.Context, in *ByNumber) (store.Token, error) {
	return h.Tokens.Revoke(ctx, in.ID)
}
