package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/store"
)

type scenariosCmd struct {
	List    scenariosListCmd    `cmd:"" default:"1" help:"List the saved scenarios."`
	Show    scenariosShowCmd    `cmd:"" help:"Print a scenario's changes as JSON."`
	Compare scenariosCompareCmd `cmd:"" help:"Try saved scenarios on a week, side by side."`
	Delete  scenariosDeleteCmd  `cmd:"" help:"Forget a scenario."`
}

type scenariosListCmd struct{}

func (*scenariosListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.Scenarios(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type scenariosShowCmd struct {
	Name string `arg:""`
}

func (c *scenariosShowCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	scenario, err := uses.Analyst.Load(ctx, c.Name)
	if err != nil {
		return err
	}
	con.Format = "json"
	return printItem(con, scenario)
}

type scenariosCompareCmd struct {
	Names []string `arg:"" sep:"none"`
	runFlags
	grossMarginFlag
}

func (c *scenariosCompareCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	comparison, err := uses.Analyst.Compare(ctx, c.query(), c.Names, c.GrossMargin)
	if err != nil {
		return err
	}
	con.printNotes(comparison.Notes())
	con.printWarnings(comparison.Warnings())
	con.printOutdatedWeek(comparison.Run.Week, comparison.Run.Freshness)
	con.printPlannedWeek(comparison.Run.Week, comparison.Run.PlanMark)
	return printList(con, comparison.Scenarios)
}

type scenariosDeleteCmd struct {
	Name string `arg:""`
}

func (c *scenariosDeleteCmd) Run(ctx context.Context, uses app.Uses) error {
	return uses.Analyst.Delete(ctx, c.Name)
}
