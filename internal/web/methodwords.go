package web

import (
	"cmp"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// methodWords are a method's name on the pages, and how it splits the driving among a route's stops.
type methodWords struct{ label, how string }

var wordsOfMethods = map[alloc.Method]methodWords{
	alloc.Auto:             {"Fair share", "By what each stop adds to the trip, on average"},
	alloc.Depot:            {"Depot distance", "By each stop's distance from the depot"},
	alloc.Shortcut:         {"Saving if skipped", "By what driving past each stop would save"},
	alloc.Reroute:          {"Saving if replanned", "By what a new plan without each stop would save"},
	alloc.Christofides:     {"Quick trips", "Like the fair share, but from roughly planned trips"},
	alloc.Moat:             {"Rings", "Stops that lie together share the way to them"},
	alloc.Blend:            {"Rings and distance", "Partly by rings, and partly by depot distance"},
	alloc.FixedOrder:       {"Fixed order", "Like the fair share, but never reordering the stops"},
	alloc.Equal:            {"Equal parts", "The same for every stop"},
	alloc.Quantity:         {"Quantity", "By how much each stop takes"},
	alloc.QuantityDistance: {"Quantity × distance", "By quantity times distance from the depot"},
}

// basisLabel names a way of splitting. A method without words goes by its own name.
func basisLabel(basis model.Basis) string {
	return cmp.Or(wordsOfMethods[basis.Method()].label, string(basis))
}
