package ingest

// MaxBytes is the size of the largest file. A caller that reads MaxBytes+1 and
// passes them on gets the proper refusal.
const MaxBytes = 100 << 20

const (
	maxRows     = 2_000_000
	maxCells    = 20_000_000
	maxColumns  = 16_384 // as in Excel
	maxSheets   = 256
	maxUnzipped = 512 << 20
	// maxDimension bounds a full matrix, and maxNodes an instance with coordinates.
	maxDimension = 3_000
	maxNodes     = 1_000_000

	maxIDBytes   = 200
	maxNameBytes = 1_000
	maxMagnitude = 1e12
)
