// Package ingest reads users' files into the model's types: routes, locations,
// prospects and matrices. It touches neither disk nor database.
//
// Each format has a package beneath this one, and is recognised by its content.
// An error is a *model.Problems, which holds all that is wrong with a file, or the
// context's own, or else matches model.ErrTooLarge, or model.ErrInvalid for bad
// Options. docs/input.md is the reference.
package ingest

import (
	"context"

	"fairmile/internal/ingest/matrix"
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/stops"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/model"
)

type (
	// File is a user's file.
	File = source.File
	// Options settle what a file leaves open.
	Options = source.Options
	// Input is the files that together describe some routes.
	Input = trip.Input
	// Batch is what an Input holds.
	Batch = trip.Batch
	// Orders is what an Input holds when it is read for planning.
	Orders = trip.Orders
	// Columns says how a table's columns were taken.
	Columns = table.Columns
	// UsedColumn is one that was read.
	UsedColumn = table.UsedColumn
	// LocationList is what a list of locations holds.
	LocationList = stops.LocationList
	// Prospect is a location that might be served.
	Prospect = stops.Prospect
	// Preview is the top of a table of routes.
	Preview = stops.Preview
	// ProspectSign is what suggests that a table of routes is a list of prospects.
	ProspectSign = stops.ProspectSign
)

// MaxBytes is the size of the largest file. A caller that reads MaxBytes+1 and
// passes them on gets the proper refusal.
const MaxBytes = source.MaxBytes

// ColumnNames lists, sorted, the names that Options.Columns can map.
func ColumnNames() []string { return table.ColumnNames() }

// ReadRoutes reads routes, and their matrix if they have one.
func ReadRoutes(ctx context.Context, in Input, opts Options) (Batch, error) {
	batch, notices, err := read(ctx, opts, func(r *source.Reading) Batch { return readRoutes(r, in) })
	batch.Notices = notices
	return batch, err
}

func readRoutes(r *source.Reading, in Input) Batch {
	var batch Batch
	if doc := r.Decode(in.Routes); doc != nil {
		f, _ := formatOf(doc)
		batch = f.read(doc, in)
	}
	if hasMatrix(r, in) {
		batch.Matrix = matrix.Read(r, matrix.Files{Distances: *in.Distances, Durations: in.Durations, Routes: batch.Routes})
	}
	for i := range batch.Routes {
		route := &batch.Routes[i]
		if batch.Matrix != nil {
			route.Distances = model.Source{Kind: model.FromMatrix}
			route.OwnLegs = nil
		}
		r.Checkpoint()
		r.Warnings.Attach(route)
	}
	return batch
}

// hasMatrix reports whether an input has a file of distances, and refuses durations without one.
func hasMatrix(r *source.Reading, in Input) bool {
	if in.Distances == nil && in.Durations != nil {
		r.About(*in.Durations).Problem(source.Spot{}, "durations need their distances; give those with --distances")
	}
	return in.Distances != nil
}

// ReadMatrix reads a matrix of distances, with durations from the same file or
// from a second one. It also returns notices.
func ReadMatrix(ctx context.Context, distances File, durations *File, opts Options) (*model.Matrix, []model.Problem, error) {
	return read(ctx, opts, func(r *source.Reading) *model.Matrix {
		return matrix.Read(r, matrix.Files{Distances: distances, Durations: durations})
	})
}

// ReadLocations reads a list of locations, each once, in the file's order. It also returns notices.
func ReadLocations(ctx context.Context, f File, opts Options) (LocationList, []model.Problem, error) {
	return read(ctx, opts, func(r *source.Reading) LocationList { return stops.ReadLocations(r.Open(f)) })
}

// ReadProspects reads a list of prospects, in the file's order. It also returns notices.
func ReadProspects(ctx context.Context, f File, opts Options) ([]Prospect, []model.Problem, error) {
	return read(ctx, opts, func(r *source.Reading) []Prospect { return stops.ReadProspects(r.Open(f)) })
}

// PreviewStops shows how a file's columns are taken, even if its rows can't be read.
// The Preview is empty for a file that isn't a table.
func PreviewStops(ctx context.Context, f File, opts Options) Preview {
	return peekAtTable(ctx, f, opts, stops.PreviewTable)
}

// FindProspectSign says why a file that was given as routes may be a list of prospects.
func FindProspectSign(ctx context.Context, f File, opts Options) ProspectSign {
	return peekAtTable(ctx, f, opts, func(doc *source.Document) ProspectSign { return stops.FindProspectSign(doc, f.Name) })
}

// peekAtTable looks at a file of routes, and leaves its problems for ReadRoutes to report.
// It returns the zero T for a file that isn't a table.
func peekAtTable[T any](ctx context.Context, f File, opts Options, look func(*source.Document) T) T {
	seen, _, _ := read(ctx, opts, func(r *source.Reading) (nothing T) {
		defer r.ForgetProblems()
		doc := r.Decode(f)
		if doc == nil {
			return nothing
		}
		if _, isOtherFormat := formatOf(doc); isOtherFormat {
			return nothing
		}
		return look(doc)
	})
	return seen
}

// read checks the options and runs a reader.
func read[T any](ctx context.Context, opts Options, reader func(*source.Reading) T) (T, []model.Problem, error) {
	if err := table.CheckColumnNames(opts.Columns); err != nil {
		var nothing T
		return nothing, nil, err
	}
	return source.Run(ctx, opts, reader)
}
