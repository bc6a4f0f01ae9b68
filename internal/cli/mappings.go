package cli

import (
	"context"

	"fairmile/internal/app"
)

type mappingsCmd struct {
	List   mappingsListCmd   `cmd:"" default:"1" help:"List the saved mappings."`
	Delete mappingsDeleteCmd `cmd:"" help:"Forget a mapping."`
}

type mappingsListCmd struct{}

func (*mappingsListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	mappings, err := uses.Importer.Mappings(ctx)
	if err != nil {
		return err
	}
	return printList(con, mappings)
}

type mappingsDeleteCmd struct {
	Name string `arg:""`
}

func (c *mappingsDeleteCmd) Run(ctx context.Context, uses app.Uses) error {
	return uses.Importer.DeleteMapping(ctx, c.Name)
}
