package api

import (
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

// ByNumber is the path of something that the database numbered.
type ByNumber struct {
	ID int64 `path:"id" minimum:"1"`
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

func (s *server) matrixRoutes() {
	handle(s, operation{route: "GET /matrices", action: model.Read, id: "list-matrices", summary: "List matrices, newest first"},
		func(ctx context.Context, u app.Uses, in *Paging) (store.Page[store.Matrix], error) {
			return u.Store.Matrices(ctx, in.paging())
		})

	register(s, operation{route: "POST /matrices", action: model.Import, id: "import-matrix", summary: "Store a matrix, for later imports", status: http.StatusCreated, files: true},
		func(ctx context.Context, u app.Uses, in *matrixUpload) (*created[importing.MatrixReport], error) {
			var form upload
			files := in.RawBody.Data()
			distances := form.file(files.File)
			durations := form.file(files.Durations)
			opts := form.importOptions(in.ImportQuery)
			if form.err != nil {
				return nil, form.err
			}
			report, err := u.Importer.Matrix(ctx, *distances, durations, opts)
			return createdIf(report.New && !report.DryRun, http.StatusCreated, fmt.Sprint("/matrices/", report.ID), report), err
		})

	handle(s, operation{route: "GET /matrices/{id}", action: model.Read, id: "get-matrix", summary: "Describe a matrix"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (store.Matrix, error) {
			return u.Store.Matrix(ctx, in.ID)
		})

	handle(s, operation{route: "GET /matrices/{id}/legs", action: model.Read, id: "list-matrix-legs", summary: "List a matrix's legs"},
		func(ctx context.Context, u app.Uses, in *legsQuery) (store.Page[store.MatrixLeg], error) {
			return u.Store.MatrixLegs(ctx, in.ID, in.paging())
		})
}
