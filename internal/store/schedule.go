package store

import (
	"context"
	"time"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// Schedule is when changed weeks were last recomputed, and when they next will be.
type Schedule struct {
	NextDue  time.Time  `json:"next_due"`
	LastTick *time.Time `json:"last_tick,omitempty"`
}

// Schedule returns the schedule's state. There is none before a server has started.
func (s *Reader) Schedule(ctx context.Context) (Schedule, error) {
	return one(ctx, s, pgx.RowToStructByName[Schedule], `SELECT next_due, last_tick FROM schedule`)
}

// SetSchedule sets the next due time, unless a tick is overdue at now and must be made up first.
func (s *Store) SetSchedule(ctx context.Context, now, next time.Time) error {
	return s.to(model.Operate).exec(ctx, `
		INSERT INTO schedule (next_due) VALUES ($2)
		ON CONFLICT (only_row) DO UPDATE SET next_due = $2 WHERE schedule.next_due > $1`, now, next)
}

// ScheduleNoLaterThan sets the next due time, unless a tick is due sooner already.
func (s *Store) ScheduleNoLaterThan(ctx context.Context, latest time.Time) error {
	return s.to(model.Operate).exec(ctx, `
		INSERT INTO schedule (next_due) VALUES ($1)
		ON CONFLICT (only_row) DO UPDATE SET next_due = $1 WHERE schedule.next_due > $1`, latest)
}

// ClaimTick moves the schedule on to next if a tick is due at now, and reports
// whether it was. Of several servers that try at once, one succeeds.
func (tx Tx) ClaimTick(ctx context.Context, now, next time.Time) (bool, error) {
	changed, err := tx.to(model.Operate).execCount(ctx, `UPDATE schedule SET next_due = $2, last_tick = $1 WHERE next_due <= $1`, now, next)
	return changed == 1, err
}
