package access

import (
	"context"

	"fairmile/internal/store"
)

// Authenticator finds out who is asking. It is the one use that comes before there is a principal.
// A secret that belongs to nobody, or no longer works, is a model.ErrNotFound.
type Authenticator struct{ DB *store.DB }

// Token returns the live token that has a secret.
func (a Authenticator) Token(ctx context.Context, secret string) (store.Token, error) {
	return a.DB.TokenFor(ctx, secret)
}

// Session returns the live token under which a browser is signed in.
func (a Authenticator) Session(ctx context.Context, session string) (store.Token, error) {
	return a.DB.SessionToken(ctx, session)
}

// SignInWithToken opens a session under a token, and returns the secret for the browser's cookie.
func (a Authenticator) SignInWithToken(ctx context.Context, secret string) (session string, err error) {
	token, err := a.DB.TokenFor(ctx, secret)
	if err != nil {
		return "", err
	}
	return a.DB.OpenSession(ctx, token)
}

// SignInWithLink uses up a link's code, and opens a session as SignInWithToken does.
func (a Authenticator) SignInWithLink(ctx context.Context, code string) (session string, err error) {
	token, err := a.DB.RedeemLink(ctx, code)
	if err != nil {
		return "", err
	}
	return a.DB.OpenSession(ctx, token)
}

// SignOut ends a session.
func (a Authenticator) SignOut(ctx context.Context, session string) error {
	return a.DB.CloseSession(ctx, session)
}
