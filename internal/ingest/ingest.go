// Package ingest reads users' files into plan's types: stop lists, location
// lists, prospects and matrices as CSV or XLSX, TSPLIB and VRPLIB instances,
// VROOM plans and saved OSRM tables. It touches neither disk nor database.
//
// A format is recognised by its content. An error is a *plan.Problems, which
// holds all that is wrong with a file, or else matches plan.ErrTooLarge, or
// plan.ErrInvalid for bad Options. docs/input.md is the reference.
package ingest

import (
	"context"

	"fairmile/internal/plan"
)

// File is a user's file. Its name serves only in messages.
type File struct {
	Name string
	Data []byte
}

// Input is the files that together describe some routes.
type Input struct {
	// Routes is a stop list, a TSPLIB or VRPLIB instance, or VROOM's input or solution.
	Routes File
	// Solution is a .sol or .tour file, or VROOM's solution.
	Solution *File
	// Distances and Durations are matrices, which win over all that Routes says of distance.
	Distances, Durations *File
}

// Batch is what an Input holds.
type Batch struct {
	// Routes are in the order in which the file first names them.
	Routes []plan.Route
	// Matrix is nil unless the routes' distances are plan.FromMatrix.
	Matrix *plan.Matrix
	// Columns is zero unless the routes come from a table.
	Columns Columns
	// Notices are warnings, and whatever was assumed or left out.
	Notices []plan.Problem
}

// Columns says how a table's columns were taken.
type Columns struct {
	Used []UsedColumn
	// LeftOut are the headers of the others.
	LeftOut []string
}

// UsedColumn is a file's header, and our name for what it was read as.
type UsedColumn struct {
	Header, As string
}

// ReadRoutes reads routes, and their matrix if they have one.
func ReadRoutes(ctx context.Context, in Input, opts Options) (Batch, error) {
	batch, notices, err := read(ctx, opts, func(r *reading) Batch {
		batch := r.routes(in)
		switch {
		case in.Distances != nil:
			batch.Matrix = r.matrixFor(batch.Routes, in)
		case in.Durations != nil:
			r.about(*in.Durations).problem(spot{}, "durations need their distances; give those with --distances")
		}
		return batch
	})
	if batch.Matrix != nil {
		for i := range batch.Routes {
			batch.Routes[i].Distances = plan.Source{Kind: plan.FromMatrix}
		}
	}
	batch.Notices = notices
	return batch, err
}

func (r *reading) routes(in Input) Batch {
	doc := r.open(in.Routes)
	switch {
	case doc == nil:
	case isJSON(doc.text):
		return readVROOM(doc, in.Solution, in.Distances != nil)
	case isTSPLIB(doc.text):
		return readTSPLIB(doc, in.Solution)
	case isSolution(doc.text):
		doc.problem(spot{}, "this is a solution without its instance; give the instance as the file, and this with --solution")
	case in.Solution != nil:
		doc.problem(spot{}, "a stop list holds its own routes; leave out --solution")
	default:
		return readStopList(doc)
	}
	return Batch{}
}

// matrixFor reads the matrix that comes with some routes, and checks it against them.
func (r *reading) matrixFor(routes []plan.Route, in Input) *plan.Matrix {
	places := placesOf(routes)
	matrix := r.matrix(matrixFiles{*in.Distances, in.Durations, true, places})
	if matrix != nil && !r.failed() {
		reporter{r, routes[0].File}.checkCovered(places, matrix)
		reporter{r, matrix.Name}.checkScale(routes, matrix)
	}
	return matrix
}

// ReadMatrix reads a matrix of distances, with durations from the same file or
// from a second one. It also returns notices.
func ReadMatrix(ctx context.Context, distances File, durations *File, opts Options) (*plan.Matrix, []plan.Problem, error) {
	return read(ctx, opts, func(r *reading) *plan.Matrix {
		return r.matrix(matrixFiles{distances: distances, durations: durations})
	})
}

// ReadLocations reads a list of locations, each once, in the file's order. It also returns notices.
func ReadLocations(ctx context.Context, f File, opts Options) ([]plan.Location, []plan.Problem, error) {
	return read(ctx, opts, func(r *reading) []plan.Location { return readLocationList(r.open(f)) })
}

// ReadProspects reads a list of prospects, in the file's order. It also returns notices.
func ReadProspects(ctx context.Context, f File, opts Options) ([]Prospect, []plan.Problem, error) {
	return read(ctx, opts, func(r *reading) []Prospect { return readProspects(r.open(f)) })
}
