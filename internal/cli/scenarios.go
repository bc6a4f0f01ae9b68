package cli

import (
	"context"

	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

type scenariosCmd struct {
	List    scenariosListCmd    `cmd:"" default:"1" help:"List the saved scenarios."`
	Show    scenariosShowCmd    `cmd:"" help:"Print a scenario's changes as JSON."`
	Compare scenariosCompareCmd `cmd:"" help:"Try saved scenarios on a week, side by side."`
	Delete  scenariosDeleteCmd  `cmd:"" help:"Forget a scenario."`
}

type scenariosListCmd struct{}

func (*scenariosListCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	page, err := s.Scenarios(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type scenariosShowCmd struct {
	Name string `arg:""`
}

func (c *scenariosShowCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	scenario, err := whatif.Load(ctx, s, c.Name)
	if err != nil {
		return err
	}
	a.Format = "json"
	return emitOne(a, scenario)
}

type scenariosCompareCmd struct {
	Names []string `arg:"" sep:"none"`
	baseFlags
}

func (c *scenariosCompareCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	compared, err := a.analyst(s).Compare(ctx, c.query(), c.Names)
	if err != nil {
		return err
	}
	a.warn(whatif.WarningsOf(compared))
	return emitList(a, compared)
}

type scenariosDeleteCmd struct {
	Name string `arg:""`
}

func (c *scenariosDeleteCmd) Run(ctx context.Context, s *store.Store) error {
	return s.DeleteScenario(ctx, c.Name)
}
