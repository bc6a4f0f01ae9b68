package vrp

import (
	"math"
	"testing"
)

func newPricer(t testing.TB, p Problem) *Pricer {
	t.Helper()
	pricer, err := NewPricer(p)
	if err != nil {
		t.Fatal(err)
	}
	return pricer
}

func TestSmallSetsCostWhatBruteForceSays(t *testing.T) {
	t.Parallel()
	for seed := range uint64(20) {
		// In the smallest vehicles some orders don't fit.
		p := scattered(seed, 12, float64(6+seed))
		pricer := newPricer(t, p)
		for _, set := range [][]int{{}, {7}, {11, 0, 4}, {1, 2, 3, 5, 8, 9}} {
			alone := Problem{Classes: p.Classes, Leg: p.Leg}
			for _, order := range set {
				alone.Orders = append(alone.Orders, p.Orders[order])
			}
			want := bruteForce(alone)
			cost, served := pricer.Cost(set, 1, seed)
			if served == math.IsInf(want, 1) || served && math.Abs(cost-want) > 1e-6 {
				t.Errorf("seed %d, orders %v: cost %v and served %v, want %v", seed, set, cost, served, want)
			}
		}
	}
}

func firstOrders(count int) []int { return newDraft(nil, count).left }

func TestASetsCostDoesntDependOnWhatWasPricedBefore(t *testing.T) {
	t.Parallel()
	p := awkward(3, 60)
	want, _ := newPricer(t, p).Cost(firstOrders(40), 0.1, 1)
	used := newPricer(t, p)
	used.Cost(firstOrders(60), 0.1, 2)
	if got, _ := used.Cost(firstOrders(40), 0.1, 1); got != want {
		t.Errorf("a used pricer says %v, and a new one %v", got, want)
	}
}

func TestPricingAllocatesNothing(t *testing.T) {
	for name, p := range map[string]Problem{"plain": scattered(1, 60, 40), "awkward": awkward(3, 60)} {
		pricer := newPricer(t, p)
		orders := firstOrders(60)
		var seed uint64
		price := func() {
			seed++
			pricer.Cost(orders[seed%10:][:50], 0.1, seed)
		}
		pricer.Cost(orders, 1, 0)
		if allocations := testing.AllocsPerRun(20, price); allocations > 0 {
			t.Errorf("%s: %v allocations for each set", name, allocations)
		}
	}
}
