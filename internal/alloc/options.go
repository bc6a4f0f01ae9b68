package alloc

// Options are everything besides the game and the method that a result depends on.
type Options struct {
	// Seed starts every random draw.
	Seed uint64
	// Tolerance is where Sampled stops: the 95% half-width relative to a stop's
	// value, averaged over the route.
	Tolerance float64
	// Samples counts the iterations of ApproShapley, SubsetShapley and Christofides.
	Samples int
	// ExactLimit is the most stops for which Auto chooses Exact.
	ExactLimit int
	// BlendWeight is the part of Blend that comes from Moat; the rest is Depot.
	BlendWeight float64
}

// DefaultOptions returns the documented defaults.
func DefaultOptions() Options {
	return Options{Seed: 1, Tolerance: 0.01, Samples: 4000, ExactLimit: 20, BlendWeight: 0.6}
}
