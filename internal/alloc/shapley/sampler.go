package shapley

import (
	"context"
	"slices"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// auditWork limits the solver on one coalition. Cached audits depend on it: see the version of a block in package game.
const auditWork = 100_000_000

// design is how much a sampler prepares before it samples.
type design struct {
	masterTours int
	// starts is how many master tours each local search starts from.
	starts int
	// pilotPerWeight is the size of the pilot sample for each weight of the surrogate.
	pilotPerWeight int
}

var (
	// quickDesign suits most real routes, on which the first rounds are enough.
	quickDesign = design{masterTours: 16, starts: 1, pilotPerWeight: 8}
	// thoroughDesign takes longer to set up, and then needs less than half the work for the same precision.
	thoroughDesign = design{masterTours: 64, starts: 2, pilotPerWeight: 24}
)

// caches say where a sampler keeps the costs that it solves and those that it finds by local search. Either may be nil.
type caches struct {
	audits, searches *game.Cache
}

// stoppingRule says when a sampler's rounds end.
type stoppingRule struct {
	// tolerance is the mean relative half-width that is good enough.
	tolerance float64
	// workLimit is the most work to spend on the strata.
	workLimit float64
	// maxProjectedWork makes the sampler give up as soon as the tolerance is projected to take more than this.
	maxProjectedWork float64
}

// sampler is the state of Sampled under one design.
type sampler struct {
	matrix *tsp.Matrix
	stops  int
	// total is the cost of all stops together.
	total     tsp.Cost
	isNull    []bool
	pilotSize int
	source    coalitionSource
	caches    caches
	workers   []*worker

	surrogate surrogate
	// surrogateValues is the part of each stop's value that needs no sampling.
	surrogateValues []float64
	strata          []*stratum
}

// worker is what one of a sampler's goroutines needs to itself.
type worker struct {
	heuristic *heuristic
	solver    *tsp.Solver
	// seen has a fingerprint of each coalition that it has evaluated.
	seen []uint64
}

func newSampler(g *game.Game, best tsp.Solution, d design, seed uint64, res game.Resources, c caches) *sampler {
	h := newHeuristic(g, best.Tour, d)
	weights := len(h.masterTours) + g.Len()
	newWorker := func() *worker {
		return &worker{heuristic: h.fork(), solver: tsp.NewSolver(g.Matrix())}
	}
	return &sampler{
		matrix:    g.Matrix(),
		stops:     g.Len(),
		total:     best.Cost,
		isNull:    nullStops(g),
		pilotSize: d.pilotPerWeight * weights,
		source:    coalitionSource{seed: seed, ids: g.IDHashes()},
		caches:    c,
		workers:   game.NewWorkers(res, g.Len(), newWorker),
		strata:    newStrata(g.Len()),
	}
}

// run fits the surrogate, and then samples in rounds until the rule stops it.
func (s *sampler) run(ctx context.Context, rule stoppingRule) (estimate, error) {
	if err := s.fitPilot(ctx); err != nil {
		return estimate{}, err
	}
	for {
		if err := s.sampleRound(ctx); err != nil {
			return estimate{}, err
		}
		e := s.estimate()
		if e.reached <= rule.tolerance {
			return e, nil
		}
		needed := s.neymanAllocation(e, rule.tolerance)
		if needed.work > rule.maxProjectedWork {
			return e, nil
		}
		if !s.setTargets(needed, rule.workLimit) {
			return e, nil
		}
	}
}

// fitPilot draws the pilot sample and fits the surrogate to it.
func (s *sampler) fitPilot(ctx context.Context) error {
	groups := make([][]observation, s.stops-1)
	err := game.RunJobs(ctx, s.workers, len(groups), func(w *worker, group int) {
		size := group + 1
		for number := range drawsOfSize(s.stops, size, s.pilotSize) {
			set := s.source.draw(pilotStream, size, number)
			found := s.search(w, set, size)
			row := newObservation(set, s.stops, w.heuristic.masterCosts, found.Cost)
			groups[group] = append(groups[group], row)
		}
	})
	if err != nil {
		return err
	}
	masterTours := s.workers[0].heuristic.masterTours
	s.surrogate = fitSurrogate(groups, len(masterTours), s.stops)
	s.surrogateValues = s.surrogate.values(s.matrix, masterTours, s.total)
	return nil
}

// sampleRound brings every stratum to its target.
func (s *sampler) sampleRound(ctx context.Context) error {
	return game.RunJobs(ctx, s.workers, len(s.strata), func(w *worker, k int) {
		h := s.strata[k]
		for set, size := range h.nextDraws(s.source) {
			if ctx.Err() != nil {
				return
			}
			s.observe(ctx, w, h, set, size)
		}
	})
}

// observe adds one coalition to a stratum: its residual, or in an audit the amount by which local search missed.
func (s *sampler) observe(ctx context.Context, w *worker, h *stratum, set game.Coalition, size int) {
	searched := s.search(w, set, size)
	h.work += int64(searched.Work)
	if h.stream == residualStream {
		predicted := s.surrogate.cost(set, w.heuristic.masterCosts)
		h.add(set, size, float64(searched.Cost)-predicted)
		return
	}
	solved := s.solve(ctx, w, set)
	h.work += int64(solved.Work)
	if !solved.Proven {
		h.unproven++
	}
	// A solver that ran out of work can do worse than local search, which then missed nothing that is known.
	miss := min(solved.Cost-searched.Cost, 0)
	h.add(set, size, float64(miss))
}

// solve returns the cheapest cost that the solver finds within auditWork. It
// gives no hint, which would make that depend on more than the coalition's own legs.
func (s *sampler) solve(ctx context.Context, w *worker, set game.Coalition) game.CachedCost {
	if cached, ok := s.caches.audits.Get(game.Audited, set); ok {
		return cached
	}
	found := w.solver.SolveContext(ctx, set.AppendNodes(nil), nil, auditWork)
	solved := game.CachedCost{Cost: found.Cost, Work: uint32(found.Work), Proven: found.Proven}
	if ctx.Err() == nil {
		s.caches.audits.Put(game.Audited, set, solved)
	}
	return solved
}

// search returns a coalition's cost by local search. It leaves the coalition loaded in the worker's heuristic.
func (s *sampler) search(w *worker, set game.Coalition, size int) game.CachedCost {
	w.seen = append(w.seen, fingerprint(set))
	w.heuristic.load(set)
	if cached, ok := s.caches.searches.Get(game.Searched, set); ok {
		return cached
	}
	found := game.CachedCost{Cost: w.heuristic.search(), Work: w.heuristic.work(size)}
	s.caches.searches.Put(game.Searched, set, found)
	return found
}

// countAudits counts the coalitions that were audited, and those of them that were left without a proof.
func (s *sampler) countAudits() (audits, unproven int) {
	for _, h := range s.strata {
		if h.stream == auditStream {
			audits += h.count
			unproven += h.unproven
		}
	}
	return audits, unproven
}

// fingerprint hashes a coalition. Up to 64 stops no two share a fingerprint, and above that a collision is most unlikely.
func fingerprint(set game.Coalition) uint64 {
	var hash uint64
	for _, word := range set {
		hash = game.SplitMix(hash ^ word)
	}
	return hash
}

// countDistinct counts the different coalitions that some samplers evaluated.
func countDistinct(samplers []*sampler) int {
	var seen []uint64
	for _, s := range samplers {
		for _, w := range s.workers {
			seen = append(seen, w.seen...)
		}
	}
	slices.Sort(seen)
	return len(slices.Compact(seen))
}
