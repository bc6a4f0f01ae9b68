package cli

import (
	"context"

	"fairmile/internal/app"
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

func (*scenariosListCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	page, err := u.Store.Scenarios(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type scenariosShowCmd struct {
	Name string `arg:""`
}

func (c *scenariosShowCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	scenario, err := u.Analyst.Load(ctx, c.Name)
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

func (c *scenariosCompareCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	compared, err := u.Analyst.Compare(ctx, c.query(), c.Names)
	if err != nil {
		return err
	}
	a.warn(whatif.WarningsOf(compared))
	return emitList(a, compared)
}

type scenariosDeleteCmd struct {
	Name string `arg:""`
}

func (c *scenariosDeleteCmd) Run(ctx context.Context, u app.Uses) error {
	return u.Analyst.Delete(ctx, c.Name)
}
