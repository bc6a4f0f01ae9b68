package web

import (
	"maps"
	"slices"
)

// Patterns lists every route that New registers, but for the static files.
func Patterns() []string { return slices.Sorted(maps.Keys(new(site).routes())) }
