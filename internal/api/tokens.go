package api

import (
	"context"
	"net/http"

	"fairmile/internal/store"
)

func (s *Server) tokenRoutes() {
	handle(s, operation{route: "GET /tokens", role: admin, id: "list-tokens", summary: "List tokens, without their secrets"},
		func(ctx context.Context, in *Paging) (store.Page[store.Token], error) {
			tokens, err := s.Store.Tokens(ctx)
			if err != nil {
				return store.Page[store.Token]{}, err
			}
			return store.PageOf(tokens, in.paging())
		})

	handle(s, operation{route: "POST /tokens", role: admin, id: "create-token", summary: "Create a token and get its secret, once", status: http.StatusCreated},
		func(ctx context.Context, in *struct{ Body store.Grant }) (store.NewToken, error) {
			return s.Store.CreateToken(ctx, in.Body, actor(ctx))
		})

	handle(s, operation{route: "DELETE /tokens/{id}", role: admin, id: "revoke-token", summary: "End a token and its sessions at once"},
		func(ctx context.Context, in *ByNumber) (store.Token, error) {
			return s.Store.RevokeToken(ctx, in.ID, actor(ctx))
		})
}
