package web

import (
	"maps"
	"slices"
)

// Patterns lists every route that Mount registers, but for the static files.
func Patterns() []string { return slices.Sorted(maps.Keys(new(site).routes())) }
