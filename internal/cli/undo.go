package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

type undoFlags struct {
	Week   model.Week `required:"" placeholder:"W" help:"The week, as 2026-W51."`
	Reason string     `required:"" placeholder:"TEXT" help:"Why, for the record."`
}

func (f undoFlags) request() importing.UndoRequest {
	return importing.UndoRequest{Week: f.Week, Reason: f.Reason}
}

type withdrawCmd struct {
	undoFlags
	Date  *model.Date `placeholder:"D" help:"Only this day's routes."`
	Route *string     `placeholder:"ID" help:"Only this route. Give --date too if its id is used on several days."`
}

func (c *withdrawCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	what, err := importing.Select(c.Date, c.Route)
	if err != nil {
		return err
	}
	undone, err := uses.Importer.Withdraw(ctx, c.request(), what)
	if err != nil {
		return err
	}
	return printUndone(con, undone)
}

type revertCmd struct {
	undoFlags
	To int `required:"" placeholder:"N" help:"The revision to go back to, as the command revisions lists it."`
}

func (c *revertCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	undone, err := uses.Importer.Revert(ctx, c.request(), c.To)
	if err != nil {
		return err
	}
	return printUndone(con, undone)
}

// printUndone prints the new revision, what followed from it, and what to do next.
func printUndone(con *console, undone importing.Undone) error {
	if err := printItem(con, undone); err != nil {
		return err
	}
	for _, run := range undone.CancelledRuns {
		con.notef("run %d was in progress, and is cancelled", run)
	}
	if undone.RestoredLocations > 0 {
		con.infof("Restored the position, name or customer of %s.", model.Counted(undone.RestoredLocations, "location"))
	}
	if undone.WithdrawnLocations > 0 || undone.WithdrawnCustomers > 0 {
		con.infof("Took %s and %s off the lists, since no route has them any more.",
			model.Counted(undone.WithdrawnLocations, "location"), model.Counted(undone.WithdrawnCustomers, "customer"))
	}

	week := undone.Week
	switch undone.Next {
	case importing.NothingToDo:
		con.infof("The figures of %s are those of these routes, so there is nothing to compute.", week)
	case importing.Gone:
		con.infof("%s is withdrawn. To bring it back, import it again, or: fairmile revert --week %[1]s --to %d --reason REASON",
			week, undone.Number-1)
	case importing.Compute:
		con.infof("The schedule will compute it, or: fairmile run --week %s", week)
	case importing.ComputeAndRestate:
		con.notef("%s is closed, and keeps its figures until you run and restate it: "+
			"fairmile run --week %[1]s, then fairmile restate --week %[1]s --reason REASON", week)
	case importing.Restate:
		con.notef("%s is closed, and keeps its figures until you restate it: fairmile restate --week %[1]s --reason REASON", week)
	}
	return nil
}

type revisionsCmd struct {
	Week model.Week `required:"" placeholder:"W" help:"The week, as 2026-W51."`
}

func (c *revisionsCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	if _, err := uses.Store.Revision(ctx, c.Week, 0); err != nil {
		return err
	}
	page, err := importing.Revisions(ctx, uses.Store, c.Week, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

func printWithdrawnWeeks(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.WithdrawnWeeks(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}
