package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/uses/access"
)

type tokenCmd struct {
	Create tokenCreateCmd `cmd:"" help:"Create a token and print its secret, once."`
	Link   tokenLinkCmd   `cmd:"" help:"Print a link that signs a browser in, once, within a day."`
	Unlink tokenUnlinkCmd `cmd:"" help:"Withdraw every link that hasn't been used."`
	List   tokenListCmd   `cmd:"" help:"List tokens, without their secrets."`
	Revoke tokenRevokeCmd `cmd:"" help:"End a token and its sessions at once."`
}

// holderFlags says whom a token is for.
type holderFlags struct {
	Name string     `arg:"" help:"Who or what will use it. It is recorded with all that they do."`
	Role model.Role `enum:"viewer,analyst,admin" default:"viewer" help:"A viewer reads and takes reports. An analyst also imports, runs and asks what-ifs. An admin also sets rates, closes weeks and manages tokens."`
}

type tokenCreateCmd struct {
	holderFlags
	Expires string `placeholder:"90d" help:"How long it lasts, as 90d or 12h, or never."`
}

func (c *tokenCreateCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	made, err := uses.Tokens.Create(ctx, access.Grant{Name: c.Name, Role: c.Role, Expires: c.Expires})
	if err != nil {
		return err
	}
	lasts := "never expires"
	if made.ExpiresAt != nil {
		lasts = "expires at " + made.ExpiresAt.Local().Format(time.DateTime)
	}
	con.infof("Token %d has the %s role (see --role), and %s. Keep it: only its hash is stored.", made.ID, made.Role, lasts)
	return printValue(con, made.Secret, made)
}

type tokenLinkCmd struct {
	holderFlags
	URL string `placeholder:"URL" help:"Where they reach the server. The default follows from the settings."`
}

func (c *tokenLinkCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	base := cmp.Or(c.URL, con.baseURL(con.Config.Listen))
	if !strings.HasPrefix(base, "http://") && !strings.HasPrefix(base, "https://") {
		return fmt.Errorf("--url is %q; write it as https://fairmile.example.com", base)
	}
	link, err := uses.Tokens.CreateLink(ctx, base, c.Name, c.Role)
	if err != nil {
		return err
	}
	type signInLink struct {
		URL string `json:"url"`
	}
	return printValue(con, link, signInLink{URL: link})
}

type tokenUnlinkCmd struct{}

func (*tokenUnlinkCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	links, err := uses.Tokens.WithdrawLinks(ctx)
	if err != nil {
		return err
	}
	con.infof("Withdrew %s.", model.Counted(int(links), "link"))
	return nil
}

type tokenListCmd struct{}

func (*tokenListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	tokens, err := uses.Store.Tokens(ctx)
	if err != nil {
		return err
	}
	return printList(con, tokens)
}

type tokenRevokeCmd struct {
	ID int64 `arg:"" help:"The token's id, from token list."`
}

func (c *tokenRevokeCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	token, err := uses.Tokens.Revoke(ctx, c.ID)
	if err != nil {
		return err
	}
	return printItem(con, token)
}
