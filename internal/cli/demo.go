package cli

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"text/template"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/access"
	"fairmile/internal/uses/demo"
)

const demoActor = "demo"

// startDemo fills the demo's database if it is empty, computes it, and says how to get in.
func startDemo(ctx context.Context, con *console, uses app.Uses, base string) error {
	demoUses := con.For(model.Operator(demoActor))
	if err := seedDemo(ctx, con, demoUses); err != nil {
		return err
	}
	started, err := demoUses.Runner.StartChanged(ctx, model.Overrides{})
	if err != nil {
		return err
	}
	for _, run := range started {
		if _, err := waitForRun(ctx, con, uses, run, false); err != nil {
			return err
		}
	}
	return printDemoWelcome(ctx, con, uses, base)
}

var demoWelcome = template.Must(template.New("welcome").Parse(`
The demo is ready. Its data is synthetic: {{.Customers}} invented customers, {{.FirstWeek}} to {{.LastWeek}},
in a database of its own. Fairmile is listening on {{.Base}}.

Sign in, once, at {{.SignInLink}}

Or try, in another terminal:

  export TOKEN={{.Token}}
  curl -H "Authorization: Bearer $TOKEN" {{.Base}}/api/v1/weeks
  curl -H "Authorization: Bearer $TOKEN" {{.Base}}/api/v1/customers/{{.CustomerInPath}}/history
  {{.Program}} --demo history --customer {{printf "%q" .Customer}}
  {{.Program}} --demo compare --week {{.LastWeek}}

{{.Base}}/openapi.json describes the API. Ctrl-C stops the demo.
`))

// demoFacts fill in demoWelcome.
type demoFacts struct {
	Program, Base       string
	Token, SignInLink   string
	Customers           int
	FirstWeek, LastWeek model.Week
	// Customer is the one that the examples ask about.
	Customer, CustomerInPath string
}

// printDemoWelcome makes a token and a sign-in link, and prints them with some things to try.
func printDemoWelcome(ctx context.Context, con *console, uses app.Uses, base string) error {
	weeks, err := uses.Store.LatestRevisions(ctx, store.Paging{})
	if err != nil {
		return err
	}
	customers, err := uses.Store.Customers(ctx, store.Paging{})
	if err != nil {
		return err
	}
	token, err := uses.Tokens.Create(ctx, access.Grant{Name: demoActor, Role: model.Admin})
	if err != nil {
		return err
	}
	link, err := uses.Tokens.CreateLink(ctx, base, demoActor, model.Admin)
	if err != nil {
		return err
	}
	largest := slices.MaxFunc(customers.Items, func(a, b store.Customer) int { return a.Locations - b.Locations })

	// One write keeps the welcome whole, whatever else is writing to stderr.
	var welcome strings.Builder
	err = demoWelcome.Execute(&welcome, demoFacts{
		Program:        os.Args[0],
		Base:           base,
		Token:          token.Secret,
		SignInLink:     link,
		Customers:      len(customers.Items),
		FirstWeek:      weeks.Items[0].Week,
		LastWeek:       weeks.Items[len(weeks.Items)-1].Week,
		Customer:       largest.ID,
		CustomerInPath: url.PathEscape(largest.ID),
	})
	if err != nil {
		return err
	}
	_, err = fmt.Fprint(con.stderr, welcome.String())
	return err
}

func seedDemo(ctx context.Context, con *console, uses app.Uses) error {
	weeks, err := uses.Store.LatestRevisions(ctx, store.Paging{Limit: 1})
	if err != nil || len(weeks.Items) > 0 {
		return err
	}
	con.infof("Inventing a distributor and computing its weeks.")
	return demo.Seed(ctx, uses.Rates, uses.Importer, model.DateOf(time.Now()))
}
