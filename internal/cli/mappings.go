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

func (*mappingsListCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	mappings, err := u.Importer.Mappings(ctx)
	if err != nil {
		return err
	}
	return emitList(a, mappings)
}

type mappingsDeleteCmd struct {
	Name string `arg:""`
}

func (c *mappingsDeleteCmd) Run(ctx context.Context, u app.Uses) error {
	return u.Importer.DeleteMapping(ctx, c.Name)
}
