package alloc

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/proxy"
	"fairmile/internal/alloc/shapley"
)

// Method is a way to turn a game into shares.
type Method string

// The names by which other packages ask for a method. docs/methods.md describes each.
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

// table lists every method, in the order in which people see them.
// To add one, write a [game.Allocator] in package shapley or proxy and give it a line here.
var table = []definition{
	{name: Auto, version: 1, shapley: true, buildsOn: []Method{Exact, Sampled}},
	{name: Exact, version: 1, shapley: true, run: shapley.Exact, check: shapley.CheckExact},
	{name: Sampled, version: 1, shapley: true, run: shapley.Sampled, usesCache: shapley.SampledUsesCache, buildsOn: []Method{Exact, FixedOrder}},
	{name: ApproShapley, version: 1, shapley: true, run: shapley.Appro, usesCache: shapley.MonteCarloUsesCache},
	{name: SubsetShapley, version: 1, shapley: true, run: shapley.Subset, usesCache: shapley.MonteCarloUsesCache, buildsOn: []Method{ApproShapley}},

	{name: Depot, version: 1, run: proxy.Depot},
	{name: Shortcut, version: 1, run: proxy.Shortcut},
	{name: Reroute, version: 1, run: proxy.Reroute, costly: proxy.RerouteIsCostly},
	{name: Christofides, version: 1, run: proxy.Christofides, costly: always, buildsOn: []Method{ApproShapley}},
	{name: Moat, version: 1, run: proxy.Moat},
	{name: Blend, version: 1, run: proxy.Blend, buildsOn: []Method{Moat, Depot}},
	{name: FixedOrder, version: 1, run: proxy.FixedOrder},
	{name: Equal, version: 1, run: proxy.Equal},
	{name: Quantity, version: 1, run: proxy.Quantity, usesQuantities: true},
	{name: QuantityDistance, version: 1, run: proxy.QuantityDistance, usesQuantities: true, buildsOn: []Method{Quantity, Depot}},
}

// definition is a line of the table. Only name, version and run are required.
type definition struct {
	name Method
	// version starts at 1. Raise it with any change to the method's own code that can alter a result.
	version int
	// buildsOn lists the methods whose code this one uses. Raising their versions raises [Method.Version] for this one too.
	buildsOn []Method
	// shapley is set if the method computes or estimates the Shapley value. Any other is a proxy.
	shapley bool
	// run is nil only for Auto, which chooses another method.
	run game.Allocator
	// check says why the method can't take a game.
	check func(*game.Game) error
	// usesQuantities is set if the shares depend on the stops' quantities, which must then be valid.
	usesQuantities bool
	// usesCache reports whether the method would look for a game's coalition costs in a Cache.
	usesCache func(*game.Game) bool
	// costly reports whether a proxy takes so long on a game that the Shapley value shouldn't wait for it.
	costly func(*game.Game) bool
}

func always(*game.Game) bool { return true }

// definition returns m's line of the table, or the zero definition if m is not a method.
func (m Method) definition() definition {
	for i := range table {
		if table[i].name == m {
			return table[i]
		}
	}
	return definition{}
}

// Methods lists every method.
func Methods() []Method {
	methods := make([]Method, len(table))
	for i := range table {
		methods[i] = table[i].name
	}
	return methods
}

// ShapleyMethods lists the methods that compute or estimate the Shapley value.
func ShapleyMethods() []Method {
	return slices.DeleteFunc(Methods(), func(m Method) bool { return !m.IsShapley() })
}

// Proxies lists the methods that stand in for the Shapley value, rules of thumb included.
func Proxies() []Method { return slices.DeleteFunc(Methods(), Method.IsShapley) }

// IsShapley reports whether m computes or estimates the Shapley value itself.
func (m Method) IsShapley() bool { return m.definition().shapley }

// UsesQuantities reports whether m's shares depend on the stops' quantities.
func (m Method) UsesQuantities() bool { return m.definition().usesQuantities }

// Version numbers the method's algorithm. It rises with any change that can alter
// one of its results, in its own code or in a method that it builds on. What all
// methods share, such as the optimal tour, is numbered by model.Engine instead.
// It is 0 if m is not a method.
func (m Method) Version() int {
	def := m.definition()
	version := def.version
	for _, base := range def.buildsOn {
		version += base.Version() - 1
	}
	return version
}

// UnmarshalText accepts the name of a method.
func (m *Method) UnmarshalText(text []byte) error {
	if err := Method(text).validate(); err != nil {
		return err
	}
	*m = Method(text)
	return nil
}

func (m Method) validate() error {
	var names []string
	for i := range table {
		if table[i].name == m {
			return nil
		}
		names = append(names, string(table[i].name))
	}
	return fmt.Errorf("%q is not a method; use one of %s", m, strings.Join(names, ", "))
}
