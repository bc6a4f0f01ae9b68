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
	Changed    bool       `xor:"weeks,force" required:"" help:"Every week whose routes or rates changed, as the schedule does."`
	AllMethods bool       `help:"Wait for the costly proxies too."`
	Force      bool       `xor:"force" help:"Run even if the latest run had the same inputs and settings."`
	model.Overrides
}

func (c *runCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	started, unpriced := c.start(ctx, a, u)
	if len(started) == 0 && unpriced != nil {
		return unpriced
	}

	stop, err := a.StartWorker(ctx, jobs.WorkerConfig{Alternatives: c.AllMethods})
	if err != nil {
		return err
	}
	defer stop()
	failures := []error{unpriced}
	for i, run := range started {
		if started[i], err = await(ctx, a, u, run, c.AllMethods); err != nil {
			return err
		}
		failures = append(failures, describeRun(ctx, a, u, started[i]))
	}

	if c.Changed {
		err = emitList(a, append([]store.Run{}, started...))
	} else {
		err = emitOne(a, started[0])
	}
	return errors.Join(append(failures, err)...)
}

// start starts the runs. It may return some with an error about the other weeks.
func (c *runCmd) start(ctx context.Context, a *console, u app.Uses) ([]store.Run, error) {
	if c.Changed {
		return u.Runner.StartChanged(ctx, c.Overrides)
	}
	req := runs.Request{Week: c.Week, Overrides: c.Overrides}
	if c.Force {
		req.Policy = runs.Always
	}
	run, isNew, err := u.Runner.Start(ctx, req)
	if err != nil {
		return nil, err
	}
	if !isNew && run.Status == store.Finished {
		a.sayf("Nothing has changed since run %d; --force runs it again.", run.ID)
	}
	return []store.Run{run}, nil
}

// await shows a run's progress until it ends.
func await(ctx context.Context, a *console, u app.Uses, run store.Run, allMethods bool) (store.Run, error) {
	bar := a.newProgress()
	ended, err := runs.Wait(ctx, u.Store, run.ID, allMethods, func(p store.Progress) {
		if p.Status == store.Running {
			bar.showf("%s: %d of %s", run.Week, p.RoutesDone, count(p.Routes, "route"))
		} else {
			bar.showf("%s: %s by costly proxies to go", run.Week, count(p.PendingAlternatives, "split"))
		}
	})
	bar.clear()
	if ctx.Err() != nil {
		a.sayf("Run %d keeps what it has done. The same command or any worker resumes it; to drop it: fairmile runs cancel %[1]d", run.ID)
	}
	return ended, err
}

// describeRun says what to know about a run that has ended, and fails if it isn't complete.
func describeRun(ctx context.Context, a *console, u app.Uses, run store.Run) error {
	if run.Status == store.Cancelled {
		return fmt.Errorf("run %d was cancelled", run.ID)
	}
	a.sayf("%s: %s in %s. Distances: %s. The cache served %s whole, and %s in all.",
		run.Week, count(run.Routes, "route"), run.EndedAt.Sub(run.CreatedAt).Round(10*time.Millisecond), run.Distances,
		count(run.RoutesReused, "route"), count(int(run.CacheHits), "coalition cost"))
	noteQuality(a, run)
	a.warn(run.Warnings)
	closing, err := u.Store.Closing(ctx, run.Week)
	if err != nil {
		return err
	}
	if closing.ID != 0 && closing.Run != run.ID {
		a.sayf("note: %s is closed with run %d. To make this run the one of record: fairmile restate --week %[1]s --reason REASON", run.Week, closing.Run)
	}
	if run.Complete {
		return nil
	}
	failed, err := u.Store.FailedRoutes(ctx, run.ID)
	if err != nil {
		return err
	}
	var causes model.Problems
	for _, route := range failed {
		causes.Add(model.Problem{Message: route.Failure})
	}
	return fmt.Errorf("%w\n%s", &causes, incompleteness(run))
}

func noteQuality(a *console, run store.Run) {
	if run.RoutesEstimated > 0 {
		a.sayf("note: the shares of %s are sampled estimates, with 95%% intervals", count(run.RoutesEstimated, "route"))
	}
	if run.RoutesUnproven > 0 {
		a.sayf("note: the figures of %s rest on a tour that isn't proven to be the cheapest", count(run.RoutesUnproven, "route"))
	}
}

func incompleteness(run store.Run) string {
	return fmt.Sprintf("run %d of %s is incomplete: %d of %s failed, which leaves %s %s unallocated",
		run.ID, run.Week, run.RoutesFailed, count(run.Routes, "route"), run.Unallocated.Amount, run.Currency)
}
