package cli

import (
	"cmp"
	"context"
	"fmt"

	"fairmile/internal/store"
	"fairmile/internal/web"
)

type tokenCmd struct {
	Create tokenCreateCmd `cmd:"" help:"Create a token and print its secret, once."`
	Link   tokenLinkCmd   `cmd:"" help:"Print a link that signs a browser in, once, within a day."`
	List   tokenListCmd   `cmd:"" help:"List tokens, without their secrets."`
	Revoke tokenRevokeCmd `cmd:"" help:"End a token at once."`
}

type tokenCreateCmd struct {
	Name string `arg:"" help:"Who or what will use it. It is recorded with all that the token does."`
}

func (c *tokenCreateCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	token, secret, err := s.CreateToken(ctx, c.Name, actor())
	if err != nil {
		return err
	}
	a.sayf("Keep this token: only its hash is stored.")
	if a.wantsTable() { // bare, for TOKEN=$(fairmile token create NAME)
		_, err := fmt.Fprintln(a.stdout, secret)
		return err
	}
	return emitOne(a, struct {
		store.Token
		Secret string `json:"token"`
	}{token, secret})
}

type tokenLinkCmd struct {
	Name string `arg:"" help:"Who will use it. It is recorded with all that they do."`
	URL  string `placeholder:"URL" help:"Where they reach the server. The default follows from the listen setting."`
}

func (c *tokenLinkCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	code, err := s.CreateLink(ctx, c.Name, actor())
	if err == nil {
		_, err = fmt.Fprintln(a.stdout, web.SignInLink(cmp.Or(c.URL, baseURL(a.config.Listen)), code))
	}
	return err
}

type tokenListCmd struct{}

func (*tokenListCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	tokens, err := s.Tokens(ctx)
	if err != nil {
		return err
	}
	return emitList(a, tokens)
}

type tokenRevokeCmd struct {
	ID int64 `arg:"" help:"The token's id."`
}

func (c *tokenRevokeCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	token, err := s.RevokeToken(ctx, c.ID, actor())
	if err != nil {
		return err
	}
	return emitOne(a, token)
}
