package alloc

import (
	"context"
	"math"
	"slices"

	"fairmile/internal/solve/tsp"
)

const (
	// firstDraws is the mean size of a residual stratum in the first round.
	firstDraws = 16
	// firstAudits is the size of an audit stratum in the first round.
	firstAudits = 5
	// auditWork limits the solver on one coalition.
	auditWork = 100_000_000
)

// design is how much a run of Sampled invests before it samples.
type design struct {
	guides int
	// starts is how many guides each search starts from.
	starts int
	// pilot is the size of the pilot for each weight that it fits.
	pilot int
}

var (
	// quickDesign suits most real routes, on which the first rounds are enough.
	quickDesign = design{guides: 16, starts: 1, pilot: 8}
	// thoroughDesign takes longer to set up, and then needs less than half the work for the same precision.
	thoroughDesign = design{guides: 64, starts: 2, pilot: 24}
)

// sampling is the state of one run of Sampled.
type sampling struct {
	matrix *tsp.Matrix
	stops  int
	total  tsp.Cost // of all stops
	null   []bool
	pilot  int
	draws  drawer
	// audits and searches are the caches of those costs, or nil.
	audits, searches *Cache
	workers          []*samplingWorker

	surrogate surrogate
	// known is the part of each stop's value that needs no sampling.
	known  []float64
	strata []*stratum
}

// samplingWorker is what one goroutine needs to itself.
type samplingWorker struct {
	*guided
	solver *tsp.Solver
	// seen has a fingerprint of each coalition priced.
	seen []uint64
}

func (g *Game) newSampling(best tsp.Solution, d design, seed uint64, res Resources, audits, searches *Cache) *sampling {
	search := g.newGuided(best.Tour, d.guides, d.starts)
	return &sampling{
		matrix: g.matrix, stops: g.Len(), total: best.Cost, null: g.nullStops(),
		pilot: d.pilot * (len(search.guides) + g.Len()), draws: drawer{seed: seed, ids: g.idHashes()},
		audits: audits, searches: searches, strata: firstStrata(g.Len()),
		workers: hire(res, g.Len(), func() *samplingWorker {
			return &samplingWorker{guided: search.fork(), solver: tsp.NewSolver(g.matrix)}
		}),
	}
}

func firstStrata(n int) (strata []*stratum) {
	// Audits are too dear for a stratum per size. Their bands don't depend on
	// n, so that the same coalitions recur on a route with a stop more or less.
	for first := 2; first < n; {
		last := min(first+max(3, first/4), n-1)
		strata = append(strata, &stratum{stream: auditStream, first: first, last: last, population: math.Inf(1), want: firstAudits})
		first = last + 1
	}
	slices.Reverse(strata) // the dearest first, so that the threads finish together
	for size := n - 1; size > 0; size-- {
		want := drawsOfSize(n, size, firstDraws*n)
		strata = append(strata, &stratum{stream: residualStream, first: size, last: size, population: binomial(n, size), want: want})
	}
	for _, h := range strata {
		h.stops = make([]stopSums, n)
	}
	return strata
}

// drawsOfSize shares out about total draws in proportion to 1/√(s(n−s)), whose
// sum is near π. That is best when the residual varies alike at every size.
func drawsOfSize(n, size, total int) int {
	return int(math.Ceil(float64(total) / (math.Pi * math.Sqrt(float64(size*(n-size))))))
}

// fit draws the pilot and fits the surrogate to it.
func (s *sampling) fit(ctx context.Context) error {
	groups := make([][]observation, s.stops-1)
	err := spread(ctx, s.workers, len(groups), func(w *samplingWorker, k int) {
		for number := range drawsOfSize(s.stops, k+1, s.pilot) {
			set := s.draws.draw(pilotStream, k+1, number)
			cost := s.search(w, set, k+1).cost
			groups[k] = append(groups[k], observe(set, s.stops, w.costs, cost))
		}
	})
	if err != nil {
		return err
	}
	guides := s.workers[0].guides
	s.surrogate = fitSurrogate(groups, len(guides), s.stops)
	s.known = s.surrogate.values(s.matrix, guides, s.total)
	return nil
}

// round brings every stratum to the count that it wants.
func (s *sampling) round(ctx context.Context) error {
	return spread(ctx, s.workers, len(s.strata), func(w *samplingWorker, k int) {
		h := s.strata[k]
		for set, size := range h.next(s.draws) {
			if ctx.Err() != nil {
				return
			}
			found := s.search(w, set, size)
			h.work += int64(found.work)
			if h.stream == residualStream {
				h.add(set, size, float64(found.cost)-s.surrogate.cost(set, w.costs))
				continue
			}
			best := s.solve(ctx, w, set)
			h.work += int64(best.work)
			if !best.proven {
				h.unproven++
			}
			h.add(set, size, float64(min(best.cost-found.cost, 0)))
		}
	})
}

// solve returns the cheapest cost that the solver finds within auditWork. It
// gives no hint, which would make that depend on more than the coalition's own legs.
func (s *sampling) solve(ctx context.Context, w *samplingWorker, set stopSet) knownCost {
	best, ok := s.audits.get(audited, set)
	if !ok {
		found := w.solver.SolveContext(ctx, set.appendNodes(nil), nil, auditWork)
		best = knownCost{cost: found.Cost, work: uint32(found.Work), proven: found.Proven}
		if ctx.Err() == nil {
			s.audits.put(audited, set, best)
		}
	}
	return best
}

// search returns a coalition's cost by local search, and leaves its costs along the guides in w.
func (s *sampling) search(w *samplingWorker, set stopSet, size int) knownCost {
	var fingerprint uint64
	for _, word := range set {
		fingerprint = scramble(fingerprint ^ word)
	}
	w.seen = append(w.seen, fingerprint)

	w.follow(set)
	found, ok := s.searches.get(searched, set)
	if !ok {
		found = knownCost{cost: w.search(), work: w.work(size)}
		s.searches.put(searched, set, found)
	}
	return found
}

// countDistinct counts the different coalitions that some runs priced. Up to
// 64 stops, no two share a fingerprint, and above that a collision is most unlikely.
func countDistinct(runs []*sampling) int {
	var seen []uint64
	for _, s := range runs {
		for _, w := range s.workers {
			seen = append(seen, w.seen...)
		}
	}
	slices.Sort(seen)
	return len(slices.Compact(seen))
}
