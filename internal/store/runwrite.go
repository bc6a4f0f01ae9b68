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
	Routes   []PricedRoute
	Inputs   model.Digest
	Settings model.Settings
	Currency model.Currency
	Actor    string
}

// PricedRoute is a route with the rate card that prices it.
type PricedRoute struct {
	RouteHead
	Card model.RateCard
}

// LockWeek makes those who start or end a week's runs take turns.
func (tx Tx) LockWeek(ctx context.Context, week model.Week) error {
	return tx.lock(ctx, "week "+week.String())
}

// AddRun stores a run with all of its routes pending, and returns its id.
func (tx Tx) AddRun(ctx context.Context, run NewRun) (int64, error) {
	id, err := one(ctx, tx.Store, pgx.RowTo[int64], `
		INSERT INTO runs (week, revision_id, inputs_digest, settings, engine, basis, currency, decimals, created_by)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) RETURNING id`,
		run.Revision.Week, run.Revision.ID, run.Inputs[:], run.Settings, model.Engine, model.BasisOf(run.Settings.Method),
		run.Currency.Code, run.Currency.Decimals, run.Actor)
	if err != nil {
		return 0, err
	}
	return id, copyRows(ctx, tx, "run_routes", []string{"run_id", "route_id", "rate_card_id"}, run.Routes,
		func(r PricedRoute) []any { return []any{id, r.Key, r.Card.ID} })
}

// FinishRun finishes a running run if none of its routes is pending, and reports whether it did.
func (tx Tx) FinishRun(ctx context.Context, id int64) (bool, error) {
	run, err := one(ctx, tx.Store, pgx.RowToStructByName[RunHead], selectRunHeads+`
		WHERE run.id = $1 AND run.status = 'running'
			AND NOT EXISTS (SELECT FROM run_routes WHERE run_id = $1 AND status = 'pending')
		FOR NO KEY UPDATE OF run`, id)
	if errors.Is(err, model.ErrNotFound) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	digests, err := all(ctx, tx.Store, pgx.RowTo[[]byte], `
		SELECT rr.digest FROM run_routes rr JOIN routes r ON r.id = route_id WHERE run_id = $1 ORDER BY date, name`, id)
	if err != nil {
		return false, err
	}
	if err := tx.addTotals(ctx, id); err != nil {
		return false, err
	}
	digest := RunDigest(run, column(digests, model.DigestOf))
	return tx.changeOnce(ctx, runFinished, id, `UPDATE runs SET status = 'finished', ended_at = clock_timestamp(), digest = $2 WHERE id = $1`, digest[:])
}

// RunDigest covers a run's inputs and settings, and its routes' outcomes in order of date and id.
func RunDigest(run RunHead, outcomes []model.Digest) model.Digest {
	h := model.NewHasher("run").Int(int64(run.Engine)).Digest(model.DigestOf(run.InputsDigest)).Digest(run.Settings.Digest())
	for _, outcome := range outcomes {
		h.Digest(outcome)
	}
	return h.Sum()
}

// CancelRun stops a running run. Its figures are never shown.
func (s *Store) CancelRun(ctx context.Context, id int64, actor string) (Run, error) {
	_, err := s.changeOnce(ctx, runCancelled, id, `
		UPDATE runs SET status = 'cancelled', ended_at = now(), cancelled_by = $2 WHERE id = $1 AND status = 'running'`, actor)
	if err != nil {
		return Run{}, err
	}
	run, err := s.Run(ctx, id)
	if err == nil && run.Status == Finished {
		return Run{}, model.Errorf(model.ErrConflict, "run %d has finished, and a finished run never changes", id)
	}
	return run, err
}

// InputsDigest covers a revision and the rates of its routes, given in order of date and id.
func InputsDigest(revision Revision, routes []PricedRoute) model.Digest {
	h := model.NewHasher("inputs").Digest(model.DigestOf(revision.Digest))
	for _, route := range routes {
		h.Digest(route.Card.Digest())
	}
	return h.Sum()
}
