package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

const (
	bearerScheme = "bearer"

	viewer, analyst, admin = store.Viewer, store.Analyst, store.Admin
)

var errNoToken = errors.New("no live token")

type tokenKey struct{}

// guard lets a request through only with a live token that meets the rule, before its body is read.
func (s *Server) guard(route string, rule gate.Rule) func(huma.Context, func(huma.Context)) {
	return func(ctx huma.Context, next func(huma.Context)) {
		c := humaecho.UnwrapV4(ctx)
		c.Response().Header().Set("Cache-Control", "no-store")
		r, end := s.Gate.Begin(c.Request(), route, rule)
		defer end()
		c.SetRequest(r)
		token, err := s.authenticate(r)
		if err != nil {
			writeProblem(c.Response(), s.problem(r.Context(), err))
			return
		}
		leave, err := s.Gate.Admit(c.Response(), r, token, rule)
		if err != nil {
			writeProblem(c.Response(), s.problem(r.Context(), err))
			return
		}
		defer leave()
		if err := checkFields(r.MultipartForm, ctx.Operation()); err != nil {
			writeProblem(c.Response(), s.problem(r.Context(), err))
			return
		}
		next(huma.WithValue(ctx, tokenKey{}, token))
	}
}

func (s *Server) authenticate(r *http.Request) (store.Token, error) {
	why := `send a token as "Authorization: Bearer TOKEN"; make one with: fairmile token create NAME`
	if scheme, secret, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, bearerScheme) {
		token, err := s.Store.TokenFor(r.Context(), strings.TrimSpace(secret))
		if !errors.Is(err, model.ErrNotFound) {
			return token, err
		}
		why = "the token is unknown, has expired or has been revoked"
	}
	return store.Token{}, cmp.Or(s.Gate.Stranger(r.Context()), model.Errorf(errNoToken, "%s", why))
}

// holder returns the token that is asking.
func holder(ctx context.Context) store.Token { return ctx.Value(tokenKey{}).(store.Token) }

// actor names who is asking, for the record.
func actor(ctx context.Context) string { return holder(ctx).Actor() }
