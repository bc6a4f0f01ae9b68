package game

import "fmt"

// maxSamples keeps a slip of the finger from running for days.
const maxSamples = 1_000_000

// Options are everything besides the game and the method that a result depends on.
type Options struct {
	// Seed starts every random draw.
	Seed uint64
	// Tolerance is where the sampled method stops: the 95% half-width relative to a stop's
	// value, averaged over the route.
	Tolerance float64
	// Samples counts the iterations of appro-shapley, subset-shapley and christofides.
	Samples int
	// ExactLimit is the most stops for which auto chooses exact.
	ExactLimit int
	// BlendWeight is the part of blend that comes from moat; the rest is depot.
	BlendWeight float64
}

// DefaultOptions returns the documented defaults.
func DefaultOptions() Options {
	return Options{Seed: 1, Tolerance: 0.01, Samples: 4000, ExactLimit: 20, BlendWeight: 0.6}
}

// Validate names the first option that is out of range.
func (o Options) Validate() error {
	// Each test says what is allowed, and not what is forbidden, so that NaN fails it.
	toleranceOK := o.Tolerance > 0 && o.Tolerance < 1
	weightOK := o.BlendWeight >= 0 && o.BlendWeight <= 1
	switch {
	case !toleranceOK:
		return fmt.Errorf("tolerance %v must be above 0 and below 1; 0.01 means 1%%", o.Tolerance)
	case o.Samples < 1 || o.Samples > maxSamples:
		return fmt.Errorf("samples %d must be from 1 to %d", o.Samples, maxSamples)
	case o.ExactLimit < 0 || o.ExactLimit > MaxTableStops:
		return fmt.Errorf("exact limit %d must be from 0 to %d stops", o.ExactLimit, MaxTableStops)
	case !weightOK:
		return fmt.Errorf("blend weight %v must be from 0 to 1", o.BlendWeight)
	}
	return nil
}
