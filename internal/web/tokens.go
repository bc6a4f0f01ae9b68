package web

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/access"
)

func (s *site) tokensPage(r *request) (response, error) { return s.showTokens(r, nil) }

// createToken answers with the page itself, since a redirect would put the secret in an address.
func (s *site) createToken(r *request) (response, error) {
	grant := access.Grant{Name: r.text("name"), Role: model.Role(r.text("role")), Expires: r.text("expires")}
	made, err := r.uses.Tokens.Create(r.Context(), grant)
	if err != nil {
		return response{}, err
	}
	clear(r.Form)
	return s.showTokens(r, &made)
}

func revokeToken(r *request) (response, error) {
	if _, err := r.uses.Tokens.Revoke(r.Context(), r.integer("id")); err != nil {
		return response{}, err
	}
	return redirect("/tokens")
}

func (s *site) showTokens(r *request, made *store.NewToken) (response, error) {
	tokens, err := r.uses.Store.Tokens(r.Context())
	if err != nil {
		return response{}, err
	}
	slices.Reverse(tokens)
	live := slices.DeleteFunc(slices.Clone(tokens), func(token store.Token) bool { return !token.Live() })
	return s.render(r, "tokens", "Tokens", struct {
		Made   *store.NewToken
		Tokens table
		Live   []store.Token
	}{made, s.tokenTable(r, tokens), live})
}

func (s *site) tokenTable(r *request, tokens []store.Token) table {
	return newTable(r, "tokens", "Tokens", tokens, func(token store.Token) row {
		expires := "never"
		if token.ExpiresAt != nil {
			expires = s.localTime(*token.ExpiresAt)
		}
		return row{
			{"Name", prose(token.Name)},
			{"No.", text(fmt.Sprint(token.ID))},
			{"Role", text(string(token.Role))},
			{"Status", text(token.Status)},
			{"Expires", text(expires)},
			{"Created", text(s.localTime(token.CreatedAt))},
			{"By", text(actorName(token.CreatedBy))},
		}
	})
}
