package value

import "testing"

func TestUnitInRemark(t *testing.T) {
	type reading struct {
		unit      Unit
		certainty Certainty
	}
	for want, texts := range map[reading][]string{
		{Miles, Stated}: {
			"Miles", "mi", "MI", "DIST_MI", "DistMi", "Trips (Mi)", "Distances (MI)", "Fahrten in Meilen", "Road miles between depots",
			"Miles Between Depots", "Leeds matrix miles", "Miles 2026", "Distances in mi, by road",
		},
		{Metres, Stated}:     {"dist_m", "Entfernungen in m", "Matrix [m]", "Distance en mètres"},
		{Kilometres, Stated}: {"Km Nord", "Distances in km for a height of 4 m"},
		{Miles, Doubtful}:    {"Miles Transport Ltd", "Mile End", "Week 51 miles", "km (from miles)", "Distanze Rho (MI)"},
		{}: {
			"Mi", "Ft Worth", "Distances - Ft Wayne", "Detroit MI", "Mi matriz", "Team M", "max height 4 m",
			"Stops within 50 miles of DC", "Last mile", "Minutes",
		},
	} {
		for _, text := range texts {
			if unit, certainty := UnitInRemark(text, Distance); (reading{unit, certainty}) != want {
				t.Errorf("%q is read as %q with certainty %d, want %q with %d", text, unit.Symbol, certainty, want.unit.Symbol, want.certainty)
			}
		}
	}
}
