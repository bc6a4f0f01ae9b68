package jobs

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/riverqueue/river"
	"github.com/robfig/cron/v3"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// tickPoll is how often a server asks the database whether a tick is due.
const tickPoll = time.Second

// Schedule says when changed weeks are recomputed.
type Schedule struct {
	cron cron.Schedule
	zone *time.Location
}

// ParseSchedule reads a cron expression, with optional seconds, or a descriptor
// such as "@weekly" or "@every 1h". "off" gives nil.
func ParseSchedule(spec string, zone *time.Location) (*Schedule, error) {
	if spec == "off" {
		return nil, nil
	}
	if strings.Contains(spec, "TZ=") {
		return nil, fmt.Errorf("schedule %q names a time zone; give that as the timezone setting", spec)
	}
	parser := cron.NewParser(cron.SecondOptional | cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow | cron.Descriptor)
	parsed, err := parser.Parse(spec)
	if err != nil {
		return nil, fmt.Errorf(`schedule %q: %w; write it like "0 2 * * MON" or "@every 1h", or "off"`, spec, err)
	}
	// February 29 comes within cron's five years of looking from here, and February 30 never.
	if parsed.Next(time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)).IsZero() {
		return nil, fmt.Errorf("schedule %q is never due", spec)
	}
	return &Schedule{parsed, zone}, nil
}

// Next returns the first tick after now.
//
// Given a zone, cron skips 02:30 when the clocks go forward and fires it twice
// when they go back. So it is given the wall clock as if that were UTC, and each
// time on the wall becomes one instant: a skipped one comes just after the change.
func (s *Schedule) Next(now time.Time) time.Time {
	if s.isInterval() {
		return s.cron.Next(now)
	}
	for wall := s.cron.Next(s.wallClock(now)); ; wall = s.cron.Next(wall) {
		tick := time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), wall.Second(), 0, s.zone)
		if early := wall.Sub(s.wallClock(tick)); early > 0 {
			tick = tick.Add(early)
		}
		if tick.After(now) {
			return tick
		}
	}
}

// isInterval is true of "@every", which counts from the last tick rather than by the calendar.
func (s *Schedule) isInterval() bool {
	_, ok := s.cron.(cron.ConstantDelaySchedule)
	return ok
}

func (s *Schedule) wallClock(t time.Time) time.Time {
	_, offset := t.In(s.zone).Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

type tickArgs struct{}

func (tickArgs) Kind() string { return "tick" }

func (tickArgs) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: scheduleQueue} }

// resumeSchedule brings the stored due time into line with the settings, as a server starts.
// An interval keeps the count that is under way, or a server that restarts often would never tick.
func (w *Worker) resumeSchedule(ctx context.Context) error {
	now := time.Now()
	next := w.Schedule.Next(now)
	if w.Schedule.isInterval() {
		return w.store.ScheduleNoLaterThan(ctx, next)
	}
	return w.store.SetSchedule(ctx, now, next)
}

// tick queues the tick if it is due. The due time is in the database, so a tick
// missed while down is made up, and it moves on in the transaction that queues
// the job, so that a tick is neither lost nor run twice.
func (w *Worker) tick(ctx context.Context) error {
	now := time.Now()
	return w.store.InTx(ctx, func(tx store.Tx) error {
		due, err := tx.ClaimTick(ctx, now, w.Schedule.Next(now))
		if err != nil || !due {
			return err
		}
		return w.insert(ctx, tx, tickArgs{})
	})
}

func (w *Worker) workTick(ctx context.Context, _ *river.Job[tickArgs]) error {
	runner := w.Uses(model.Operator("schedule")).Runner
	_, err := runner.StartChanged(ctx, model.Overrides{})
	if errors.Is(err, model.ErrInvalid) {
		w.log.WarnContext(ctx, "the schedule passed over weeks that can't be priced", "error", err)
		return nil
	}
	return err
}
