package cli

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"slices"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/access"
	"fairmile/internal/uses/demo"
	"fairmile/internal/uses/importing"
)

const demoActor = "demo"

// startDemo fills the demo's database if it is empty, computes it, and says how to get in.
func startDemo(ctx context.Context, a *console, u app.Uses, base string) error {
	demoUses := a.For(model.Operator(demoActor))
	if err := seedDemo(ctx, a, demoUses); err != nil {
		return err
	}
	started, err := demoUses.Runner.StartChanged(ctx, model.Overrides{})
	if err != nil {
		return err
	}
	for _, run := range started {
		if _, err := await(ctx, a, u, run, false); err != nil {
			return err
		}
	}

	weeks, err := u.Store.LatestRevisions(ctx, store.Paging{})
	if err != nil {
		return err
	}
	customers, err := u.Store.Customers(ctx, store.Paging{})
	if err != nil {
		return err
	}
	token, err := u.Tokens.Create(ctx, access.Grant{Name: demoActor, Role: model.Admin})
	if err != nil {
		return err
	}
	link, err := u.Tokens.CreateLink(ctx, base, demoActor, model.Admin)
	if err != nil {
		return err
	}
	last := weeks.Items[len(weeks.Items)-1].Week
	chain := slices.MaxFunc(customers.Items, func(a, b store.Customer) int { return a.Locations - b.Locations }).ID
	_, err = fmt.Fprintf(a.stderr, `
The demo is ready. Its data is synthetic: %[1]d invented customers, %[2]s to %[3]s,
in a database of its own. Fairmile is listening on %[4]s.

Sign in, once, at %[9]s

Or try, in another terminal:

  export TOKEN=%[5]s
  curl -H "Authorization: Bearer $TOKEN" %[4]s/api/v1/weeks
  curl -H "Authorization: Bearer $TOKEN" %[4]s/api/v1/customers/%[6]s/history
  %[7]s --demo history --customer %[8]q
  %[7]s --demo compare --week %[3]s

%[4]s/openapi.json describes the API. Ctrl-C stops the demo.
`, len(customers.Items), weeks.Items[0].Week, last, base, token.Secret, url.PathEscape(chain), os.Args[0], chain, link)
	return err
}

func seedDemo(ctx context.Context, a *console, u app.Uses) error {
	weeks, err := u.Store.LatestRevisions(ctx, store.Paging{Limit: 1})
	if err != nil || len(weeks.Items) > 0 {
		return err
	}
	a.sayf("Inventing a distributor and computing its weeks.")
	distributor := demo.Generate(model.DateOf(time.Now()).Week().AddWeeks(-1))
	for _, card := range distributor.Rates {
		if _, err := u.Rates.SetCard(ctx, card); err != nil {
			return err
		}
	}
	_, err = u.Importer.Batch(ctx, ingest.File{Name: "synthetic demo"}, ingest.Batch{Routes: distributor.Routes}, importing.RouteOptions{})
	return err
}
