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
	// giveUpAfter is the number of attempts after which a job's games are failed,
	// so that a game which kills its worker can't hold a run open for ever.
	giveUpAfter = 20
	// postponeFor is how long a job waits when it can't be done yet.
	postponeFor = 2 * time.Second
)

var errCancelled = errors.New("cancelled")

// batch is a few games of one run.
//
// Queued jobs outlive a release, and metrics are labelled by kind, so the JSON and the kinds below never change.
// They say "routes" because a game's key is that of its first route.
type batch struct {
	Run   int64           `json:"run"`
	Games []store.GameKey `json:"routes"`
}

type gamesArgs struct{ batch }

func (gamesArgs) Kind() string { return "routes" }

type alternativesArgs struct{ batch }

func (alternativesArgs) Kind() string { return "alternatives" }

func (alternativesArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: alternativesQueue}
}

// workGames solves a batch's pending games, and finishes the run if they were its last.
func (w *Worker) workGames(ctx context.Context, job *river.Job[gamesArgs]) error {
	run, games, err := w.load(ctx, job.Args.batch)
	if err != nil || run.Status != store.Running {
		return err
	}
	if isFromOlderVersion(run) {
		w.log.WarnContext(ctx, "cancelled a run that an older version began; its week will be computed again", "run", run.ID)
		return w.db.As(model.Operator("upgrade")).CancelRun(ctx, run.ID)
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	stopIfCancelled := func(ctx context.Context) error {
		now, err := w.store.RunHead(ctx, run.ID)
		if now.Status == store.Cancelled {
			cancel(errCancelled)
		}
		return err
	}
	pending := slices.DeleteFunc(games, func(game store.GameTask) bool { return !game.Pending })
	if giveUp := exhausted(job.JobRow); giveUp != nil {
		err = w.Computer.Abandon(ctx, run, pending, giveUp)
	} else {
		solve := func() error { return w.Computer.Solve(ctx, run, pending) }
		err = w.during(ctx, watchEvery, "check on a run", stopIfCancelled, solve)
	}
	switch {
	case errors.Is(context.Cause(ctx), errCancelled):
		return nil
	case errors.Is(err, roads.ErrUnavailable):
		w.log.WarnContext(ctx, "waiting for the road server", "run", run.ID, "error", err)
		return river.JobSnooze(postponeFor)
	case err != nil:
		return err
	}
	return w.finish(ctx, run)
}

// finish finishes a run if its last game is done, and queues the alternatives that it owes in the same transaction.
func (w *Worker) finish(ctx context.Context, run store.RunHead) error {
	var finished bool
	err := w.store.InTx(ctx, func(tx store.Tx) (err error) {
		finished, err = tx.FinishRun(ctx, run.ID)
		if err != nil || !finished {
			return err
		}
		if err := tx.RefreshStatistics(ctx); err != nil {
			return err
		}
		owing, err := tx.OwingGames(ctx, run.ID)
		if err != nil {
			return err
		}
		var jobs []river.JobArgs
		for keys := range slices.Chunk(owing, maxJobGames) {
			jobs = append(jobs, alternativesArgs{batch{Run: run.ID, Games: keys}})
		}
		return w.insert(ctx, tx, jobs...)
	})
	if finished && err == nil {
		took := time.Since(run.CreatedAt).Round(time.Millisecond)
		w.log.InfoContext(ctx, "run finished", "run", run.ID, "week", run.Week, "took", took)
	}
	return err
}

// workAlternatives adds the costly proxies for a batch, whenever no run needs the processor.
func (w *Worker) workAlternatives(ctx context.Context, job *river.Job[alternativesArgs]) error {
	run, games, err := w.load(ctx, job.Args.batch)
	if err != nil {
		return err
	}
	giveUp := exhausted(job.JobRow)
	if isFromOlderVersion(run) {
		giveUp = errors.New("the run is from an older version of the engine; run the week again")
	}
	for _, game := range games {
		busy, err := w.store.AnyRunning(ctx)
		if err != nil {
			return err
		}
		if busy {
			// The job holds its place while it waits. If it snoozed at once, the worker would fetch and snooze every other one too.
			select {
			case <-time.After(postponeFor):
			case <-ctx.Done():
			}
			return river.JobSnooze(0)
		}

		if giveUp != nil {
			err = w.Computer.AbandonOwed(ctx, run, game, giveUp)
		} else {
			err = w.Computer.AddOwed(ctx, run, game)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// load loads a batch. If a newer version began the run, it leaves the job for a worker that has been upgraded.
func (w *Worker) load(ctx context.Context, b batch) (store.RunHead, []store.GameTask, error) {
	run, err := w.store.RunHead(ctx, b.Run)
	if err != nil {
		return store.RunHead{}, nil, err
	}
	if run.Versions().Compare(model.CurrentVersions()) > 0 || run.DigestScheme > store.LatestScheme {
		return store.RunHead{}, nil, river.JobSnooze(postponeFor)
	}
	games, err := w.store.GameTasks(ctx, b.Run, b.Games)
	return run, games, err
}

func isFromOlderVersion(run store.RunHead) bool {
	return run.Versions().Compare(model.CurrentVersions()) < 0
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
