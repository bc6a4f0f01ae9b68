// Package ingest reads users' files into plan's types: stop lists, location
// lists, prospects and matrices as CSV or XLSX, TSPLIB and VRPLIB instances,
// VROOM plans and saved OSRM tables. It touches neither disk nor database.
//
// A format is recognised by its content. An error is a *plan.Problems, which
// holds all that is wrong with a file, or else matches plan.ErrTooLarge, or
// plan.ErrInvalid for bad Options. docs/input.md is the reference.
package ingest

import "fairmile/internal/plan"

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
	// Notices are warnings, and whatever was assumed or left out.
	Notices []plan.Problem
}

// ReadRoutes reads routes, and their matrix if they have one.
func ReadRoutes(in Input, opts Options) (Batch, error) {
	r, err := newReading(opts)
	if err != nil {
		return Batch{}, err
	}
	batch := r.routes(in)
	if in.Distances != nil {
		batch.Matrix = r.matrix(*in.Distances, in.Durations)
	}
	if err := r.err(); err != nil {
		return Batch{}, err
	}
	if batch.Matrix != nil {
		for i := range batch.Routes {
			batch.Routes[i].Distances = plan.Source{Kind: plan.FromMatrix}
		}
	}
	batch.Notices = r.notices.Capped()
	return batch, nil
}

func (r *reading) routes(in Input) Batch {
	doc := r.open(in.Routes)
	switch {
	case doc == nil:
		return Batch{}
	case isTSPLIB(doc.text):
		return readTSPLIB(doc, in.Solution)
	}
	return Batch{Routes: readStopList(doc)}
}

// ReadMatrix reads a matrix of distances, with durations from the same file or
// from a second one. It also returns notices.
func ReadMatrix(distances File, durations *File, opts Options) (*plan.Matrix, []plan.Problem, error) {
	r, err := newReading(opts)
	if err != nil {
		return nil, nil, err
	}
	return conclude(r, r.matrix(distances, durations))
}

// ReadLocations reads a list of locations, each once, in the file's order. It also returns notices.
func ReadLocations(f File, opts Options) ([]plan.Location, []plan.Problem, error) {
	r, err := newReading(opts)
	if err != nil {
		return nil, nil, err
	}
	return conclude(r, readLocationList(r.open(f)))
}
