package api

import (
	"context"
	"net/http"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/access"
)

func (s *server) tokenRoutes() {
	handle(s, operation{route: "GET /tokens", action: model.ManageTokens, id: "list-tokens", summary: "List tokens, without their secrets"},
		func(ctx context.Context, u app.Uses, in *Paging) (store.Page[store.Token], error) {
			tokens, err := u.Store.Tokens(ctx)
			if err != nil {
				return store.Page[store.Token]{}, err
			}
			return store.PageOf(tokens, in.paging())
		})

	handle(s, operation{route: "POST /tokens", action: model.ManageTokens, id: "create-token", summary: "Create a token and get its secret, once", status: http.StatusCreated},
		func(ctx context.Context, u app.Uses, in *struct{ Body access.Grant }) (store.NewToken, error) {
			return u.Tokens.Create(ctx, in.Body)
		})

	handle(s, operation{route: "DELETE /tokens/{id}", action: model.ManageTokens, id: "revoke-token", summary: "End a token and its sessions at once"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (store.Token, error) {
			return u.Tokens.Revoke(ctx, in.ID)
		})
}
