package model

import "fairmile/internal/alloc"

// Basis is what money is split by: the Shapley value, however it was computed,
// or one proxy. A run stores its own basis as allocations and every other as an
// alternative. In a query, the zero Basis stands for the run's own.
type Basis string

// Shapley is the basis of every method that computes or estimates the Shapley value.
const Shapley Basis = "shapley"

// BasisOf returns the basis that a method computes.
func BasisOf(m alloc.Method) Basis {
	if m.IsShapley() {
		return Shapley
	}
	return Basis(m)
}

// Method returns the method that computes the basis when it is an alternative.
func (b Basis) Method() alloc.Method {
	if b == Shapley {
		return alloc.Auto
	}
	return alloc.Method(b)
}

// UnmarshalText accepts "shapley" or the name of any method.
func (b *Basis) UnmarshalText(text []byte) error {
	m := alloc.Auto
	if Basis(text) != Shapley {
		if err := m.UnmarshalText(text); err != nil {
			return err
		}
	}
	*b = BasisOf(m)
	return nil
}
