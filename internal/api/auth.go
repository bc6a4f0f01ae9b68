package api

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/plan"
	"fairmile/internal/store"
)

const bearerScheme = "bearer"

type tokenKey struct{}

// authenticate lets a request through only with a live token, before its body is read.
func (s *Server) authenticate(ctx huma.Context, next func(huma.Context)) {
	scheme, secret, _ := strings.Cut(ctx.Header("Authorization"), " ")
	if !strings.EqualFold(scheme, bearerScheme) {
		s.refuse(ctx, "send a token as \"Authorization: Bearer TOKEN\"; make one with: fairmile token create NAME")
		return
	}
	switch token, err := s.Store.TokenFor(ctx.Context(), strings.TrimSpace(secret)); {
	case errors.Is(err, plan.ErrNotFound):
		s.refuse(ctx, "the token is unknown or has been revoked")
	case err != nil:
		s.Log.ErrorContext(ctx.Context(), "couldn't check a token", "error", err)
		_ = huma.WriteErr(s.api, ctx, http.StatusServiceUnavailable, "the database doesn't answer") // nobody is left to tell
	default:
		next(huma.WithValue(ctx, tokenKey{}, token))
	}
}

func (s *Server) refuse(ctx huma.Context, why string) {
	ctx.SetHeader("WWW-Authenticate", "Bearer")
	_ = huma.WriteErr(s.api, ctx, http.StatusUnauthorized, why) // nobody is left to tell
}

// actor names who is asking, for the record.
func actor(ctx context.Context) string {
	return ctx.Value(tokenKey{}).(store.Token).Actor()
}
