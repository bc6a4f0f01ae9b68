package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

type runCmd struct {
	Week       model.Week `xor:"weeks" required:"" placeholder:"W" help:"The week, as 2026-W51."`
	Changed    bool       `xor:"weeks,force-changed" required:"" help:"Every week whose routes or rates changed, as the schedule does."`
	Outdated   bool       `xor:"weeks,force-outdated" required:"" help:"Every week whose figures are older than its routes, rates or settings."`
	AllMethods bool       `help:"Wait for the costly proxies too."`
	Force      bool       `xor:"force-changed,force-outdated" help:"Run even if the latest run had the same inputs and settings."`
	model.Overrides
}

func (c *runCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	started, startErr := c.start(ctx, con, uses)
	if len(started) == 0 && startErr != nil {
		return startErr
	}

	stop, err := con.StartWorker(ctx, jobs.WorkerConfig{Alternatives: c.AllMethods})
	if err != nil {
		return err
	}
	defer stop()

	failures := []error{startErr}
	ended := make([]store.Run, len(started))
	for i, run := range started {
		if len(started) > 1 {
			con.infof("Week %d of %d", i+1, len(started))
		}
		ended[i], err = waitForRun(ctx, con, uses, run, c.AllMethods)
		if err != nil {
			return err
		}
		failures = append(failures, reportRun(ctx, con, uses, ended[i]))
	}

	if c.Week.IsZero() {
		err = printList(con, ended)
	} else {
		err = printItem(con, ended[0])
	}
	failures = append(failures, err)
	return errors.Join(failures...)
}

// start starts the runs. It may return some with an error about the other weeks.
func (c *runCmd) start(ctx context.Context, con *console, uses app.Uses) ([]store.Run, error) {
	if c.Changed {
		return uses.Runner.StartChanged(ctx, c.Overrides)
	}
	if c.Outdated {
		return c.startOutdated(ctx, con, uses)
	}
	req := runs.Request{Week: c.Week, Overrides: c.Overrides}
	if c.Force {
		req.Policy = runs.Always
	}
	run, isNew, err := uses.Runner.Start(ctx, req)
	if err != nil {
		return nil, err
	}
	if !isNew && run.Status == store.Finished {
		con.infof("Nothing has changed since run %d; --force runs it again.", run.ID)
	}
	return []store.Run{run}, nil
}

func (c *runCmd) startOutdated(ctx context.Context, con *console, uses app.Uses) ([]store.Run, error) {
	started, err := uses.Runner.StartOutdated(ctx, c.Overrides)
	if len(started) > 0 || err != nil {
		return started, err
	}
	left, err := uses.Store.OutdatedRuns(ctx)
	if err != nil {
		return nil, err
	}
	if len(left) == 0 {
		con.infof("No week is outdated.")
	}
	noteClosedWeeks(con, left) // Those that were withdrawn get no run.
	return nil, nil
}

// waitForRun shows a run's progress until it ends.
func waitForRun(ctx context.Context, con *console, uses app.Uses, run store.Run, allMethods bool) (store.Run, error) {
	bar := con.newProgress()
	ended, err := runs.Wait(ctx, uses.Store, run.ID, allMethods, func(p store.Progress) {
		if p.Status == store.Running {
			bar.showf("%s: %d of %s", run.Week, p.RoutesDone, model.Counted(p.Routes, "route"))
		} else {
			bar.showf("%s: %s by costly proxies to go", run.Week, model.Counted(p.PendingAlternatives, "split"))
		}
	})
	bar.clear()
	if ctx.Err() != nil {
		con.infof("Run %d keeps what it has done. The same command or any worker resumes it; "+
			"to drop it: fairmile runs cancel %d", run.ID, run.ID)
	}
	return ended, err
}

// reportRun says what to know about a run that has ended, and fails if it isn't complete.
func reportRun(ctx context.Context, con *console, uses app.Uses, run store.Run) error {
	if run.Status == store.Cancelled {
		return fmt.Errorf("run %d was cancelled", run.ID)
	}
	took := run.EndedAt.Sub(run.CreatedAt).Round(10 * time.Millisecond)
	con.infof("%s: %s in %s. Distances: %s. The cache served %s whole, and %s in all.",
		run.Week, model.Counted(run.Routes, "route"), took, run.Distances,
		model.Counted(run.RoutesReused, "route"), model.Counted(int(run.CacheHits), "coalition cost"))
	noteQuality(con, run)
	con.printPlannedWeek(run.Week, run.PlanMark)
	con.printWarnings(run.Warnings)
	closing, err := uses.Store.Closing(ctx, run.Week)
	if err != nil {
		return err
	}
	if closing.ID != 0 && closing.Run != run.ID {
		con.notef("%s is closed with run %d. To make this run the one of record: fairmile restate --week %s --reason REASON",
			run.Week, closing.Run, run.Week)
	}
	if run.Complete {
		return nil
	}
	return incompleteRunError(ctx, uses, run)
}

// incompleteRunError lists why each of a run's failed routes failed.
func incompleteRunError(ctx context.Context, uses app.Uses, run store.Run) error {
	failed, err := uses.Store.FailedRoutes(ctx, run.ID)
	if err != nil {
		return err
	}
	var causes model.Problems
	for _, route := range failed {
		causes.Add(model.Problem{Message: route.Failure})
	}
	return fmt.Errorf("%w\n%s", &causes, describeIncomplete(run))
}

func noteQuality(con *console, run store.Run) {
	if run.RoutesEstimated > 0 {
		con.notef("the shares of %s are sampled estimates, with 95%% intervals", model.Counted(run.RoutesEstimated, "route"))
	}
	if run.RoutesUnproven > 0 {
		con.notef("the figures of %s rest on a tour that isn't proven to be the cheapest", model.Counted(run.RoutesUnproven, "route"))
	}
}

func describeIncomplete(run store.Run) string {
	return fmt.Sprintf("run %d of %s is incomplete: %d of %s failed, which leaves %s %s unallocated",
		run.ID, run.Week, run.RoutesFailed, model.Counted(run.Routes, "route"), run.Unallocated.Amount, run.Currency)
}
