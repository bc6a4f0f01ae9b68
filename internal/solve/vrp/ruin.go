package vrp

// The ruin is that of Christiaens and Vanden Berghe's slack induction by string removals (2020), with their sizes.
const (
	meanRemoved   = 10
	longestString = 10
	// The piece that a string leaves in its middle stops growing once in keptOdds.
	keptOdds = 10
)

// ruin takes strings of consecutive orders out of the routes near an order, and leaves them loose.
func (a *annealer) ruin(centre node) {
	// Serving an order is worth more than any overload costs, so one that is left out would be squeezed
	// in for good. It is tried only where no route is overloaded, and then none may be.
	mayRetry := a.committed.overload == 0
	if mayRetry {
		a.retryLeftOut()
	}
	meanRoute := (len(a.members) - len(a.left)) / max(1, len(a.routes))
	// Among short routes, one that is longer than the mean must be removable too.
	longest := min(2*meanRoute+1, longestString)
	strings := min(1+a.random.below(4*meanRemoved-1-longest)/(1+longest), len(a.routes))

	var ruined routeSet
	for _, n := range a.neighbours[centre] {
		a.work++
		index := a.routeOf[n]
		if index == leftOut && mayRetry && len(a.loose) < meanRemoved && a.random.oneIn(a.retryOdds(n)) {
			a.retry(n)
		}
		if index < 0 || ruined.has(int(index)) {
			continue
		}
		ruined |= setOf(index)
		a.removeString(int(index), n, longest)
		if strings--; strings == 0 {
			return
		}
	}
}

// retryLeftOut may loosen an order that is left out, wherever it is.
func (a *annealer) retryLeftOut() {
	if len(a.left) == 0 {
		return
	}
	n := a.left[a.random.below(len(a.left))]
	if a.random.oneIn(a.retryOdds(n)) {
		a.retry(n)
	}
}

// retryOdds are long for an order that no vehicle could serve alone, since only a way through other orders can help it.
func (a *annealer) retryOdds(n node) int {
	if len(a.solos[n]) == 0 {
		return 10
	}
	return 2
}

func (a *annealer) retry(n node) {
	a.loosen(n)
	a.strict = true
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
		for removed+kept < r.len() && !a.random.oneIn(keptOdds) {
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
	a.remeasure(r)
	a.checkIn(index)
}

// remeasure measures a route, and counts the work.
func (a *annealer) remeasure(r *route) {
	a.measure(r)
	a.work += workPerRoute + len(r.visits)*workPerVisit + len(r.times)*workPerTiming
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
