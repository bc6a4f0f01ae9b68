package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestAxesRunBetweenRoundNumbers(t *testing.T) {
	for _, c := range []struct {
		name   string
		axis   Axis
		values []float64
		ticks  string
	}{
		{"linear", Axis{}, []float64{-0.13, 0.95}, "[−0.2 0.0 0.2 0.4 0.6 0.8 1.0]"},
		{"from zero", Axis{Covers: []float64{0}}, []float64{17, 23}, "[0 5 10 15 20 25]"},
		{"whole numbers", Axis{MinStep: 1}, []float64{4, 6}, "[4 5 6]"},
		{"one value", Axis{MinStep: 1}, []float64{10}, "[10 11]"},
		{"no values", Axis{MinStep: 1}, nil, "[1 2]"},
		{"logarithmic", Axis{Log: true}, []float64{0.3, 60}, "[0.2 0.5 1 2 5 10 20 50 100]"},
		{"logarithmic, with round ends", Axis{Log: true}, []float64{10, 50}, "[10 20 50]"},
		{"logarithmic, of one value", Axis{Log: true}, []float64{0.001}, "[0.001 0.002]"},
	} {
		placed := c.axis.place(c.values, 0, 100)
		if got := fmt.Sprint(placed.ticks); got != c.ticks {
			t.Errorf("%s: the ticks are %s, want %s", c.name, got, c.ticks)
		}
	}
}

func TestALogarithmicAxisGivesEachPowerOfTenTheSameRoom(t *testing.T) {
	placed := Axis{Log: true}.place([]float64{1, 100}, 0, 100)
	if got := placed.at(10); math.Abs(got-50) > 1e-9 {
		t.Errorf("10 is at %v, want it halfway from 1 to 100", got)
	}
}

func TestFiguresStayInTheirFrames(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		figure := Figure{Title: strings.Repeat("A long title. ", 20), PerRow: 2, SharedAxes: seed%2 == 0}
		for i := range 3 {
			series := Series{Name: fmt.Sprint("series ", i), Scatter: i == 0}
			for range random.IntN(4) {
				y := 0.01 + 50*random.Float64()
				series.Points = append(series.Points, Point{X: random.NormFloat64(), Y: y, Low: y / 2, High: y * 2})
			}
			figure.Panels = append(figure.Panels, Panel{Y: Axis{Log: i == 1}, Series: []Series{series}})
		}
		draw(t, fmt.Sprint("figure of seed ", seed), figure.Drawing(150))
	}
}
