package api

import (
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

const bearerScheme = "bearer"

type tokenKey struct{}

// guard lets a request through only with a live token that meets the rule. It decides before the body is read.
func (s *server) guard(route string, rule gate.Rule) func(huma.Context, func(huma.Context)) {
	return func(ctx huma.Context, next func(huma.Context)) {
		c := humaecho.UnwrapV4(ctx)
		c.Response().Header().Set("Cache-Control", "no-store")
		r, end := s.app.Gate.Begin(c.Request(), route, rule)
		defer end()
		c.SetRequest(r)

		if err := s.admit(ctx, rule, next); err != nil {
			writeProblem(c.Response(), s.problem(r.Context(), err))
		}
	}
}

// admit calls next with the request's token in its context, or says why the request is refused.
func (s *server) admit(ctx huma.Context, rule gate.Rule, next func(huma.Context)) error {
	c := humaecho.UnwrapV4(ctx)
	r := c.Request()
	token, err := s.authenticate(r)
	if err != nil {
		return err
	}
	leave, err := s.app.Gate.Admit(c.Response(), r, token, rule)
	if err != nil {
		return err
	}
	defer leave()
	if err := checkFields(r.MultipartForm, ctx.Operation()); err != nil {
		return err
	}
	next(huma.WithValue(ctx, tokenKey{}, token))
	return nil
}

func (s *server) authenticate(r *http.Request) (store.Token, error) {
	why := `send a token as "Authorization: Bearer TOKEN"; make one with: fairmile token create NAME`
	scheme, secret, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if strings.EqualFold(scheme, bearerScheme) {
		token, err := s.app.Authenticator().Token(r.Context(), strings.TrimSpace(secret))
		if !errors.Is(err, model.ErrNotFound) {
			return token, err
		}
		why = "the token is unknown, has expired or has been revoked"
	}
	if err := s.app.Gate.Stranger(r.Context()); err != nil {
		return store.Token{}, err
	}
	return store.Token{}, model.Errorf(gate.ErrNoToken, "%s", why)
}

// tokenOf returns the token that guard let through.
func tokenOf(ctx context.Context) store.Token { return ctx.Value(tokenKey{}).(store.Token) }
