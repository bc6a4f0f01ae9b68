package vrp

import "math"

// vehicles counts the whole fleet by class.
func (in *instance) vehicles() []int {
	counts := make([]int, len(in.classes))
	for c, class := range in.classes {
		counts[c] = class.count
	}
	return counts
}

// noHome is the home of an order that no vehicle could serve alone.
const noHome = -1

// homes finds, for each order, the nearest base from which it could be served.
func (in *instance) homes() []int {
	p := in.problem
	homes := make([]int, len(p.Orders))
	for i, order := range p.Orders {
		homes[i] = noHome
		nearest := math.Inf(1)
		for c, class := range p.Classes {
			leg, _ := p.between(class.Start, order.Place)
			if leg.Distance < nearest && p.canServeAlone(i, c) {
				homes[i] = in.classes[c].base
				nearest = leg.Distance
			}
		}
	}
	return homes
}

// shareVehicles counts each part's vehicles by class: those of its trips, and a share of the idle ones.
func (in *instance) shareVehicles(parts []draft, homes []int, r *random) [][]int {
	idle := in.vehicles()
	shares := make([][]int, len(parts))
	claims := make([][]int, len(parts))
	for k, part := range parts {
		claims[k] = in.claims(part, homes)
		shares[k] = make([]int, len(in.classes))
		for _, trip := range part.trips {
			if idle[trip.Class] > 0 {
				idle[trip.Class]--
				shares[k][trip.Class]++
			}
		}
	}
	for c, class := range in.classes {
		total := 0
		for k := range parts {
			total += claims[k][class.base]
		}
		// Starting from a random remainder gives even a small claim its chance of the last vehicle.
		remainder := r.below(total)
		for k := range parts {
			remainder += idle[c] * claims[k][class.base]
			shares[k][c] += remainder / total
			remainder %= total
		}
	}
	return shares
}

// claims weighs a part's need for the idle vehicles of each base. Orders that are left out have the first claim.
func (in *instance) claims(part draft, homes []int) []int {
	const perPart, perOrder, perOrderLeftOut = 1, 4, 400
	claims := make([]int, len(in.bases))
	for b := range claims {
		claims[b] = perPart
	}
	add := func(orders []int, claim int) {
		for _, order := range orders {
			if homes[order] != noHome {
				claims[homes[order]] += claim
			}
		}
	}
	add(part.left, perOrderLeftOut)
	for _, trip := range part.trips {
		add(trip.Orders, perOrder)
	}
	return claims
}
