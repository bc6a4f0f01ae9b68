package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/alloc"
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/adhoc"
)

func (s *server) allocateRoutes() {
	handle(s, handler.allocate, operation{
		route:   "POST /allocate",
		id:      "allocate",
		summary: "Split a file's routes in their own distance units, and store nothing",
		action:  model.Compute,
		files:   true,
	})
}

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

func (in *allocateUpload) overrides() model.Overrides {
	return model.Overrides{
		Method:    nilIfZero(in.Method),
		Tolerance: nilIfZero(in.Tolerance),
		Samples:   nilIfZero(in.Samples),
		Seed:      nilIfZero(in.Seed),
	}
}

func (h handler) allocate(ctx context.Context, in *allocateUpload) (adhoc.FileSplit, error) {
	var form formDecoder
	input := form.input(in.RawBody.Data())
	read := form.readOptions(in.ReadQuery)
	if form.err != nil {
		return adhoc.FileSplit{}, form.err
	}
	in.addTo(&read)
	read, err := h.Importer.WithMapping(ctx, in.Mapping, read)
	if err != nil {
		return adhoc.FileSplit{}, err
	}
	req := h.app.FileRequest(read, in.overrides())
	req.Input = input
	req.DistancesFrom = in.DistancesFrom
	req.Stability = in.Stability
	req.Known = h.Distances.Known()
	req.Threads = 1 // A turn at the gate is for one processor.
	return gate.InTurn(ctx, h.app.Gate, adhoc.Allocate, req)
}

// nilIfZero returns nil for a query parameter that was left out.
func nilIfZero[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}
