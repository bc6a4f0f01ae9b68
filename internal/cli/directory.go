package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/store"
)

type customersCmd struct{}

func (*customersCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	page, err := u.Store.Customers(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type locationsCmd struct {
	List   locationsListCmd   `cmd:"" default:"withargs" help:"List locations."`
	Import locationsImportCmd `cmd:"" help:"Store positions, names and customers for later imports of routes."`
}

type locationsListCmd struct {
	Customer string `placeholder:"ID" help:"Only this customer's."`
}

func (c *locationsListCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	page, err := u.Store.Locations(ctx, c.Customer, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type locationsImportCmd struct {
	File string `arg:"" help:"A list of locations."`
	storeFlags
}

func (c *locationsImportCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	file, err := readFile(ctx, c.File)
	if err != nil {
		return err
	}
	report, err := u.Importer.Locations(ctx, file, c.options())
	if err != nil {
		return err
	}
	a.notify(report.Notices)
	return emitOne(a, report)
}
