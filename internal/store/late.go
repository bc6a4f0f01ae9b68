package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// OwingGames lists the games for whose routes a run still owes an alternative.
func (s *Reader) OwingGames(ctx context.Context, runID int64) ([]GameKey, error) {
	return all(ctx, s, pgx.RowTo[GameKey], `
		SELECT DISTINCT game_id FROM run_routes
		WHERE run_id = $1 AND route_id = ANY(ARRAY(SELECT DISTINCT route_id FROM pending_alternatives WHERE run_id = $1))
		ORDER BY 1`, planEachTime, runID)
}

// AddLateAlternative stores an alternative that a run owed. Only the first counts.
// The run's digest was made before it came, so the last of these alternatives seals them all with a separate digest.
func (s *Store) AddLateAlternative(ctx context.Context, runID int64, route RouteKey, a Alternative) error {
	return s.InTx(ctx, func(tx Tx) error {
		if err := tx.lock(ctx, model.Compute, fmt.Sprint("late alternatives ", runID)); err != nil {
			return err
		}
		owed, err := tx.to(model.Compute).execCount(ctx,
			`DELETE FROM pending_alternatives WHERE run_id = $1 AND route_id = $2 AND method = $3`, runID, route, a.Asked)
		if err != nil || owed == 0 {
			return err
		}
		if err := tx.to(model.Compute).copy(ctx, "alternatives", alternativeColumns, [][]any{a.row(runID, route, true)}); err != nil {
			return err
		}
		owing, err := one(ctx, tx.to(model.Compute), pgx.RowTo[bool], `SELECT EXISTS (SELECT FROM pending_alternatives WHERE run_id = $1)`, runID)
		if err != nil || owing {
			return err
		}
		digest, err := tx.lateDigest(ctx, runID)
		if err != nil {
			return err
		}
		_, err = tx.changeAndRecord(ctx, runCompared, runID, `INSERT INTO late_seals (run_id, digest) VALUES ($1, $2)`, digest[:])
		return err
	})
}

func (s *Reader) lateDigest(ctx context.Context, runID int64) (model.Digest, error) {
	late, err := s.storedAlternatives(ctx, "late", runID)
	h := model.NewHasher("late alternatives")
	for _, a := range late {
		h.Int(int64(a.Route)).Digest(a.Digest())
	}
	return h.Sum(), err
}

// LateSealHolds reports whether a run's late alternatives are as they were sealed.
// While the run still owes some there is no seal, and nothing to break.
func (s *Reader) LateSealHolds(ctx context.Context, runID int64) (bool, error) {
	type lateSeal struct {
		Digest []byte
		// Due is set when the run has all of its late alternatives, and so should have a seal.
		Due bool
	}
	// The seal is read first: once there is one, no more alternatives can come.
	seal, err := one(ctx, s, pgx.RowToStructByPos[lateSeal], `
		SELECT (SELECT digest FROM late_seals WHERE run_id = $1),
			NOT EXISTS (SELECT FROM pending_alternatives WHERE run_id = $1) AND EXISTS (SELECT FROM alternatives WHERE run_id = $1 AND late)`, runID)
	if err != nil || seal.Digest == nil {
		return !seal.Due, err
	}
	digest, err := s.lateDigest(ctx, runID)
	return digest.Is(seal.Digest), err
}
