package vrp

import (
	"math"
	"math/bits"
)

// random is Wang Yi's wyrand generator. Unlike those of math/rand it is inlined, which matters at dozens of draws a step.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// fork returns a generator for work that may be done on another goroutine.
func (r *random) fork() random { return random(r.next()) }

// below draws from 0 to n-1.
func (r *random) below(n int) int { return int(r.next() >> 32 * uint64(n) >> 32) }

// oneIn is true once in n draws.
func (r *random) oneIn(n int) bool { return r.below(n) == 0 }

// exponential draws from the exponential distribution with mean 1.
func (r *random) exponential() float64 {
	return exponentialQuantiles[r.below(len(exponentialQuantiles))]
}

// exponentialQuantiles are rounded, because the last bits of a logarithm depend on the processor.
var exponentialQuantiles = func() (quantiles [1024]float64) {
	for k := range quantiles {
		exact := -math.Log((float64(k) + 0.5) / float64(len(quantiles)))
		quantiles[k] = math.Round(exact*4096) / 4096
	}
	return quantiles
}()

func shuffle[T any](r *random, values []T) {
	for n := len(values); n > 1; n-- {
		k := r.below(n)
		values[n-1], values[k] = values[k], values[n-1]
	}
}

// power raises base to an exponent from 0 to 1. It uses only square roots, which every processor rounds alike.
func power(base, exponent float64) float64 {
	result := 1.0
	for bit := 1.0; bit > 1e-4; bit /= 2 {
		if exponent >= bit {
			exponent -= bit
			result *= base
		}
		base = math.Sqrt(base)
	}
	return result
}
