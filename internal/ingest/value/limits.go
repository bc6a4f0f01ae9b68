package value

// The limits on one value.
const (
	MaxIDBytes   = 200
	MaxNameBytes = 1_000
	MaxMagnitude = 1e12
)
