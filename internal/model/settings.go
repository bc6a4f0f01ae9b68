package model

import (
	"cmp"
	"math"

	"fairmile/internal/alloc"
)

// Settings are what a result depends on besides routes, distances, rates and
// the [Versions]. Every run stores its own.
type Settings struct {
	Method       alloc.Method `json:"method" koanf:"method" doc:"The method that is the basis for money."`
	Seed         uint64       `json:"seed" koanf:"seed"`
	Tolerance    float64      `json:"tolerance" koanf:"tolerance" doc:"Where sampling stops: the mean relative half-width of the 95% intervals."`
	Samples      int          `json:"samples" koanf:"samples" doc:"Iterations of the paper's samplers."`
	ProxySamples int          `json:"proxy_samples" koanf:"proxy_samples" doc:"Iterations of christofides where it is only stored for comparison."`
	ExactLimit   int          `json:"exact_limit" koanf:"exact_limit" doc:"The most stops for which auto is exact."`
	BlendWeight  float64      `json:"blend_weight" koanf:"blend_weight" doc:"The part of blend that comes from moat."`
	Circuity     float64      `json:"circuity" koanf:"circuity" doc:"Road km per great-circle km."`
	SpeedKmh     float64      `json:"speed_kmh" koanf:"speed_kmh" doc:"The average speed, where durations aren't given."`
}

// DefaultSettings returns the documented defaults.
func DefaultSettings() Settings {
	opts := alloc.DefaultOptions()
	return Settings{
		Method:       alloc.Auto,
		Seed:         opts.Seed,
		Tolerance:    opts.Tolerance,
		Samples:      opts.Samples,
		ProxySamples: 500,
		ExactLimit:   opts.ExactLimit,
		BlendWeight:  opts.BlendWeight,
		Circuity:     1.3,
		SpeedKmh:     50,
	}
}

// Options returns the options with which a method is run.
func (s Settings) Options(m alloc.Method) alloc.Options {
	opts := alloc.Options{Seed: s.Seed, Tolerance: s.Tolerance, Samples: s.Samples, ExactLimit: s.ExactLimit, BlendWeight: s.BlendWeight}
	if m == alloc.Christofides && m != s.Method {
		opts.Samples = s.ProxySamples
	}
	return opts
}

// Validate names the first setting that is out of range.
func (s Settings) Validate() error {
	if err := new(alloc.Method).UnmarshalText([]byte(s.Method)); err != nil {
		return Errorf(ErrInvalid, "%w", err)
	}
	if err := s.Options(s.Method).Validate(); err != nil {
		return Errorf(ErrInvalid, "%w", err)
	}
	if err := s.Options(alloc.Christofides).Validate(); err != nil {
		return Errorf(ErrInvalid, "proxy_samples: %w", err)
	}
	if !(s.Circuity >= 1 && s.Circuity <= 10) {
		return Errorf(ErrInvalid, "circuity is %v; it must be from 1 to 10, and is about 1.3 on most road networks", s.Circuity)
	}
	if !(s.SpeedKmh >= 1) || math.IsInf(s.SpeedKmh, 0) {
		return Errorf(ErrInvalid, "speed_kmh is %v; it must be at least 1", s.SpeedKmh)
	}
	return nil
}

// Overrides change the configured settings for one command or request.
type Overrides struct {
	Method    *alloc.Method `json:"method,omitempty" placeholder:"M" help:"How to split: ${methods}." doc:"The method that is the basis for money."`
	Tolerance *float64      `json:"tolerance,omitempty" placeholder:"0.01" help:"Sample until the 95% intervals are this narrow, relative to the shares."`
	Samples   *int          `json:"samples,omitempty" placeholder:"4000" help:"Iterations of appro-shapley, subset-shapley and christofides."`
	Seed      *uint64       `json:"seed,omitempty" placeholder:"1" help:"Seed of the random draws."`
}

// With returns s with the overrides applied.
func (s Settings) With(o Overrides) Settings {
	override(&s.Method, o.Method)
	override(&s.Tolerance, o.Tolerance)
	override(&s.Samples, o.Samples)
	override(&s.Seed, o.Seed)
	return s
}

// Or returns the overrides with each that they lack taken from others.
func (o Overrides) Or(other Overrides) Overrides {
	return Overrides{
		Method:    cmp.Or(o.Method, other.Method),
		Tolerance: cmp.Or(o.Tolerance, other.Tolerance),
		Samples:   cmp.Or(o.Samples, other.Samples),
		Seed:      cmp.Or(o.Seed, other.Seed),
	}
}

func override[T any](setting, value *T) {
	if value != nil {
		*setting = *value
	}
}
