// Package access hands out tokens and sign-in links, and finds out who a secret belongs to.
// What a principal may then do is decided by model.Principal.May.
package access

import (
	"context"
	"net/url"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Tokens gives and takes away access.
type Tokens struct{ Store *store.Store }

// Create makes a token. Its secret can't be had again.
func (t Tokens) Create(ctx context.Context, grant Grant) (store.NewToken, error) {
	if err := grant.checkHolder(); err != nil {
		return store.NewToken{}, err
	}
	life, err := grant.life()
	if err != nil {
		return store.NewToken{}, err
	}
	return t.Store.CreateToken(ctx, grant.Name, grant.role(), life)
}

// Revoke ends a token at once, and with it its sessions.
func (t Tokens) Revoke(ctx context.Context, id int64) (store.Token, error) {
	return t.Store.RevokeToken(ctx, id)
}

// CreateLink returns an address that signs one browser in, once, under a name and a role.
// base is where that browser reaches the server. The link replaces any unused one of that name.
func (t Tokens) CreateLink(ctx context.Context, base, name string, role model.Role) (string, error) {
	grant := Grant{Name: name, Role: role}
	if err := grant.checkHolder(); err != nil {
		return "", err
	}
	code, err := t.Store.CreateLink(ctx, grant.Name, grant.role())
	if err != nil {
		return "", err
	}
	return strings.TrimSuffix(base, "/") + "/sign-in?code=" + url.QueryEscape(code), nil
}

// WithdrawLinks ends every link that hasn't been used, and counts them.
func (t Tokens) WithdrawLinks(ctx context.Context) (int64, error) {
	return t.Store.WithdrawLinks(ctx)
}
