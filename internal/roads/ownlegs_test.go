package roads_test

import (
	"math"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// square drives round D, A, B and C, whose corners are 10 km apart, on roads half as long again.
func square(isPlaced bool) model.Route {
	corners := named("D", "A", "B", "C")
	for i, p := range []model.Position{model.XY(0, 0), model.XY(10, 0), model.XY(10, 10), model.XY(0, 10)} {
		if isPlaced {
			corners[i].Position = p
		}
	}
	route := trip(model.FromOwnLegs, corners...)
	for i, km := range []float64{12, 14, 16, 18} {
		from, to := corners[i], corners[(i+1)%4]
		route.OwnLegs = append(route.OwnLegs, model.OwnLeg{From: from.ID, To: to.ID, Km: km, Minutes: new(2 * km)})
	}
	return route
}

func TestUndrivenLegsAreEstimated(t *testing.T) {
	for isPlaced, diagonal := range map[bool]float64{false: 12 + 14, true: 1.5 * 10 * math.Sqrt2} {
		legs, _ := mustLegs(t, roads.Resolver{}, square(isPlaced))
		for name, c := range map[string]struct {
			got  model.Leg
			want float64
		}{
			"as driven":     {legs[1][2], 14},
			"the other way": {legs[2][1], 14},
			"home":          {legs[3][4], 18},
			"across":        {legs[0][2], diagonal},
		} {
			if math.Abs(c.got.Km-c.want) > 1e-5 || math.Abs(c.got.Minutes-2*c.want) > 1e-5 {
				t.Errorf("with positions %v, the leg %s is %v; want %v km at 30 km/h", isPlaced, name, c.got, c.want)
			}
		}
	}
}
