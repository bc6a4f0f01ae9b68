// Package matrix reads distances and durations: grids, lists of legs, and the
// saved replies of routing services.
package matrix

import (
	"cmp"
	"math"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Files is a matrix's files, and the routes that it comes with.
type Files struct {
	Distances source.File
	Durations *source.File
	// Routes is empty for a matrix on its own.
	Routes []model.Route
	// Orders is nil unless the matrix comes with orders instead.
	Orders *model.OrderList
}

// places lists the locations that the matrix is for.
func (f Files) places() []model.Location {
	if f.Orders != nil {
		return trip.PlacesOfOrders(*f.Orders)
	}
	return trip.PlacesOf(f.Routes)
}

// Read reads a matrix, and checks it against its routes. It returns nil after reporting why it can't be read.
func Read(r *source.Reading, files Files) *model.Matrix {
	places := files.places()
	distances := readList(r, files.Distances, value.Distance, files, places)
	var durations *List
	if files.Durations != nil {
		durations = readList(r, *files.Durations, value.Duration, files, places)
	}
	if r.Failed() {
		return nil
	}
	matrix := distances.Roads(places)
	if matrix.Len() == 0 {
		distances.Problem(source.Spot{}, "the matrix holds no distances; fill them in")
		return nil
	}
	distances.checkUnit()
	if durations != nil {
		durations.addDurationsTo(matrix)
	}
	cmp.Or(durations, distances).checkSpeed(matrix)
	switch {
	case r.Failed():
	case files.Orders != nil:
		checkOrdersCovered(source.Reporter{Reading: r, File: files.Orders.File}, *files.Orders, matrix)
		checkScale(distances.Reporter, trip.ByDepot(*files.Orders), matrix)
	case len(files.Routes) > 0:
		checkCovered(source.Reporter{Reading: r, File: files.Routes[0].File}, places, matrix)
		checkScale(distances.Reporter, files.Routes, matrix)
	}
	return matrix
}

// readList reads a file of distances or of durations, in any of its shapes. It returns nil after a problem.
func readList(r *source.Reading, f source.File, measures value.Dimension, files Files, places []model.Location) *List {
	doc := r.Open(f)
	if doc == nil {
		return nil
	}
	var list *List
	if source.IsJSON(doc.Text) {
		list = readReply(doc, measures, places)
	} else {
		list = readTable(doc, measures, files, places)
	}
	if list != nil {
		list.matchNames(places)
	}
	return list
}

// addDurationsTo gives a matrix's legs the list's durations.
func (l *List) addDurationsTo(matrix *model.Matrix) {
	timed := 0
	for _, listed := range l.legs {
		l.Checkpoint()
		if leg, ok := matrix.Leg(l.ids[listed.from], l.ids[listed.to]); ok && !math.IsNaN(listed.minutes) {
			listed.km = leg.Km
			l.set(matrix, listed)
			timed++
		}
	}
	legs := matrix.Len()
	if timed == 0 {
		l.Problem(source.Spot{}, "no duration is for a leg of %s; use the same ids in both files", matrix.Name)
	} else if timed < legs {
		l.Notice(source.Spot{}, "%d of the %d legs of %s have no duration here", legs-timed, legs, matrix.Name)
	}
}

func matrixTooLarge(r source.Reporter, measures value.Dimension) {
	r.TooLarge(
		"the matrix has more than the limit of %d locations; "+
			"list just the pairs that the routes need, as from, to and %s",
		source.MaxDimension, measures)
}
