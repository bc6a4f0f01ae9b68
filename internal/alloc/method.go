package alloc

import (
	"fmt"
	"slices"
	"strings"
)

// Method is a way to turn a game into shares.
type Method string

// The methods. docs/methods.md describes each.
const (
	Auto             Method = "auto"
	Exact            Method = "exact"
	Sampled          Method = "sampled"
	ApproShapley     Method = "appro-shapley"
	SubsetShapley    Method = "subset-shapley"
	Depot            Method = "depot"
	Shortcut         Method = "shortcut"
	Reroute          Method = "reroute"
	Christofides     Method = "christofides"
	Moat             Method = "moat"
	Blend            Method = "blend"
	FixedOrder       Method = "fixed-order"
	Equal            Method = "equal"
	Quantity         Method = "quantity"
	QuantityDistance Method = "quantity-distance"
)

// ShapleyMethods lists the methods that compute or estimate the Shapley value.
func ShapleyMethods() []Method {
	return []Method{Auto, Exact, Sampled, ApproShapley, SubsetShapley}
}

// Proxies lists the methods that stand in for the Shapley value, rules of thumb included.
func Proxies() []Method {
	return []Method{
		Depot, Shortcut, Reroute, Christofides, Moat, Blend,
		FixedOrder, Equal, Quantity, QuantityDistance,
	}
}

// Methods lists every method.
func Methods() []Method { return append(ShapleyMethods(), Proxies()...) }

// IsShapley reports whether m computes or estimates the Shapley value itself.
func (m Method) IsShapley() bool { return slices.Contains(ShapleyMethods(), m) }

// UsesQuantities reports whether m's shares depend on the stops' quantities.
func (m Method) UsesQuantities() bool { return m == Quantity || m == QuantityDistance }

// UnmarshalText accepts the name of a method.
func (m *Method) UnmarshalText(text []byte) error {
	names := make([]string, 0, len(Methods()))
	for _, known := range Methods() {
		if string(known) == string(text) {
			*m = known
			return nil
		}
		names = append(names, string(known))
	}
	return fmt.Errorf("%q is not a method; use one of %s", text, strings.Join(names, ", "))
}

// Version numbers the method's algorithm. It is raised by any change that can alter one of its shares.
func (m Method) Version() int { return 1 }
