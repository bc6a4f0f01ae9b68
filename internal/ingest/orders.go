package ingest

import (
	"context"

	"fairmile/internal/ingest/matrix"
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/stops"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// ReadOrders reads orders to be planned, and their matrix if they have one. Their file is the Input's Routes.
// A file that has routes is read as the orders that they serve.
func ReadOrders(ctx context.Context, in Input, opts Options) (Orders, error) {
	orders, notices, err := read(ctx, opts, func(r *source.Reading) Orders { return readOrders(r, in) })
	orders.Notices = notices
	return orders, err
}

func readOrders(r *source.Reading, in Input) Orders {
	var orders Orders
	if doc := r.Decode(in.Routes); doc != nil {
		f, _ := formatOf(doc)
		if f.readOrders != nil {
			orders = f.readOrders(doc, in)
		} else {
			orders = trip.OrdersOf(doc.Reporter, f.read(doc, in))
		}
	}
	if hasMatrix(r, in) {
		orders.Matrix = matrix.Read(r, matrix.Files{Distances: *in.Distances, Durations: in.Durations, Orders: &orders.OrderList})
	}
	if orders.Matrix != nil {
		orders.Distances = model.Source{Kind: model.FromMatrix}
	}
	orders.Warnings = r.Warnings
	return orders
}

// LacksRoutes reports whether an input holds only orders, so that routes must be planned for them. ReadRoutes
// takes each day of such a table as one route in the order of its rows, and refuses any other such file.
func LacksRoutes(ctx context.Context, in Input, opts Options) bool {
	lacks, _, _ := read(ctx, opts, func(r *source.Reading) bool {
		defer r.ForgetProblems()
		doc := r.Decode(in.Routes)
		if doc == nil || in.Solution != nil {
			return false
		}
		f, isOtherFormat := formatOf(doc)
		if !isOtherFormat {
			return stops.LacksRoutes(doc)
		}
		f.read(doc, in)
		if !r.Failed() || f.readOrders == nil {
			return false
		}
		r.ForgetProblems()
		f.readOrders(doc, in)
		return !r.Failed()
	})
	return lacks
}

// ParseWindow reads a window as people write it: "08:00-16:00", "8am-2pm", "22:00-02:00", "before 10:00" or "any".
// Its error matches model.ErrInvalid.
func ParseWindow(text string) (model.Window, error) { return value.ParseWindow(text) }

// SizeHeader is the header under which a stop list gives the sizes of a dimension.
func SizeHeader(dimension string) string { return string(table.SizeField(dimension)) }

// DimensionOf returns the dimension of the sizes under a header, such as "weight" for "kg". It reports false for any other header.
func DimensionOf(header string) (string, bool) { return table.DimensionOf(header) }
