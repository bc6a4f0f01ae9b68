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

type closingFlags struct {
	Week  model.Week `required:"" placeholder:"W" help:"The week, as 2026-W51."`
	RunID int64      `name:"run" placeholder:"ID" help:"This run, rather than the week's latest."`
}

type closeCmd struct {
	closingFlags
	Reason string `help:"A note for the record."`
}

func (c *closeCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	closing, err := u.Auditor.Close(ctx, audit.CloseRequest{Week: c.Week, Run: c.RunID, Reason: c.Reason})
	if err != nil {
		return err
	}
	return errors.Join(warnOfRun(ctx, a, u, closing.Run), emitOne(a, closing))
}

type restateCmd struct {
	closingFlags
	Reason string `required:"" help:"Why, for the record."`
}

func (c *restateCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	r, err := u.Auditor.Restate(ctx, audit.CloseRequest{Week: c.Week, Run: c.RunID, Reason: c.Reason})
	if err != nil {
		return err
	}
	a.sayf("%s is restated: run %d (%s) is of record in place of run %d (%s). To see the differences again: fairmile movers --from-run %[4]d --to-run %[2]d",
		r.Week, r.Run, r.Amount, *r.ReplacesRun, *r.ReplacesAmount)
	return errors.Join(warnOfRun(ctx, a, u, r.Run), emit(a, r, firstMovers(a, r.Differences, 0)))
}

type closingsCmd struct {
	Week model.Week `placeholder:"W" help:"Only this week's."`
}

func (c *closingsCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	page, err := u.Store.Closings(ctx, c.Week, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type eventsCmd struct {
	List eventsListCmd `cmd:"" default:"withargs" help:"List the chain from its start."`
	Head eventsHeadCmd `cmd:"" help:"Print the last hash, to keep elsewhere and give to verify --head."`
}

type eventsListCmd struct {
	Kind string `enum:",${events}" default:"" placeholder:"KIND" help:"Only one kind: ${events}."`
}

func (c *eventsListCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	page, err := u.Store.Events(ctx, c.Kind, store.Paging{})
	if err != nil {
		return err
	}
	return emitList(a, page.Items)
}

type eventsHeadCmd struct{}

func (*eventsHeadCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	head, err := u.Store.Head(ctx)
	if err != nil {
		return err
	}
	return emitBare(a, head.Hash, head)
}

type verifyCmd struct{ audit.VerifyRequest }

func (c *verifyCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	v, err := verify(ctx, a, u, c.VerifyRequest)
	if err == nil {
		err = emit(a, v, v.Runs)
	}
	if err != nil {
		return err
	}
	return verdict(a, v)
}

func verify(ctx context.Context, a *console, u app.Uses, req audit.VerifyRequest) (audit.Verification, error) {
	bar := a.newProgress()
	defer bar.clear()
	return u.Auditor.Verify(ctx, req, func(done, total int) { bar.showf("%d of %s", done, count(total, "route")) })
}

func verdict(a *console, v audit.Verification) error {
	if !v.Intact {
		return errors.New(strings.Join(v.Findings, "\n") + "\nthe record is not intact")
	}
	a.sayf("The record is intact: %s and %s. Its head is %s", count(v.Events, "event"), count(len(v.Runs), "run"), v.Head)
	return nil
}
