package ingest

import (
	"slices"
	"strings"
	"testing"

	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

// XML is the hardest case, since a file of it is refused unless some format claims it.
func TestANewFormatNeedsOnlyItsLine(t *testing.T) {
	const text = `<?xml version="1.0"?><gpx/>`
	_, err := ReadRoutes(t.Context(), stopList(text), Options{})
	wantProblem(t, err, "the file is HTML or XML")

	gpx := format{
		recognises: func(text string) bool { return strings.Contains(text, "<gpx") },
		read:       func(*source.Document, Input) Batch { return Batch{Routes: []model.Route{{ID: "track"}}} },
	}
	builtIn := formats
	t.Cleanup(func() { formats = builtIn })
	formats = slices.Concat([]format{gpx}, builtIn)

	batch := mustRead(t, stopList(text), Options{})
	equal(t, batch.Routes[0].ID, "track")
}
