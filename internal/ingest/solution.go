package ingest

import (
	"io"

	"fairmile/internal/ingest/vrplib"
	"fairmile/internal/model"
)

// CheckSolutionWritable refuses orders that didn't come from a TSPLIB or VRPLIB instance, whose nodes a .sol file lists.
// Its error matches model.ErrInvalid.
func CheckSolutionWritable(list model.OrderList) error { return vrplib.CheckWritable(list) }

// WriteSolution writes routes for an instance's orders as a .sol file, which [ReadRoutes] reads back.
// Each route has the class and the start of its group of vehicles.
func WriteSolution(w io.Writer, list model.OrderList, routes []model.Route, cost float64) error {
	return vrplib.WriteSolution(w, list, routes, cost)
}
