package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Closing makes a run its week's run of record. One without a run restates a withdrawn week, which is then open again.
type Closing struct {
	ID       int64        `json:"id"`
	Week     model.Week   `json:"week"`
	Run      int64        `json:"run" doc:"0 where a withdrawn week was restated, and has no figures."`
	Amount   model.Amount `json:"amount" doc:"The week's cost in that run."`
	Currency string       `json:"currency"`
	// ReplacesRun is set on a restatement.
	ReplacesRun    *int64        `json:"replaces_run,omitempty" doc:"On a restatement, the run of record until then."`
	ReplacesAmount *model.Amount `json:"replaces_amount,omitempty"`
	Reason         string        `json:"reason,omitempty"`
	CreatedBy      string        `json:"created_by"`
	CreatedAt      time.Time     `json:"created_at"`
	// Freshness is that of the run. Reader.Closing leaves it out.
	model.Freshness
	model.PlanMark
}

func scanClosing(row pgx.CollectableRow) (Closing, error) {
	scanned, err := pgx.RowToStructByName[struct {
		Closing
		PlannedStops, Stops int
	}](row)
	scanned.PlanMark = model.MarkPlanned(scanned.PlannedStops, scanned.Stops)
	return scanned.Closing, err
}

const selectClosings = `
	SELECT c.id, coalesce(run.week, old.week) AS week, coalesce(c.run_id, 0) AS run, coalesce(run.currency, old.currency) AS currency,
		c.reason, c.created_by, c.created_at, old.id AS replaces_run,
		(SELECT major_units(coalesce(sum(amount), 0), coalesce(run.decimals, old.decimals)) FROM run_routes WHERE run_id = run.id) AS amount,
		(SELECT major_units(sum(amount), old.decimals) FROM run_routes WHERE run_id = old.id) AS replaces_amount,
		coalesce(v.planned_stops, 0) AS planned_stops, coalesce(v.stops, 0) AS stops
	FROM closings c LEFT JOIN runs run ON run.id = c.run_id LEFT JOIN revisions v ON v.id = run.revision_id
	LEFT JOIN closings before ON before.id = c.replaces LEFT JOIN runs old ON old.id = before.run_id`

// Closings lists closings and restatements, oldest first: those of one week, or all if week is zero.
func (s *Reader) Closings(ctx context.Context, week model.Week, p Paging) (Page[Closing], error) {
	return paginate(p, func(c Closing) int64 { return c.ID }, func(after int64, limit *int) ([]Closing, error) {
		closings, err := all(ctx, s, scanClosing,
			selectClosings+` WHERE ($1::text IS NULL OR $1 IN (run.week, old.week)) AND c.id > $2 ORDER BY c.id LIMIT $3`, week, after, limit)
		if err != nil {
			return nil, err
		}
		outdated, err := s.FreshnessAndUse(ctx, mapSlice(closings, func(c Closing) int64 { return c.Run })...)
		for i := range closings {
			closings[i].Freshness = outdated[closings[i].Run]
		}
		return closings, err
	})
}

// Closing returns the closing in force for a week, or the zero Closing if the week is open.
func (s *Reader) Closing(ctx context.Context, week model.Week) (Closing, error) {
	closings, err := all(ctx, s, scanClosing, selectClosings+`
		WHERE run.week = $1 AND c.id IN (SELECT id FROM closings_in_force('infinity')) ORDER BY c.id DESC LIMIT 1`, week)
	if len(closings) == 0 {
		return Closing{}, err
	}
	return closings[0], err
}

// AddClosing closes a run's week, in place of an earlier closing unless replaces is 0.
func (tx Tx) AddClosing(ctx context.Context, run RunHead, replaces int64, reason string) (Closing, error) {
	id, err := one(ctx, tx.to(model.CloseWeeks), pgx.RowTo[int64], `
		INSERT INTO closings (run_id, replaces, reason, created_by) VALUES ($1, $2, $3, $4) RETURNING id`,
		run.ID, nullIfZero(replaces), reason, tx.who.Actor)
	if err != nil {
		return Closing{}, err
	}
	kind := weekClosed
	if replaces != 0 {
		kind = weekRestated
	}
	if err := tx.record(ctx, kind, id); err != nil {
		return Closing{}, err
	}
	return tx.Closing(ctx, run.Week)
}

// AddEmptyClosing restates a withdrawn week with its empty revision, in place of the closing in force.
func (tx Tx) AddEmptyClosing(ctx context.Context, empty Revision, replaces int64, reason string) (Closing, error) {
	id, err := one(ctx, tx.to(model.CloseWeeks), pgx.RowTo[int64], `
		INSERT INTO closings (empty_revision_id, replaces, reason, created_by) VALUES ($1, $2, $3, $4) RETURNING id`,
		empty.ID, replaces, reason, tx.who.Actor)
	if err != nil {
		return Closing{}, err
	}
	if err := tx.record(ctx, weekRestatedEmpty, id); err != nil {
		return Closing{}, err
	}
	return one(ctx, tx, scanClosing, selectClosings+` WHERE c.id = $1`, id)
}
