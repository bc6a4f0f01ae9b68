package importing

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// chooseDistances binds each route to its source of distances, storing a given matrix.
// It returns the matrices that the routes may now be bound to.
func (im Importer) chooseDistances(
	ctx context.Context, tx store.Tx, batch ingest.Batch, locations []string, opts RouteOptions, notices *model.Problems,
) ([]roads.StoredMatrix, error) {
	chooser := roads.Chooser{Prefer: opts.DistancesFrom, Router: im.Router}
	if batch.Matrix != nil {
		saved, _, err := tx.SaveMatrix(ctx, batch.Matrix)
		if err != nil {
			return nil, err
		}
		chooser.Given = roads.StoredMatrix{ID: saved.ID, Matrix: batch.Matrix}
		return []roads.StoredMatrix{chooser.Given}, chooser.Bind(batch.Routes, notices)
	}

	// A plan keeps the stored matrix that it was made with, so that its week costs what the plan said.
	if len(batch.Routes) > 0 && batch.Routes[0].Distances.Matrix != 0 {
		id := batch.Routes[0].Distances.Matrix
		matrix, err := tx.MatrixFor(ctx, id, batch.Routes...)
		if err != nil {
			return nil, err
		}
		chooser.Stored = []roads.StoredMatrix{{ID: id, Matrix: matrix}}
		return chooser.Stored, chooser.Bind(batch.Routes, notices)
	}

	ids, err := tx.MatricesWith(ctx, locations)
	if err != nil {
		return nil, err
	}
	// Older matrices are read only for the routes that newer ones don't settle.
	unsettled := batch.Routes
	for _, id := range ids {
		unsettled = chooser.Unsettled(unsettled)
		if len(unsettled) == 0 {
			break
		}
		matrix, err := tx.MatrixFor(ctx, id, unsettled...)
		if err != nil {
			return nil, err
		}
		chooser.Stored = append(chooser.Stored, roads.StoredMatrix{ID: id, Matrix: matrix})
	}
	return chooser.Stored, chooser.Bind(batch.Routes, notices)
}

// MatrixReport tells what an import of a matrix stored.
type MatrixReport struct {
	store.Matrix
	New     bool            `json:"new" doc:"No equal matrix was stored already."`
	DryRun  bool            `json:"dry_run" doc:"Nothing was stored."`
	Notices []model.Problem `json:"notices" nullable:"false" table:"-"`
}

// Matrix imports a matrix for later imports of routes to use. Routes that are
// already imported keep the distances that they had.
func (im Importer) Matrix(ctx context.Context, distances ingest.File, durations *ingest.File, opts Options) (MatrixReport, error) {
	var err error
	if opts.Read, err = im.readOptions(ctx, opts); err != nil {
		return MatrixReport{}, err
	}
	matrix, read, err := ingest.ReadMatrix(ctx, distances, durations, opts.Read)
	if err != nil {
		return MatrixReport{}, err
	}
	report := MatrixReport{DryRun: opts.DryRun, Notices: allNotices(read, model.Problems{})}
	err = im.transact(ctx, opts, func(tx store.Tx) (err error) {
		report.Matrix, report.New, err = tx.SaveMatrix(ctx, matrix)
		return err
	})
	return report, err
}
