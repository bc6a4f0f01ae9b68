// Package proxy holds the methods that stand in for the Shapley value: those of Aziz,
// Cahan, Gretton, Kilby, Mattei and Walsh, "A Study of Proxies for Shapley Allocations
// of Transport Costs", and the rules of thumb that firms use.
//
// Each is a [game.Allocator] in a file of its own. Below, n is the number of
// stops, N the set of all of them, and c(S) the cost of the cheapest trip through a set S.
package proxy

import "fairmile/internal/alloc/game"

// noteSymmetrised tells the reader of a directed game that a method, which what names, ignored directions.
func noteSymmetrised(a *game.Allocation, g *game.Game, what string) {
	if !g.Matrix().Symmetric() {
		a.Notef("%s need symmetry, so each leg was taken at the greater of its two directions.", what)
	}
}
