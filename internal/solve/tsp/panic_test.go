package tsp

import (
	"fmt"
	"strings"
	"testing"
)

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	const stops, threads = 20, 4
	legs := make([][]float64, stops+1)
	for i := range legs {
		legs[i] = make([]float64, stops+1)
	}
	m, err := NewMatrix(legs)
	if err != nil {
		t.Fatal(err)
	}
	layout := newRingLayout(stops, threads)
	if layout.owned == 0 {
		t.Fatal("the table has only one worker")
	}
	for worker := range 1 << layout.owned {
		func() {
			defer func() {
				if p := fmt.Sprint(recover()); !strings.Contains(p, "a bug") {
					t.Errorf("worker %d: recovered %s", worker, p)
				}
			}()
			_, _ = newSubsets(t.Context(), m, threads, func(_ []vector, _ *laneLegs, _ *ringSet, _, last int) {
				if last>>layout.shared == worker {
					panic("a bug")
				}
			})
		}()
	}
}
