package web

import (
	"fmt"
	"slices"

	"fairmile/internal/store"
)

func (s *site) tokensPage(r *request) (response, error) { return s.showTokens(r, nil) }

// createToken answers with the page itself, since a redirect would put the secret in an address.
func (s *site) createToken(r *request) (response, error) {
	grant := store.Grant{Name: r.text("name"), Role: store.Role(r.text("role")), Expires: r.text("expires")}
	made, err := s.Store.CreateToken(r.Context(), grant, r.token.Actor())
	if err != nil {
		return response{}, err
	}
	clear(r.Form)
	return s.showTokens(r, &made)
}

func (s *site) revokeToken(r *request) (response, error) {
	if _, err := s.Store.RevokeToken(r.Context(), r.integer("id"), r.token.Actor()); err != nil {
		return response{}, err
	}
	return redirect("/tokens")
}

func (s *site) showTokens(r *request, made *store.NewToken) (response, error) {
	tokens, err := s.Store.Tokens(r.Context())
	if err != nil {
		return response{}, err
	}
	slices.Reverse(tokens)
	type t = store.Token
	list := newTable(r, "tokens", "Tokens", tokens,
		column[t]{"Token", func(t t) cell { return text(fmt.Sprint(t.ID)) }},
		column[t]{"Name", func(t t) cell { return prose(t.Name) }},
		column[t]{"Role", func(t t) cell { return text(string(t.Role)) }},
		column[t]{"Status", func(t t) cell { return text(t.Status) }},
		column[t]{"Expires", func(t t) cell {
			if t.ExpiresAt == nil {
				return text("never")
			}
			return text(s.clock(*t.ExpiresAt))
		}},
		column[t]{"Created", func(t t) cell { return text(s.clock(t.CreatedAt)) }},
		column[t]{"By", func(t t) cell { return text(t.CreatedBy) }})
	return s.page(r, "tokens", "Tokens", struct {
		Made   *store.NewToken
		Tokens table
		Live   []t
	}{made, list, slices.DeleteFunc(slices.Clone(tokens), func(t t) bool { return !t.Live() })})
}
