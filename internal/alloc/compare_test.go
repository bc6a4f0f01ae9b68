package alloc

import (
	"math"
	"testing"

	"fairmile/internal/alloc/gametest"
)

func TestCompare(t *testing.T) {
	third := 1. / 3
	for name, c := range map[string]struct {
		shapley, proxy []float64
		want           Distance
	}{
		"the same":     {[]float64{.2, .3, .5}, []float64{.2, .3, .5}, Distance{0, 0, 1, true}},
		"reversed":     {[]float64{.2, .3, .5}, []float64{.5, .3, .2}, Distance{math.Sqrt(.18), .7, -1, false}},
		"one swap":     {[]float64{.2, .3, .5}, []float64{.3, .2, .5}, Distance{math.Sqrt(.02), (.5 + third) / 3, third, true}},
		"one tie":      {[]float64{.2, .3, .5}, []float64{.25, .25, .5}, Distance{math.Sqrt(.005), (.25 + third/2) / 3, 2 / math.Sqrt(6), true}},
		"all tied":     {[]float64{.25, .75}, []float64{.5, .5}, Distance{math.Sqrt(.125), (1 + third) / 2, 0, false}},
		"both tied":    {[]float64{.5, .5}, []float64{.5 + 1e-12, .5 - 1e-12}, Distance{0, 0, 1, true}},
		"a zero share": {[]float64{0, 1}, []float64{.1, .9}, Distance{math.Sqrt(.02), .1, 1, true}},
		"one stop":     {[]float64{1}, []float64{1}, Distance{0, 0, 1, true}},
	} {
		got := Compare(c.shapley, c.proxy)
		measures := func(d Distance) []float64 { return []float64{d.RootSquares, d.MeanRelative, d.Tau} }
		if !gametest.Agree(measures(got), measures(c.want)) || got.FindsCostliest != c.want.FindsCostliest {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
