package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// undoingFacts is the start of the query of both kinds of undoing. The join is an outer one, so that
// an undoing whose revision was removed no longer matches its event.
const undoingFacts = `
	SELECT u.id, created_by, created_at, jsonb_strip_nulls(jsonb_build_object(
		'week', week, 'revision', number, 'routes', routes, 'stops', stops, 'digest', encode(digest, 'hex'),
		'back_to', back_to, 'date', date, 'route', route, 'reason', reason))
	FROM undoings u LEFT JOIN revisions ON undoing_id = u.id`

var (
	routesWithdrawn = eventKind{"routes.withdrawn", model.Import, undoingFacts + ` WHERE back_to IS NULL`}
	weekReverted    = eventKind{"week.reverted", model.Import, undoingFacts + ` WHERE back_to IS NOT NULL`}
)

// Undoing is what made a revision that no file did: going back to an earlier revision, or else a withdrawal.
// A withdrawal without a date is of the whole week.
type Undoing struct {
	BackTo int        `json:"back_to,omitempty" table:"-" doc:"The revision that the week went back to."`
	Date   model.Date `json:"date,omitzero" table:"-" doc:"The day that was withdrawn, or that of the route."`
	Route  string     `json:"route,omitempty" table:"-" doc:"The route that was withdrawn."`
	Reason string     `json:"reason,omitempty"`
}

// Withdraws reports whether a withdrawal covers a route.
func (u Undoing) Withdraws(route RouteHead) bool {
	onTheDay := u.Date.IsZero() || u.Date == route.Date
	return onTheDay && (u.Route == "" || u.Route == route.Route)
}

// AddUndoing makes the given routes a week's latest revision, and puts that on the record.
// The caller holds the import lock and the week's.
func (tx Tx) AddUndoing(ctx context.Context, week model.Week, undoing Undoing, routes []RouteHead) (Revision, error) {
	id, err := one(ctx, tx.to(model.Import), pgx.RowTo[int64], `
		INSERT INTO undoings (back_to, date, route, reason, created_by) VALUES ($1, $2, $3, $4, $5) RETURNING id`,
		nullIfZero(undoing.BackTo), undoing.Date, nullIfZero(undoing.Route), undoing.Reason, tx.who.Actor)
	if err != nil {
		return Revision{}, err
	}
	number, err := tx.addRevision(ctx, week, origin{undoingID: id}, routes)
	if err != nil {
		return Revision{}, err
	}
	kind := routesWithdrawn
	if undoing.BackTo != 0 {
		kind = weekReverted
	}
	if err := tx.record(ctx, kind, id); err != nil {
		return Revision{}, err
	}
	return tx.Revision(ctx, week, number)
}

// CancelRunsBefore cancels a week's runs in progress, unless they are of the same routes as its latest revision.
// It returns their ids. The caller holds the week's lock, so that no other run starts meanwhile.
func (tx Tx) CancelRunsBefore(ctx context.Context, latest Revision) ([]int64, error) {
	ids, err := all(ctx, tx.to(model.Compute), pgx.RowTo[int64], `
		WITH cancelled AS (
			UPDATE runs run SET status = 'cancelled', ended_at = clock_timestamp(), cancelled_by = $3
			WHERE week = $1 AND status = 'running' AND (SELECT digest FROM revisions WHERE id = run.revision_id) <> $2
			RETURNING id
		) SELECT id FROM cancelled ORDER BY id`, latest.Week, latest.Digest, tx.who.Actor)
	if err != nil || len(ids) == 0 {
		return ids, err
	}
	return ids, tx.recordAll(ctx, runCancelled, ids)
}

// WithdrawnWeeks lists the latest revision of each week that has no routes left, by week.
func (s *Reader) WithdrawnWeeks(ctx context.Context, p Paging) (Page[Revision], error) {
	return s.latestRevisions(ctx, `routes = 0`, p)
}

// RevisionToCompute returns a week's latest revision. It fails with [model.ErrWithdrawn] if that has no routes.
func (s *Reader) RevisionToCompute(ctx context.Context, week model.Week) (Revision, error) {
	revision, err := s.Revision(ctx, week, 0)
	if err != nil || !revision.IsEmpty() {
		return revision, err
	}
	closing, err := s.Closing(ctx, week)
	if err != nil {
		return Revision{}, err
	}
	if closing.ID != 0 {
		return Revision{}, model.WithdrawnButClosed(week)
	}
	return Revision{}, model.Withdrawn(week)
}

// wasWithdrawn reports whether a week stood withdrawn at a moment or, if that is zero, does now.
func (s *Reader) wasWithdrawn(ctx context.Context, week model.Week, at time.Time) (bool, error) {
	return one(ctx, s, pgx.RowTo[bool], `
		SELECT coalesce((
			SELECT routes = 0 FROM signed_revisions WHERE week = @week AND created_at <= `+knownAt+` ORDER BY number DESC LIMIT 1
		), false)`, pgx.NamedArgs{"week": week, "known_at": nullIfZero(at)})
}

// notWithdrawn is true of a run that hasn't gone with its week.
const notWithdrawn = `run.id NOT IN (SELECT run_id FROM withdrawn_runs('infinity'))`
