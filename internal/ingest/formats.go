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
}

// formats are tried in this order. A new format is a package and a line here.
var formats = []format{
	{replies.Recognises, replies.Read},
	{source.IsJSON, vroom.Read},
	{vrplib.Recognises, vrplib.Read},
}

// formatOf takes a file for a table unless another format recognises it.
func formatOf(doc *source.Document) format {
	for _, f := range formats {
		if f.recognises(doc.Text) {
			return f
		}
	}
	return format{read: stops.Read}
}
