package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

func (s *server) matrixRoutes() {
	handle(s, handler.listMatrices, operation{
		route:   "GET /matrices",
		id:      "list-matrices",
		summary: "List matrices, newest first",
		action:  model.Read,
	})
	handleResponse(s, handler.importMatrix, operation{
		route:   "POST /matrices",
		id:      "import-matrix",
		summary: "Store a matrix, for later imports",
		action:  model.Import,
		status:  http.StatusCreated,
		files:   true,
	})
	handle(s, handler.getMatrix, operation{
		route:   "GET /matrices/{id}",
		id:      "get-matrix",
		summary: "Describe a matrix",
		action:  model.Read,
	})
	handle(s, handler.listMatrixLegs, operation{
		route:   "GET /matrices/{id}/legs",
		id:      "list-matrix-legs",
		summary: "List a matrix's legs",
		action:  model.Read,
	})
}

type matrixUpload struct {
	ImportQuery
	RawBody huma.MultipartFormFiles[struct {
		File      huma.FormFile `form:"file" required:"true"`
		Durations huma.FormFile `form:"durations" required:"false"`
	}]
}

type legsQuery struct {
	ByNumber
	Paging
}

func (h handler) listMatrices(ctx context.Context, in *Paging) (store.Page[store.Matrix], error) {
	return h.Store.Matrices(ctx, in.paging())
}

func (h handler) importMatrix(ctx context.Context, in *matrixUpload) (*created[importing.MatrixReport], error) {
	var form formDecoder
	files := in.RawBody.Data()
	distances := form.file(files.File)
	durations := form.file(files.Durations)
	opts := form.importOptions(in.ImportQuery)
	if form.err != nil {
		return nil, form.err
	}
	report, err := h.Importer.Matrix(ctx, *distances, durations, opts)
	if err != nil {
		return nil, err
	}
	if !report.New || report.DryRun {
		return nothingCreated(report), nil
	}
	return createdAt(http.StatusCreated, "matrices", report.ID, report), nil
}

func (h handler) getMatrix(ctx context.Context, in *ByNumber) (store.Matrix, error) {
	return h.Store.Matrix(ctx, in.ID)
}

func (h handler) listMatrixLegs(ctx context.Context, in *legsQuery) (store.Page[store.MatrixLeg], error) {
	return h.Store.MatrixLegs(ctx, in.ID, in.paging())
}
