package intake

import (
	"bytes"

	"fairmile/internal/ingest"
)

// MarkUnitless marks the routes that were read from a TSPLIB or VRPLIB instance. Their source of
// distances doesn't always show it: an instance may list its legs, or leave straight lines unrounded.
func MarkUnitless(file ingest.File, batch ingest.Batch) {
	isTable := len(batch.Columns.Used) > 0
	if isTable || !bytes.Contains(bytes.ToUpper(file.Data), []byte("_SECTION")) {
		return
	}
	for i := range batch.Routes {
		batch.Routes[i].Unitless = true
	}
}
