package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// NewRun is what a run is started with.
type NewRun struct {
	Revision Revision
	Games    []NewGame
	Inputs   model.Digest
	Settings model.Settings
	// Overrides are those of the settings that were asked for this run alone.
	Overrides model.Overrides
	Fleet     model.Fleet
	Currency  model.Currency
}

// PricedRoute is a route with the rate card that prices it.
type PricedRoute struct {
	RouteHead
	Card model.RateCard
}

// LockWeek makes those who start or end a week's runs take turns.
func (tx Tx) LockWeek(ctx context.Context, week model.Week) error {
	return tx.lock(ctx, model.Compute, "week "+week.String())
}

// AddRun stores a run with all of its games pending, and returns its id.
func (tx Tx) AddRun(ctx context.Context, run NewRun) (int64, error) {
	versions := model.CurrentVersions()
	id, err := one(ctx, tx.to(model.Compute), pgx.RowTo[int64], `
		INSERT INTO runs (week, revision_id, inputs_digest, settings, fleet, engine, method_versions, digest_scheme,
			basis, currency, decimals, created_by, overrides)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13) RETURNING id`,
		run.Revision.Week, run.Revision.ID, run.Inputs[:], run.Settings, run.Fleet, versions.Engine, versions.Methods, LatestScheme,
		model.BasisOf(run.Settings.Method), run.Currency.Code, run.Currency.Decimals, tx.who.Actor, run.Overrides)
	if err != nil {
		return 0, err
	}
	if err := tx.addGames(ctx, id, run.Games); err != nil {
		return 0, err
	}
	return id, tx.addRunRates(ctx, id)
}

// FinishRun finishes a running run if none of its games is pending, and reports whether it did.
func (tx Tx) FinishRun(ctx context.Context, id int64) (bool, error) {
	run, err := one(ctx, tx.to(model.Compute), pgx.RowToStructByName[RunHead], selectRunHeads+`
		WHERE run.id = $1 AND run.status = 'running'
			AND NOT EXISTS (SELECT FROM games WHERE run_id = $1 AND status = 'pending')
		FOR NO KEY UPDATE OF run`, id)
	if errors.Is(err, model.ErrNotFound) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	digests, err := all(ctx, tx.to(model.Compute), pgx.RowTo[[]byte], `
		SELECT game.digest FROM games game JOIN routes USING (id) WHERE run_id = $1 ORDER BY date, name`, id)
	if err != nil {
		return false, err
	}
	if err := tx.addTotals(ctx, id); err != nil {
		return false, err
	}
	digest := RunDigest(run, mapSlice(digests, model.DigestOf))
	return tx.changeAndRecord(ctx, runFinished, id, `UPDATE runs SET status = 'finished', ended_at = clock_timestamp(), digest = $2 WHERE id = $1`, digest[:])
}

// CancelRun stops a run if it is still running. Its figures are never shown.
func (s *Store) CancelRun(ctx context.Context, id int64) error {
	_, err := s.changeAndRecord(ctx, runCancelled, id, `
		UPDATE runs SET status = 'cancelled', ended_at = now(), cancelled_by = $2 WHERE id = $1 AND status = 'running'`, s.who.Actor)
	return err
}
