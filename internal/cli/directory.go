package cli

import (
	"context"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/store"
)

type locationsCmd struct {
	List   locationsListCmd   `cmd:"" default:"withargs" help:"List locations."`
	Import locationsImportCmd `cmd:"" help:"Store positions, names and customers for later imports of routes."`
}

type locationsListCmd struct {
	Customer string `placeholder:"ID" help:"Only this customer's."`
}

func (c *locationsListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	whose, err := con.findCustomerFilter(ctx, uses, c.Customer, time.Time{})
	if err != nil {
		return err
	}
	page, err := uses.Store.Locations(ctx, whose.Customer, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type locationsImportCmd struct {
	File string `arg:"" help:"A list of locations."`
	storeFlags
}

func (c *locationsImportCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	file, err := readFile(ctx, c.File)
	if err != nil {
		return err
	}
	report, err := uses.Importer.Locations(ctx, file, c.options())
	if err != nil {
		return err
	}
	con.printNotices(report.Notices)
	con.printTwinsRemedy(report.Twins, c.DryRun)
	return printItem(con, report)
}
