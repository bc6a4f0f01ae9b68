package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/adhoc"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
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

func (s *Server) allocateRoutes() {
	handle(s, operation{route: "POST /allocate", role: analyst, id: "allocate", summary: "Split a file's routes in their own distance units, and store nothing", files: true},
		func(ctx context.Context, in *allocateUpload) (adhoc.FileSplit, error) {
			var u upload
			input := u.input(in.RawBody.Data())
			read := u.readOptions(in.ReadQuery)
			if u.err != nil {
				return adhoc.FileSplit{}, u.err
			}
			in.addTo(&read)
			read.Zone = s.Zone
			read, err := importing.WithMapping(ctx, s.Store, in.Mapping, read)
			if err != nil {
				return adhoc.FileSplit{}, err
			}
			overrides := model.Overrides{Method: given(in.Method), Tolerance: given(in.Tolerance), Samples: given(in.Samples), Seed: given(in.Seed)}
			return solve(ctx, s, func(ctx context.Context) (adhoc.FileSplit, error) {
				return adhoc.Allocate(ctx, adhoc.Request{
					Input: input, Read: read, DistancesFrom: in.DistancesFrom, Router: s.Computer.Router, Known: s.Store,
					Settings: s.Settings.With(overrides), Stability: in.Stability, Threads: 1, Memory: s.Computer.Memory,
				})
			})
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

func solve[T any](ctx context.Context, s *Server, work func(context.Context) (T, error)) (T, error) {
	return runs.WhileWaiting(ctx, s.Computer, work)
}
