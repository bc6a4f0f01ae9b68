package cli

import (
	"context"
	"errors"
	"strings"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

type closeCmd struct {
	Week   model.Week `required:"" placeholder:"W" help:"The week, as 2026-W51."`
	RunID  int64      `name:"run" placeholder:"ID" help:"This run, rather than the week's latest."`
	Reason string     `help:"A note for the record."`
}

func (c *closeCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	closing, err := uses.Auditor.Close(ctx, audit.CloseRequest{Week: c.Week, Run: c.RunID, Reason: c.Reason})
	if err != nil {
		return err
	}
	warningsErr := printRunWarnings(ctx, con, uses, closing.Run)
	return errors.Join(warningsErr, printItem(con, closing))
}

type restateCmd struct {
	Week     model.Week `xor:"weeks" required:"" placeholder:"W" help:"The week, as 2026-W51."`
	Outdated bool       `xor:"weeks,run" required:"" help:"Every closed week that is outdated and has been computed again."`
	RunID    int64      `xor:"run" name:"run" placeholder:"ID" help:"This run, rather than the week's latest. An older run must be named."`
	Reason   string     `required:"" help:"Why, for the record."`
}

func (c *restateCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	if c.Outdated {
		closings, err := uses.Auditor.RestateOutdated(ctx, c.Reason)
		if len(closings) == 0 && err != nil {
			return err
		}
		return errors.Join(printList(con, closings), err)
	}
	r, err := uses.Auditor.Restate(ctx, audit.CloseRequest{Week: c.Week, Run: c.RunID, Reason: c.Reason})
	if err != nil {
		return err
	}
	if r.Run == 0 {
		con.infof("%s is restated as withdrawn: run %d (%s) is no longer of record, and the week is open again.",
			r.Week, *r.ReplacesRun, *r.ReplacesAmount)
		return printData(con, r, limitMovers(con, r.Differences, 0))
	}
	con.infof("%s is restated: run %d (%s) is of record in place of run %d (%s). "+
		"To see the differences again: fairmile movers --from-run %d --to-run %d",
		r.Week, r.Run, r.Amount, *r.ReplacesRun, *r.ReplacesAmount,
		*r.ReplacesRun, r.Run)
	warningsErr := printRunWarnings(ctx, con, uses, r.Run)
	differences := limitMovers(con, r.Differences, 0)
	return errors.Join(warningsErr, printData(con, r, differences))
}

type closingsCmd struct {
	Week model.Week `placeholder:"W" help:"Only this week's."`
}

func (c *closingsCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.Closings(ctx, c.Week, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type eventsCmd struct {
	List eventsListCmd `cmd:"" default:"withargs" help:"List the chain from its start."`
	Head eventsHeadCmd `cmd:"" help:"Print the last hash, to keep elsewhere and give to verify --head."`
}

type eventsListCmd struct {
	Kind string `enum:",${events}" default:"" placeholder:"KIND" help:"Only one kind: ${events}."`
}

func (c *eventsListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.Events(ctx, c.Kind, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type eventsHeadCmd struct{}

func (*eventsHeadCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	head, err := uses.Store.Head(ctx)
	if err != nil {
		return err
	}
	return printValue(con, head.Hash, head)
}

type verifyCmd struct{ audit.VerifyRequest }

func (c *verifyCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	verification, err := verify(ctx, con, uses, c.VerifyRequest)
	if err != nil {
		return err
	}
	if err := printData(con, verification, verification.Runs); err != nil {
		return err
	}
	return reportVerification(con, verification)
}

func verify(ctx context.Context, con *console, uses app.Uses, req audit.VerifyRequest) (audit.Verification, error) {
	bar := con.newProgress()
	defer bar.clear()
	return uses.Auditor.Verify(ctx, req, bar.counter("route"))
}

// reportVerification says that the record is intact, or fails with what was found.
func reportVerification(con *console, v audit.Verification) error {
	if !v.Intact {
		return errors.New(strings.Join(v.Findings, "\n") + "\nthe record is not intact")
	}
	con.infof("The record is intact: %s and %s. Its head is %s", model.Counted(v.Events, "event"), model.Counted(len(v.Runs), "run"), v.Head)
	return nil
}

func printRunWarnings(ctx context.Context, con *console, uses app.Uses, id int64) error {
	run, err := uses.Store.Run(ctx, id)
	con.printWarnings(run.Warnings)
	con.printOutdatedWeek(run.Week, run.Freshness)
	con.printPlannedWeek(run.Week, run.PlanMark)
	if run.Planned {
		con.notef("The week keeps these figures when you import the routes that were driven, until you run and restate it.")
	}
	return err
}
