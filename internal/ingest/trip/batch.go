// Package trip holds what the readers of routes share: it turns calls in driving
// order into a route's stops, and warns of positions that are probably wrong.
package trip

import (
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/model"
)

// Batch is what an Input holds.
type Batch struct {
	// Routes are in the order in which the file first names them.
	Routes []model.Route
	// Matrix is nil unless the routes' distances are model.FromMatrix.
	Matrix *model.Matrix
	// CustomerNames maps ids to names, where a table gives both. They are no part of a route, and so of no digest.
	CustomerNames map[string]string
	// Columns is zero unless the routes come from a table.
	Columns table.Columns
	// Notices are warnings, and whatever was assumed or left out.
	Notices []model.Problem
}

// Orders is what an Input holds when it is read for planning.
type Orders struct {
	model.OrderList
	// Matrix, CustomerNames, Columns and Notices are as in [Batch].
	Matrix        *model.Matrix
	CustomerNames map[string]string
	Columns       table.Columns
	Notices       []model.Problem
	// QuantityDimension is set where a table's quantities are themselves a size, such as "pallets".
	// Each order then has its quantity among its sizes too, so that a capacity of that name applies to it.
	QuantityDimension string
	// Warnings cast doubt on the file or on some of its places. Attach them to each route that is planned.
	Warnings source.Warnings
}

// Input is the files that together describe some routes.
type Input struct {
	// Routes is a table, a TSPLIB or VRPLIB instance, or what a routing service was asked or answered.
	Routes source.File
	// Solution is a .sol or .tour file, or the answer to what Routes asks.
	Solution *source.File
	// Distances and Durations are matrices, which win over all that Routes says of distance.
	Distances, Durations *source.File
}
