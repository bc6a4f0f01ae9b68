package store

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Matrix describes one stored version of the distances.
type Matrix struct {
	ID        int64     `json:"id"`
	Name      string    `json:"name"`
	Locations int       `json:"locations"`
	Legs      int64     `json:"legs"`
	CreatedBy string    `json:"created_by"`
	CreatedAt time.Time `json:"created_at"`
	Digest    []byte    `json:"-"`
}

const selectMatrices = `SELECT id, name, locations, legs, created_by, created_at, digest FROM matrices`

// Matrices lists matrices, newest first.
func (s *Reader) Matrices(ctx context.Context, p Paging) (Page[Matrix], error) {
	return paginate(p, func(m Matrix) int64 { return m.ID }, func(before int64, limit *int) ([]Matrix, error) {
		return all(ctx, s, pgx.RowToStructByName[Matrix],
			selectMatrices+` WHERE $1::bigint = 0 OR id < $1 ORDER BY id DESC LIMIT $2`, before, limit)
	})
}

// Matrix describes one matrix.
func (s *Reader) Matrix(ctx context.Context, id int64) (Matrix, error) {
	matrix, err := one(ctx, s, pgx.RowToStructByName[Matrix], selectMatrices+` WHERE id = $1`, id)
	return matrix, ifNotFound(err, "there is no matrix %d", id)
}

// SaveMatrix stores a matrix unless an equal one is stored, and returns the stored one.
func (tx Tx) SaveMatrix(ctx context.Context, m *model.Matrix) (saved Matrix, isNew bool, err error) {
	digest := m.Digest()
	saved, err = one(ctx, tx.to(model.Import), pgx.RowToStructByName[Matrix], selectMatrices+` WHERE digest = $1`, digest[:])
	if !errors.Is(err, model.ErrNotFound) {
		return saved, false, err
	}
	origins := m.Locations()
	saved, err = one(ctx, tx.to(model.Import), pgx.RowToStructByName[Matrix], `
		INSERT INTO matrices (digest, name, locations, legs, created_by) VALUES ($1, $2, $3, $4, $5)
		RETURNING id, name, locations, legs, created_by, created_at, digest`,
		digest[:], m.Name, len(origins), m.Len(), tx.who.Actor)
	if err != nil {
		return Matrix{}, false, err
	}
	err = copyRows(ctx, tx.to(model.Import), "matrix_rows", []string{"matrix_id", "origin", "destinations", "km", "minutes"}, origins,
		func(origin string) []any {
			destinations := []string{}
			km := []float64{}
			minutes := []float64{}
			for to, leg := range m.From(origin) {
				destinations = append(destinations, to)
				km = append(km, leg.Km)
				minutes = append(minutes, leg.Minutes)
			}
			return []any{saved.ID, origin, destinations, km, minutes}
		})
	if err != nil {
		return Matrix{}, false, err
	}
	return saved, true, tx.record(ctx, matrixAdded, saved.ID)
}

// MatricesWith lists the matrices that know any of the locations, newest first.
func (s *Reader) MatricesWith(ctx context.Context, locations []string) ([]int64, error) {
	return all(ctx, s, pgx.RowTo[int64], `
		SELECT DISTINCT matrix_id FROM matrix_rows JOIN unnest($1::text[]) wanted (origin) USING (origin)
		ORDER BY matrix_id DESC`, locations)
}

// MatrixLeg is one direction of one pair.
type MatrixLeg struct {
	From    string   `json:"from"`
	To      string   `json:"to"`
	Km      float64  `json:"km"`
	Minutes *float64 `json:"minutes,omitempty"`
}

// MatrixLegs lists a matrix's legs by origin and destination.
func (s *Reader) MatrixLegs(ctx context.Context, id int64, p Paging) (Page[MatrixLeg], error) {
	if _, err := s.Matrix(ctx, id); err != nil {
		return Page[MatrixLeg]{}, err
	}
	key := func(l MatrixLeg) [2]string { return [2]string{l.From, l.To} }
	return paginate(p, key, func(after [2]string, limit *int) ([]MatrixLeg, error) {
		return all(ctx, s, pgx.RowToStructByPos[MatrixLeg], `
			SELECT origin, leg.destination, leg.km, nullif(leg.minutes, $5)
			FROM matrix_rows m, unnest(destinations, m.km, m.minutes) leg (destination, km, minutes)
			WHERE matrix_id = $1 AND origin >= $2 AND (origin > $2 OR leg.destination COLLATE "C" > $3)
			ORDER BY origin, leg.destination COLLATE "C" LIMIT $4`, id, after[0], after[1], limit, math.NaN())
	})
}
