package vrp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPartsAreEvenRegionsThatHoldEachOrderOnce(t *testing.T) {
	t.Parallel()
	const orders, size = 1000, 125
	withLegs := onALine(Class{})
	for _, place := range rand.New(rand.NewPCG(1, 1)).Perm(orders) {
		withLegs.Orders = append(withLegs.Orders, Order{Place: place})
	}
	withPositions := withLegs
	withPositions.Leg = func(int, int) (Leg, bool) { return Leg{}, false }
	withPositions.Apart = func(a, b int) float64 { return math.Abs(float64(a - b)) }

	for name, p := range map[string]Problem{"by legs": withLegs, "by positions": withPositions} {
		var all []int
		for _, part := range newInstance(&p).partition(newDraft(nil, orders), size, new(random)) {
			var places []int
			for _, order := range part.left {
				places = append(places, p.Orders[order].Place)
			}
			if span := slices.Max(places) - slices.Min(places) + 1; len(places) != size || span != size {
				t.Errorf("%s: a part has %d orders, spread over %d places", name, len(places), span)
			}
			all = append(all, part.left...)
		}
		if slices.Sort(all); !slices.Equal(all, firstOrders(orders)) {
			t.Errorf("%s: the parts don't hold each order once", name)
		}
	}
}
