package source

// MaxBytes is the size of the largest file.
const MaxBytes = 100 << 20

// The limits on what a file holds.
const (
	MaxRows     = 2_000_000
	MaxCells    = 20_000_000
	MaxColumns  = 16_384 // as in Excel
	MaxSheets   = 256
	MaxUnzipped = 512 << 20
	// MaxDimension bounds a full matrix, and MaxNodes an instance with coordinates.
	MaxDimension = 3_000
	MaxNodes     = 1_000_000
)
