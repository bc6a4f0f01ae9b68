package audit

import (
	"slices"

	"fairmile/internal/plan"
)

// remeasured gives each earlier leg its later length and duration, if it was driven again.
func remeasured(earlier, later []plan.OwnLeg) []plan.OwnLeg {
	legs := slices.Clone(earlier)
	unmatched := slices.Clone(later)
	for i, leg := range legs {
		k := slices.IndexFunc(unmatched, func(again plan.OwnLeg) bool { return again.From == leg.From && again.To == leg.To })
		if k >= 0 {
			legs[i] = unmatched[k]
			unmatched = slices.Delete(unmatched, k, k+1)
		}
	}
	return legs
}

// sameStops reports whether two routes serve the same locations, in whatever order.
func sameStops(a, b plan.Route) bool {
	return len(a.Stops) == len(b.Stops) && !slices.ContainsFunc(a.Stops, func(stop plan.Stop) bool { return b.StopIndex(stop.ID) < 0 })
}
