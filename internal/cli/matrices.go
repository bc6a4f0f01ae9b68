package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/store"
)

type matricesCmd struct {
	List   matricesListCmd   `cmd:"" default:"1" help:"List matrices, newest first."`
	Import matricesImportCmd `cmd:"" help:"Store a matrix for later imports of routes."`
}

type matricesListCmd struct{}

func (*matricesListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.Matrices(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type matricesImportCmd struct {
	File      string `arg:"" help:"A matrix of distances."`
	Durations string `placeholder:"FILE" help:"A matrix of durations."`
	storeFlags
}

func (c *matricesImportCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	distances, err := readFile(ctx, c.File)
	if err != nil {
		return err
	}
	durations, err := readOptionalFile(ctx, c.Durations)
	if err != nil {
		return err
	}
	report, err := uses.Importer.Matrix(ctx, distances, durations, c.options())
	if err != nil {
		return err
	}
	con.printNotices(report.Notices)
	return printItem(con, report)
}
