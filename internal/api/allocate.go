package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/alloc"
	"fairmile/internal/app"
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/adhoc"
)

type allocateUpload struct {
	Method        alloc.Method     `query:"method"`
	Tolerance     float64          `query:"tolerance" exclusiveMinimum:"0"`
	Samples       int              `query:"samples" minimum:"1"`
	Seed          uint64           `query:"seed" minimum:"1"`
	Stability     bool             `query:"stability" doc:"Also check each route's shares against the core."`
	DistancesFrom roads.Preference `query:"distances_from" enum:"auto,matrix,router,coordinates" default:"auto"`
	RouteQuery
	ReadQuery
	RawBody huma.MultipartFormFiles[RouteFiles]
}

func (s *server) allocateRoutes() {
	handle(s, operation{route: "POST /allocate", action: model.Compute, id: "allocate", summary: "Split a file's routes in their own distance units, and store nothing", files: true},
		func(ctx context.Context, u app.Uses, in *allocateUpload) (adhoc.FileSplit, error) {
			var form upload
			input := form.input(in.RawBody.Data())
			read := form.readOptions(in.ReadQuery)
			if form.err != nil {
				return adhoc.FileSplit{}, form.err
			}
			in.addTo(&read)
			read, err := u.Importer.WithMapping(ctx, in.Mapping, read)
			if err != nil {
				return adhoc.FileSplit{}, err
			}
			overrides := model.Overrides{Method: given(in.Method), Tolerance: given(in.Tolerance), Samples: given(in.Samples), Seed: given(in.Seed)}
			req := s.app.FileRequest(read, overrides)
			req.Input = input
			req.DistancesFrom = in.DistancesFrom
			req.Stability = in.Stability
			req.Known = u.Distances.Known()
			req.Threads = 1 // which is all that one turn gets
			return gate.InTurn(ctx, s.app.Gate, adhoc.Allocate, req)
		})
}

// given is nil for a query parameter that was left out.
func given[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}
