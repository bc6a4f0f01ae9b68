package cli

import (
	"context"

	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

type mappingsCmd struct {
	List   mappingsListCmd   `cmd:"" default:"1" help:"List the saved mappings."`
	Delete mappingsDeleteCmd `cmd:"" help:"Forget a mapping."`
}

type mappingsListCmd struct{}

func (*mappingsListCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	mappings, err := importing.Mappings(ctx, s)
	if err != nil {
		return err
	}
	return emitList(a, mappings)
}

type mappingsDeleteCmd struct {
	Name string `arg:""`
}

func (c *mappingsDeleteCmd) Run(ctx context.Context, s *store.Store) error {
	return s.DeleteMapping(ctx, c.Name)
}
