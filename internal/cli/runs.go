package cli

import (
	"context"
	"fmt"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

type weeksCmd struct {
	Withdrawn bool `help:"List the withdrawn weeks instead, with who withdrew each and why."`
}

func (c *weeksCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	if c.Withdrawn {
		return printWithdrawnWeeks(ctx, con, uses)
	}
	page, err := runs.Weeks(ctx, uses.Store, store.Paging{})
	if err != nil {
		return err
	}
	var warnings []string
	var planned model.PlannedWeeks
	for _, week := range page.Items {
		planned.Add(week.Week, week.PlanMark)
		if week.RoutesWarned > 0 {
			warnings = append(warnings, runWarning(week.Week, week.Run, week.RoutesWarned))
		}
	}
	con.printWarnings(warnings)
	con.printPlanned(planned)
	if err := noteOutdatedWeeks(ctx, con, uses); err != nil {
		return err
	}
	return printList(con, page.Items)
}

func runWarning(week model.Week, run int64, routes int) string {
	return fmt.Sprintf("Run %d of %s has warnings on %s; to see them: fairmile runs show %d",
		run, week, model.Counted(routes, "route"), run)
}

type runsCmd struct {
	List   runsListCmd   `cmd:"" default:"withargs" help:"List runs, newest first."`
	Show   runsShowCmd   `cmd:"" help:"List a run's routes, with their costs or why they failed."`
	Cancel runsCancelCmd `cmd:"" help:"Cancel a run that hasn't finished."`
}

type runsListCmd struct {
	Week model.Week `placeholder:"W" help:"Only this week's."`
}

func (c *runsListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.Runs(ctx, c.Week, store.Paging{})
	if err != nil {
		return err
	}
	var warnings []string
	for _, run := range page.Items {
		if run.RoutesWarned > 0 {
			warnings = append(warnings, runWarning(run.Week, run.ID, run.RoutesWarned))
		}
	}
	con.printWarnings(warnings)
	return printList(con, page.Items)
}

type runsShowCmd struct {
	ID int64 `arg:"" help:"The run's id."`
}

func (c *runsShowCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	run, err := uses.Store.Run(ctx, c.ID)
	if err != nil {
		return err
	}
	routes, err := uses.Store.RunRoutes(ctx, c.ID, "", store.Paging{})
	if err != nil {
		return err
	}
	con.printWarnings(run.Warnings)
	con.printOutdatedWeek(run.Week, run.Freshness)
	con.printPlannedWeek(run.Week, run.PlanMark)
	return printData(con, runWithRoutes{Run: run, Routes: routes.Items}, routes.Items)
}

// runWithRoutes is what runs show prints as JSON.
type runWithRoutes struct {
	Run    store.Run        `json:"run"`
	Routes []store.RunRoute `json:"routes"`
}

type runsCancelCmd struct {
	ID int64 `arg:"" help:"The run's id."`
}

func (c *runsCancelCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	run, err := uses.Runner.Cancel(ctx, c.ID)
	if err != nil {
		return err
	}
	return printItem(con, run)
}
