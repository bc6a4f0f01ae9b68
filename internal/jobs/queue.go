// Package jobs keeps the schedule and works the queue. The database says what
// is left to do, and a job only points at some of it, so any job may run twice.
package jobs

import (
	"cmp"
	"context"
	"log/slog"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"fairmile/internal/store"
)

// A job takes a few games: enough that the queue costs little beside them,
// and few enough that workers finish at about the same time.
const (
	maxJobGames = 8
	maxJobStops = 160
)

// Queue adds jobs. It does no work itself: see [Queue.StartWorker].
type Queue struct {
	db     *store.DB
	client *river.Client[pgx.Tx]
	log    *slog.Logger
}

// NewQueue returns the queue in a database.
func NewQueue(db *store.DB, log *slog.Logger) (*Queue, error) {
	client, err := river.NewClient(riverpgxv5.New(db.Pool()), &river.Config{Logger: queueLog(log), MaxAttempts: maxAttempts})
	return &Queue{db: db, client: client, log: log}, err
}

// AddGames queues a new run's games. The largest go first, so that no long game is left to the end.
func (q *Queue) AddGames(ctx context.Context, tx store.Tx, runID int64, games []store.NewGame) error {
	largestFirst := func(a, b store.NewGame) int { return cmp.Compare(b.Stops(), a.Stops()) }
	var jobs []river.JobArgs
	next := batch{Run: runID}
	stops := 0
	for i, game := range slices.SortedStableFunc(slices.Values(games), largestFirst) {
		next.Games = append(next.Games, game.Key())
		stops += game.Stops()
		if len(next.Games) == maxJobGames || stops >= maxJobStops || i == len(games)-1 {
			jobs = append(jobs, gamesArgs{next})
			next.Games = nil
			stops = 0
		}
	}
	return q.insert(ctx, tx, jobs...)
}

// insert adds jobs that commit with the transaction. The store has checked the principal by then,
// since a job only points at rows that were written in that same transaction.
func (q *Queue) insert(ctx context.Context, tx store.Tx, jobs ...river.JobArgs) error {
	if len(jobs) == 0 {
		return nil
	}
	params := make([]river.InsertManyParams, len(jobs))
	for i, args := range jobs {
		params[i].Args = args
	}
	_, err := q.client.InsertManyFastTx(ctx, tx.Conn, params)
	return err
}
