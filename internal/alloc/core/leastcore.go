package core

import (
	"context"
	"errors"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/lp"
)

const (
	// leastCoreRange bounds ε and each share, as package lp requires.
	leastCoreRange = 1000
	// leastCoreWeight is the cost of ε in the objective. It dwarfs the costs that break ties among the shares.
	leastCoreWeight = 1e7
	// leastCoreRounds limits the rounds of adding constraints. It is many times what the largest tables need.
	leastCoreRounds = 2000
)

// leastCore solves, for shares x (Faigle and Kern 1993),
//
//	minimise ε  subject to  Σ x = 1  and  x(S) ≤ (1+ε)·c(S)/c(N) for every group S.
//
// It starts from the single stops, and adds the groups that each solution
// overcharges. ε may go below 0, which centres x and so finds the core sooner.
// The value is nil if it is above leastCoreRange. c(N) must not be 0.
func (t costTable) leastCore(ctx context.Context) (*float64, error) {
	n := t.stops()
	var p lp.Program
	efficiency := p.AddRow(1, 1, nil)
	for stop := range n {
		p.AddColumn(tieBreak(stop), -leastCoreRange, leastCoreRange, []lp.Entry{{Index: efficiency, Value: 1}})
	}
	// Column n is the ratio 1+ε.
	p.AddColumn(leastCoreWeight, 0, 1+leastCoreRange, nil)
	for stop := range n {
		t.addConstraint(&p, 1<<stop)
	}
	shares := make([]float64, n)
	for range leastCoreRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		switch p.Solve(2 * leastCoreWeight * leastCoreRange) {
		case lp.CutOff:
			return nil, nil
		case lp.Unfinished:
			continue
		case lp.Optimal:
		}
		for stop := range shares {
			shares[stop] = p.Value(stop)
		}
		ratio := max(1, p.Value(n))
		overcharged := t.overcharges(shares, ratio)
		if len(overcharged) == 0 {
			return new(t.epsilon(ratio)), nil
		}
		for _, o := range overcharged {
			t.addConstraint(&p, o.group)
		}
	}
	return nil, errors.New("the least core's linear programme did not converge")
}

// tieBreak is a small, arbitrary cost for a stop's share, which keeps the simplex method from cycling.
func tieBreak(stop int) float64 {
	tenBits := game.SplitMix(uint64(stop)) >> 54
	return 1e-3 * float64(tenBits) / (1 << 10)
}

// addConstraint adds the row that limits what one group pays.
func (t costTable) addConstraint(p *lp.Program, group int) {
	alone := float64(t.costs[group]) / t.total()
	row := []lp.Entry{{Index: t.stops(), Value: -alone}}
	for _, stop := range members(group) {
		row = append(row, lp.Entry{Index: stop, Value: 1})
	}
	p.AddRow(-1e15, 0, row)
}

// epsilon is ratio − 1, or 0 where that could be the rounding of legs.
func (t costTable) epsilon(ratio float64) float64 {
	if (ratio-1)*t.total() <= t.roundingError() {
		return 0
	}
	return ratio - 1
}
