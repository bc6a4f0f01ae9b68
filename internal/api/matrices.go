package api

import (
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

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

func (s *Server) matrixRoutes() {
	handle(s, operation{route: "GET /matrices", role: viewer, id: "list-matrices", summary: "List matrices, newest first"},
		func(ctx context.Context, in *Paging) (store.Page[store.Matrix], error) {
			return s.Store.Matrices(ctx, in.paging())
		})

	register(s, operation{route: "POST /matrices", role: analyst, id: "import-matrix", summary: "Store a matrix, for later imports", status: http.StatusCreated, files: true},
		func(ctx context.Context, in *matrixUpload) (*created[importing.MatrixReport], error) {
			var u upload
			files := in.RawBody.Data()
			distances := u.file(files.File)
			durations := u.file(files.Durations)
			opts := u.importOptions(ctx, in.ImportQuery)
			if u.err != nil {
				return nil, u.err
			}
			report, err := s.Importer.Matrix(ctx, *distances, durations, opts)
			return createdIf(report.New && !report.DryRun, http.StatusCreated, fmt.Sprint("/matrices/", report.ID), report), err
		})

	handle(s, operation{route: "GET /matrices/{id}", role: viewer, id: "get-matrix", summary: "Describe a matrix"},
		func(ctx context.Context, in *ByNumber) (store.Matrix, error) { return s.Store.Matrix(ctx, in.ID) })

	handle(s, operation{route: "GET /matrices/{id}/legs", role: viewer, id: "list-matrix-legs", summary: "List a matrix's legs"},
		func(ctx context.Context, in *legsQuery) (store.Page[store.MatrixLeg], error) {
			return s.Store.MatrixLegs(ctx, in.ID, in.paging())
		})
}
