package audit

import (
	"slices"

	"fairmile/internal/model"
)

// remeasured gives each earlier leg its later length and duration, if it was driven again.
func remeasured(earlier, later []model.OwnLeg) []model.OwnLeg {
	legs := slices.Clone(earlier)
	unmatched := slices.Clone(later)
	for i, leg := range legs {
		k := slices.IndexFunc(unmatched, func(again model.OwnLeg) bool { return again.From == leg.From && again.To == leg.To })
		if k >= 0 {
			legs[i] = unmatched[k]
			unmatched = slices.Delete(unmatched, k, k+1)
		}
	}
	return legs
}

// sameStops reports whether two routes serve the same locations, in whatever order.
func sameStops(a, b model.Route) bool {
	return len(a.Stops) == len(b.Stops) && !slices.ContainsFunc(a.Stops, func(stop model.Stop) bool { return b.StopIndex(stop.ID) < 0 })
}
