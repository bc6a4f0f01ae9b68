package vrp

import "slices"

// ruin takes strings of consecutive orders out of the routes near a random order, and leaves them loose.
func (a *annealer) ruin() {
	a.loose = a.loose[:0]
	centre := a.orders[a.random.below(len(a.orders))]
	if len(a.left) > 0 && a.random.oneIn(2) {
		a.loosen(a.left[a.random.below(len(a.left))])
	}
	longest := min(P.longest, max(1, (len(a.orders)-len(a.left))/max(1, len(a.routes))))
	strings := 1 + a.random.below(4*P.removed-1-longest)/(1+longest)

	a.ruined = a.ruined[:0]
	if a.random.oneIn(P.tails) {
		a.exchangeTails(centre)
	}
	if len(a.classes) > 1 && a.random.oneIn(P.class) {
		a.changeClass(centre)
	}
	for k, n := range a.neighbours[centre] {
		index := a.routeOf[n]
		if index == leftOut && len(a.loose) < P.removed {
			a.loosen(n)
		}
		if index < 0 || slices.Contains(a.ruined, index) {
			continue
		}
		a.ruined = append(a.ruined, index)
		a.removeString(int(index), n, longest)
		if len(a.ruined) == min(strings, len(a.routes)) {
			a.work += k
			break
		}
	}
}

func (a *annealer) loosen(n node) {
	a.assign(n, loose)
	a.loose = append(a.loose, n)
}

// removeString takes a string that holds a given order out of its route. Half of the strings leave a piece in their middle.
func (a *annealer) removeString(index int, n node, longest int) {
	r := a.checkOut(index)
	removed := 1 + a.random.below(min(r.len(), longest))
	kept := 0
	keptAfter := 0
	if removed > 1 && removed < r.len() && a.random.oneIn(2) {
		kept = 1
		for removed+kept < r.len() && !a.random.oneIn(P.kept) {
			kept++
		}
		keptAfter = 1 + a.random.below(removed-1)
	}
	span := removed + kept
	at := r.find(n)
	lowest := max(1, at-span+1)
	highest := min(at, r.len()-span+1)
	first := lowest + a.random.below(highest-lowest+1)

	a.cut(r, first+keptAfter+kept, first+span)
	a.cut(r, first, first+keptAfter)
	a.measure(r)
	a.checkIn(index)
	a.work += workPerString + len(r.visits)*workPerMeasure + len(r.times)*workPerMeasure
}

// cut loosens a route's visits from first up to end. The route must then be measured.
func (a *annealer) cut(r *route, first, end int) {
	if first == end {
		return
	}
	for _, v := range r.visits[first:end] {
		a.loosen(v.node)
	}
	r.visits = append(r.visits[:first], r.visits[end:]...)
}

// find returns the index of the visit to an order that is on the route.
func (r *route) find(n node) int {
	k := 1
	for r.visits[k].node != n {
		k++
	}
	return k
}
