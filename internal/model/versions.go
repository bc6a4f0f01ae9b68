package model

import (
	"cmp"
	"maps"
	"slices"

	"fairmile/internal/alloc"
)

// Engine is the version of what all methods share: a route's legs, its game, its cheapest trip and its money.
// Raise it with any change to those that can alter a share or a cent. A change to one method
// raises only that method's own version, so that runs by the others can still be recomputed.
const Engine = 1

// Versions are the versions of the mathematics with which a run was computed.
type Versions struct {
	Engine int
	// Methods is nil for a run from before methods had versions of their own.
	Methods map[alloc.Method]int
}

// CurrentVersions returns the versions of this program.
func CurrentVersions() Versions {
	v := Versions{Engine: Engine, Methods: map[alloc.Method]int{}}
	for _, method := range alloc.Methods() {
		if method != alloc.Auto { // which only chooses another method
			v.Methods[method] = method.Version()
		}
	}
	return v
}

// Of returns the version of a method. A method that isn't listed was at its first.
func (v Versions) Of(method alloc.Method) int { return cmp.Or(v.Methods[method], 1) }

// Reproducible reports whether this program gives the same result by a method as those versions did.
func (v Versions) Reproducible(method alloc.Method) bool {
	return v.Engine == Engine && v.Of(method) == method.Version()
}

// Compare orders versions by age: it is negative if v is older than other.
// Versions only ever rise, so the first difference settles it.
func (v Versions) Compare(other Versions) int {
	order := cmp.Compare(v.Engine, other.Engine)
	for _, method := range alloc.Methods() {
		order = cmp.Or(order, cmp.Compare(v.Of(method), other.Of(method)))
	}
	return order
}

// Digest covers the engine's version and that of every method listed.
func (v Versions) Digest() Digest {
	h := NewHasher("versions").Int(int64(v.Engine))
	for _, method := range slices.Sorted(maps.Keys(v.Methods)) {
		h.Text(string(method)).Int(int64(v.Methods[method]))
	}
	return h.Sum()
}
