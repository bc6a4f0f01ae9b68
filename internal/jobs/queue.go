// Package jobs keeps the schedule and works the queue. The database says what
// is left to do, and a job only points at some of it, so any job may run twice.
package jobs

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// A job takes a few routes, so that the queue costs little beside them, and no
// more, so that workers finish together.
const (
	maxJobRoutes = 8
	maxJobStops  = 160
)

// Queue starts runs and watches them. It does no work itself: see [Queue.StartWorker].
type Queue struct {
	store  *store.Store
	client *river.Client[pgx.Tx]
	log    *slog.Logger
}

// NewQueue returns the queue in a store's database.
func NewQueue(s *store.Store, log *slog.Logger) (*Queue, error) {
	client, err := river.NewClient(riverpgxv5.New(s.Pool()), &river.Config{Logger: queueLog(log), MaxAttempts: maxAttempts})
	return &Queue{store: s, client: client, log: log}, err
}

// Start starts a run, or finds the earlier one that answers the request.
func (q *Queue) Start(ctx context.Context, req runs.Request) (run store.Run, isNew bool, err error) {
	var started runs.Started
	err = q.store.InTx(ctx, func(tx store.Tx) (err error) {
		if started, err = runs.Start(ctx, tx, req); err != nil {
			return err
		}
		// The longest first, so that no long route is left to the end.
		routes := slices.SortedStableFunc(slices.Values(started.Routes), func(a, b store.PricedRoute) int { return cmp.Compare(b.Stops, a.Stops) })
		var jobs []river.InsertManyParams
		for len(routes) > 0 {
			args := routesArgs{batch{Run: started.ID}}
			for stops := 0; len(routes) > 0 && len(args.Routes) < maxJobRoutes && stops < maxJobStops; routes = routes[1:] {
				args.Routes = append(args.Routes, routes[0].Key)
				stops = stops + routes[0].Stops
			}
			jobs = append(jobs, river.InsertManyParams{Args: args})
		}
		return q.insert(ctx, tx, jobs)
	})
	if err != nil {
		return store.Run{}, false, err
	}
	run, err = q.store.Run(ctx, started.ID)
	return run, len(started.Routes) > 0, err
}

// StartChanged starts a run of every open week whose routes or rates changed, and
// returns those with the ones already under way. A week that can't be priced
// doesn't hold up the others: it is named in the error, which matches model.ErrInvalid.
func (q *Queue) StartChanged(ctx context.Context, settings model.Settings, actor string) ([]store.Run, error) {
	weeks, err := runs.Weeks(ctx, q.store, store.Paging{})
	if err != nil {
		return nil, err
	}
	var started []store.Run
	var unpriced []error
	for _, week := range weeks.Items {
		if week.State != runs.Changed && week.State != runs.Running && week.State != runs.Unpriced {
			continue
		}
		switch run, _, err := q.Start(ctx, runs.Request{Week: week.Week, Settings: settings, Policy: runs.IfChanged, Actor: actor}); {
		case errors.Is(err, model.ErrInvalid):
			unpriced = append(unpriced, err)
		case err != nil:
			return started, err
		default:
			started = append(started, run)
		}
	}
	return started, errors.Join(unpriced...)
}

// finish finishes a run if its last route is done, and queues what it owes in the same transaction.
func (q *Queue) finish(ctx context.Context, run store.RunHead) error {
	var finished bool
	err := q.store.InTx(ctx, func(tx store.Tx) (err error) {
		if finished, err = tx.FinishRun(ctx, run.ID); err != nil || !finished {
			return err
		}
		if err := tx.RefreshStatistics(ctx); err != nil {
			return err
		}
		owing, err := tx.OwingRoutes(ctx, run.ID)
		if err != nil {
			return err
		}
		var jobs []river.InsertManyParams
		for keys := range slices.Chunk(owing, maxJobRoutes) {
			jobs = append(jobs, river.InsertManyParams{Args: alternativesArgs{batch{Run: run.ID, Routes: keys}}})
		}
		return q.insert(ctx, tx, jobs)
	})
	if finished && err == nil {
		q.log.InfoContext(ctx, "run finished", "run", run.ID, "week", run.Week, "took", time.Since(run.CreatedAt).Round(time.Millisecond))
	}
	return err
}

func (q *Queue) insert(ctx context.Context, tx store.Tx, jobs []river.InsertManyParams) error {
	if len(jobs) == 0 {
		return nil
	}
	_, err := q.client.InsertManyFastTx(ctx, tx.Conn, jobs)
	return err
}

// outlast is how long Wait puts up with a database that is away.
const outlast = 2 * time.Minute

// Wait reports a run's progress until it ends and, if all is set, until it owes no alternatives.
func (q *Queue) Wait(ctx context.Context, id int64, all bool, report func(store.Progress)) (store.Run, error) {
	began := time.Now()
	for heard := began; ; {
		var run store.Run
		progress, err := q.store.Progress(ctx, id)
		ended := progress.Status == store.Cancelled || progress.Status == store.Finished && (!all || progress.PendingAlternatives == 0)
		if ended {
			run, err = q.store.Run(ctx, id)
		}
		switch {
		case store.IsOutage(err) && time.Since(heard) < outlast:
		case err != nil || ended:
			return run, err
		default:
			heard = time.Now()
			report(progress)
		}
		// Looking less often as time passes adds about a fiftieth to the wait.
		select {
		case <-time.After(min(max(time.Since(began)/50, 25*time.Millisecond), time.Second)):
		case <-ctx.Done():
			return store.Run{}, context.Cause(ctx)
		}
	}
}
