package cli

import (
	"context"

	"fairmile/internal/plan"
	"fairmile/internal/runs"
	"fairmile/internal/store"
)

type weeksCmd struct{}

func (*weeksCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	page, err := runs.Weeks(ctx, s, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type runsCmd struct {
	List   runsListCmd   `cmd:"" default:"withargs" help:"List runs, newest first."`
	Show   runsShowCmd   `cmd:"" help:"List a run's routes, with their costs or why they failed."`
	Cancel runsCancelCmd `cmd:"" help:"Cancel a run that hasn't finished."`
}

type runsListCmd struct {
	Week plan.Week `placeholder:"W" help:"Only this week's."`
}

func (c *runsListCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	page, err := s.Runs(ctx, c.Week, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type runsShowCmd struct {
	ID int64 `arg:"" help:"The run's id."`
}

func (c *runsShowCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	run, err := s.Run(ctx, c.ID)
	if err != nil {
		return err
	}
	routes, err := s.RunRoutes(ctx, c.ID, "", store.Paging{})
	if err != nil {
		return err
	}
	return emit(a, struct {
		Run    store.Run        `json:"run"`
		Routes []store.RunRoute `json:"routes"`
	}{run, routes.Items}, routes.Items)
}

type runsCancelCmd struct {
	ID int64 `arg:"" help:"The run's id."`
}

func (c *runsCancelCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	run, err := s.CancelRun(ctx, c.ID, actor())
	if err != nil {
		return err
	}
	return emitOne(a, run)
}
