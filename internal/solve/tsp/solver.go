package tsp

import (
	"context"
	"slices"
)

// quickProofNodes is the size up to which a proof is quicker than a longer search for a good tour.
const quickProofNodes = 120

// Solution is a tour and what is known about its quality.
type Solution struct {
	Tour Tour
	// Cost is the tour's length. No tour of the same nodes costs less than Bound.
	Cost, Bound Cost
	// Proven is set when Bound has reached Cost.
	Proven bool
	// Work is the effort spent, in the units of Solve's limit.
	Work int64
}

// Solver finds cheapest tours through subsets of one matrix's nodes. It reuses
// its buffers, so each goroutine needs its own.
type Solver struct {
	matrix   *Matrix
	instance instance
	dynamic  dynamicProgram
	local    localSearch
	exact    branchAndCut
}

// NewSolver returns a solver for tours in m.
func NewSolver(m *Matrix) *Solver { return &Solver{matrix: m} }

// Solve finds the cheapest tour through the depot and the given nodes, by local
// search and then branch and cut. hint is nil or a tour to start from; it may
// lack some of the nodes, or have others.
//
// work limits the effort, in steps of an inner loop: a nanosecond or two each.
// When it runs out, the solution holds the best tour and bound so far; even
// with no work, that is a local optimum. The solution is a function of the
// nodes' legs, the hint and work alone.
func (s *Solver) Solve(nodes []int, hint Tour, work int64) Solution {
	return s.SolveContext(context.Background(), nodes, hint, work)
}

// SolveContext is Solve, but also gives up when ctx is done. The solution is
// then sound but not reproducible, so the caller should check ctx.Err.
func (s *Solver) SolveContext(ctx context.Context, nodes []int, hint Tour, work int64) Solution {
	if len(nodes) == 0 {
		return Solution{Proven: true}
	}
	in := &s.instance
	meter := &workMeter{ctx: ctx, limit: work}
	in.load(s.matrix, nodes)
	if len(nodes) <= maxDynamicStops {
		path := s.dynamic.solve(in, meter)
		return s.solution(path, in.length(path), meter)
	}
	s.local.start(in, in.localTour(hint), meter)
	if in.n > quickProofNodes {
		s.local.iterate(in.n)
	}
	var bound Cost
	if s.local.bestCost > 0 && !meter.exhausted() {
		bound = s.exact.run(&s.local)
	}
	return s.solution(s.local.best, bound, meter)
}

func (s *Solver) solution(path []int, bound Cost, meter *workMeter) Solution {
	tour := s.instance.matrixTour(path)
	cost := s.matrix.Length(tour)
	return Solution{
		Tour:   tour,
		Cost:   cost,
		Bound:  bound,
		Proven: bound == cost,
		Work:   meter.used,
	}
}

// workMeter counts the work of one solve against its limit.
type workMeter struct {
	ctx         context.Context
	used, limit int64
}

func (e *workMeter) add(steps int) { e.used += int64(steps) }

func (e *workMeter) exhausted() bool { return e.used >= e.limit || e.ctx.Err() != nil }

// zeroed returns n zero values, in buf's memory if they fit.
func zeroed[T any](buf []T, n int) []T {
	buf = slices.Grow(buf[:0], n)[:n]
	clear(buf)
	return buf
}
