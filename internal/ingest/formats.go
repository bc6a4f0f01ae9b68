package ingest

import (
	"fairmile/internal/ingest/replies"
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/stops"
	"fairmile/internal/ingest/vroom"
	"fairmile/internal/ingest/vrplib"
)

// format is one way of writing routes in a file.
type format struct {
	recognises func(text string) bool
	read       func(routes *source.Document, in Input) Batch
	// readOrders is nil for a format that has no orders but the stops of its routes.
	readOrders func(orders *source.Document, in Input) Orders
}

// formats are tried in this order, and a file that none recognises is a table.
// A new format is a package and a line here. Each line that takes any XML or any JSON
// must stay below the formats that are a particular kind of it.
var formats = []format{
	{recognises: source.IsMarkup, read: refuseMarkup},
	{recognises: replies.Recognises, read: replies.Read},
	{recognises: source.IsJSON, read: vroom.Read, readOrders: vroom.ReadOrders},
	{recognises: vrplib.Recognises, read: vrplib.Read, readOrders: vrplib.ReadOrders},
}

// formatOf finds a document's format. It reports false for a table.
func formatOf(doc *source.Document) (format, bool) {
	for _, f := range formats {
		if f.recognises(doc.Text) {
			return f, true
		}
	}
	return format{read: stops.Read, readOrders: stops.ReadOrders}, false
}

func refuseMarkup(doc *source.Document, _ Input) Batch {
	doc.RefuseMarkup()
	return Batch{}
}
