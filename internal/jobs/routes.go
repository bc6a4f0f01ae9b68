package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

const (
	// giveUpAfter is the number of attempts after which a job's routes are failed,
	// so that a route which kills its worker can't hold a run open for ever.
	giveUpAfter = 20
	// waitForOthers is how long a job stands back when it isn't its turn.
	waitForOthers = 2 * time.Second
)

var errCancelled = errors.New("cancelled")

// batch is a few routes of one run. Jobs outlive releases, so its JSON and the kinds below never change.
type batch struct {
	Run    int64            `json:"run"`
	Routes []store.RouteKey `json:"routes"`
}

type routesArgs struct{ batch }

func (routesArgs) Kind() string { return "routes" }

type alternativesArgs struct{ batch }

func (alternativesArgs) Kind() string { return "alternatives" }

func (alternativesArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: alternativesQueue}
}

// workRoutes computes a batch's pending routes, and finishes the run if they were its last.
func (w *Worker) workRoutes(ctx context.Context, job *river.Job[routesArgs]) error {
	run, tasks, err := w.load(ctx, job.Args.batch)
	if err != nil || run.Status != store.Running {
		return err
	}
	if run.Engine < model.Engine {
		w.log.WarnContext(ctx, "cancelled a run that an older version began; its week will be computed again", "run", run.ID)
		_, err := w.store.CancelRun(ctx, run.ID, "upgrade")
		return err
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watch := func(ctx context.Context) error {
		now, err := w.store.RunHead(ctx, run.ID)
		if now.Status == store.Cancelled {
			cancel(errCancelled)
		}
		return err
	}
	pending := slices.DeleteFunc(tasks, func(task store.RouteTask) bool { return !task.Pending })
	if giveUp := exhausted(job.JobRow); giveUp != nil {
		err = w.Computer.Abandon(ctx, run, pending, giveUp)
	} else {
		err = w.during(ctx, watchEvery, "check on a run", watch, func() error { return w.Computer.Routes(ctx, run, pending) })
	}
	switch {
	case errors.Is(context.Cause(ctx), errCancelled):
		return nil
	case errors.Is(err, roads.ErrUnavailable):
		w.log.WarnContext(ctx, "waiting for the road server", "run", run.ID, "error", err)
		return river.JobSnooze(waitForOthers)
	case err != nil:
		return err
	}
	return w.finish(ctx, run)
}

// workAlternatives adds the costly proxies for a batch, whenever no run needs the processor.
func (w *Worker) workAlternatives(ctx context.Context, job *river.Job[alternativesArgs]) error {
	run, tasks, err := w.load(ctx, job.Args.batch)
	if err != nil {
		return err
	}
	giveUp := exhausted(job.JobRow)
	if run.Engine < model.Engine {
		giveUp = errors.New("the run is from an older version of the engine; run the week again")
	}
	for _, task := range tasks {
		switch busy, err := w.store.AnyRunning(ctx); {
		case err != nil:
			return err
		case busy:
			// Standing back in place, rather than snoozing, keeps the whole queue from churning.
			select {
			case <-time.After(waitForOthers):
			case <-ctx.Done():
			}
			return river.JobSnooze(0)
		}
		if giveUp != nil {
			err = w.Computer.AbandonOwed(ctx, run, task, giveUp)
		} else {
			err = w.Computer.Owed(ctx, run, task)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *Worker) load(ctx context.Context, b batch) (store.RunHead, []store.RouteTask, error) {
	run, err := w.store.RunHead(ctx, b.Run)
	if err != nil {
		return store.RunHead{}, nil, err
	}
	if run.Engine > model.Engine {
		return store.RunHead{}, nil, river.JobSnooze(waitForOthers) // for a worker that has been upgraded
	}
	tasks, err := w.store.RouteTasks(ctx, b.Run, b.Routes)
	return run, tasks, err
}

// exhausted returns the cause for giving up on a job, or nil while it has attempts left.
func exhausted(job *rivertype.JobRow) error {
	if job.Attempt <= giveUpAfter {
		return nil
	}
	last := "its worker died"
	if len(job.Errors) > 0 {
		last = job.Errors[len(job.Errors)-1].Error
	}
	return fmt.Errorf("gave up after %d attempts: %s", giveUpAfter, last)
}
