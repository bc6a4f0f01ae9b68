package cli

import (
	"context"
	"fmt"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

type weeksCmd struct{}

func (*weeksCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	page, err := runs.Weeks(ctx, u.Store, store.Paging{})
	if err != nil {
		return err
	}
	var warnings []string
	for _, week := range page.Items {
		if week.RoutesWarned > 0 {
			warnings = append(warnings, warnedRun(week.Week, week.Run, week.RoutesWarned))
		}
	}
	a.warn(warnings)
	return emitList(a, page.Items)
}

func warnedRun(week model.Week, run int64, routes int) string {
	return fmt.Sprintf("Run %d of %s has warnings on %s; to see them: fairmile runs show %[1]d", run, week, count(routes, "route"))
}

type runsCmd struct {
	List   runsListCmd   `cmd:"" default:"withargs" help:"List runs, newest first."`
	Show   runsShowCmd   `cmd:"" help:"List a run's routes, with their costs or why they failed."`
	Cancel runsCancelCmd `cmd:"" help:"Cancel a run that hasn't finished."`
}

type runsListCmd struct {
	Week model.Week `placeholder:"W" help:"Only this week's."`
}

func (c *runsListCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	page, err := u.Store.Runs(ctx, c.Week, store.Paging{})
	if err != nil {
		return err
	}
	var warnings []string
	for _, run := range page.Items {
		if run.RoutesWarned > 0 {
			warnings = append(warnings, warnedRun(run.Week, run.ID, run.RoutesWarned))
		}
	}
	a.warn(warnings)
	return emitList(a, page.Items)
}

type runsShowCmd struct {
	ID int64 `arg:"" help:"The run's id."`
}

func (c *runsShowCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	run, err := u.Store.Run(ctx, c.ID)
	if err != nil {
		return err
	}
	routes, err := u.Store.RunRoutes(ctx, c.ID, "", store.Paging{})
	if err != nil {
		return err
	}
	a.warn(run.Warnings)
	return emit(a, struct {
		Run    store.Run        `json:"run"`
		Routes []store.RunRoute `json:"routes"`
	}{run, routes.Items}, routes.Items)
}

type runsCancelCmd struct {
	ID int64 `arg:"" help:"The run's id."`
}

func (c *runsCancelCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	run, err := u.Runner.Cancel(ctx, c.ID)
	if err != nil {
		return err
	}
	return emitOne(a, run)
}
