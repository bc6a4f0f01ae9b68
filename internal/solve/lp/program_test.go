package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const noCutoff = 1e9

// problem mirrors a Program in dense form, so that its answers can be certified from outside.
type problem struct {
	Program
	rng          *rand.Rand
	costs, point []float64 // every row is built to admit the point
	rows         []denseRow
}

type denseRow struct {
	a      []float64
	lo, hi float64
}

func dot(a, x []float64) (sum float64) {
	for j := range a {
		sum += a[j] * x[j]
	}
	return sum
}

func sparse(values []float64) (entries []Entry) {
	for i, x := range values {
		if x != 0 {
			entries = append(entries, Entry{i, x})
		}
	}
	return entries
}

func (p *problem) coefficients(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(p.rng.IntN(2) * (p.rng.IntN(5) - 2))
	}
	return values
}

// addColumn adds a variable in [−1, 2].
func (p *problem) addColumn() {
	column := p.coefficients(len(p.rows))
	at := 0.0
	if len(p.rows) == 0 {
		at = p.rng.Float64()
	}
	for i := range p.rows {
		p.rows[i].a = append(p.rows[i].a, column[i])
	}
	p.costs = append(p.costs, 1000*p.rng.NormFloat64())
	p.point = append(p.point, at)
	p.AddColumn(p.costs[len(p.costs)-1], -1, 2, sparse(column))
}

func (p *problem) addRow() {
	a := p.coefficients(len(p.costs))
	at := dot(a, p.point)
	row := denseRow{a, at - float64(p.rng.IntN(3)), at + float64(p.rng.IntN(3))}
	p.rows = append(p.rows, row)
	p.AddRow(row.lo, row.hi, sparse(a))
}

// dualBound is the lower bound on the optimum that the duals give. It holds whatever they are.
func (p *problem) dualBound() (bound float64) {
	reduced := slices.Clone(p.costs)
	for i, row := range p.rows {
		bound += min(p.Dual(i)*row.lo, p.Dual(i)*row.hi)
		for j, a := range row.a {
			reduced[j] -= p.Dual(i) * a
		}
	}
	for _, d := range reduced {
		bound += min(-d, 2*d)
	}
	return bound
}

// certify solves, and checks that the values are feasible and cost no more than the duals' bound.
func (p *problem) certify(t *testing.T) {
	t.Helper()
	if status := p.Solve(noCutoff); status != Optimal {
		t.Fatalf("status %v", status)
	}
	x := make([]float64, len(p.costs))
	for j := range x {
		x[j] = p.Value(j)
		if x[j] < -1-1e-7 || x[j] > 2+1e-7 {
			t.Fatalf("column %d is %v", j, x[j])
		}
	}
	for i, row := range p.rows {
		if r := dot(row.a, x); r < row.lo-1e-7 || r > row.hi+1e-7 {
			t.Fatalf("row %d is %v, outside [%v, %v]", i, r, row.lo, row.hi)
		}
	}
	if cost := dot(p.costs, x); math.Abs(cost-p.dualBound()) > 1e-4 || math.Abs(cost-p.Objective()) > 1e-4 {
		t.Fatalf("cost %v, objective %v, dual bound %v", cost, p.Objective(), p.dualBound())
	}
}

func newProblem(seed int) *problem {
	p := &problem{rng: rand.New(rand.NewPCG(uint64(seed), 0))}
	for range 20 {
		p.addColumn()
	}
	for range 12 {
		p.addRow()
	}
	return p
}

func TestEveryWarmStartEndsInACertificate(t *testing.T) {
	for seed := range 30 {
		p := newProblem(seed)
		for range 40 {
			p.certify(t)
			switch p.rng.IntN(5) {
			case 0:
				p.addColumn()
			case 1:
				p.reinvert()
			case 2:
				dropped := 0
				p.DropSlackRows(func(row int) bool {
					if row%2 == 0 {
						return false
					}
					p.rows = slices.Delete(p.rows, row-dropped, row-dropped+1)
					dropped++
					return true
				})
			default:
				p.addRow()
			}
		}
	}
}

func TestInfeasibilityYieldsDualsPastTheCutoff(t *testing.T) {
	for seed := range 30 {
		p := newProblem(seed)
		p.certify(t)
		infeasible := denseRow{p.rows[0].a, p.rows[0].hi + 1, p.rows[0].hi + 2}
		p.rows = append(p.rows, infeasible)
		p.AddRow(infeasible.lo, infeasible.hi, sparse(infeasible.a))
		if status := p.Solve(1e6); status != CutOff || p.dualBound() <= 1e6 {
			t.Errorf("seed %d: status %v, dual bound %v", seed, status, p.dualBound())
		}
	}
}

func TestProbePredictsASolveAndChangesNothing(t *testing.T) {
	for seed := range 30 {
		p := newProblem(seed)
		a := p.coefficients(len(p.costs))
		row := p.AddRow(-1000, 1000, sparse(a))
		at := dot(a, p.point)
		p.rows = append(p.rows, denseRow{a, -1000, 1000})
		p.certify(t)
		objective := p.Objective()
		bound := p.dualBound()
		afterOnePivot := p.Probe(row, at, at, noCutoff, 1)
		afterAll := p.Probe(row, at, at, noCutoff, 1000)
		if p.Objective() != objective || p.dualBound() != bound {
			t.Errorf("seed %d: a probe moved the objective from %v to %v", seed, objective, p.Objective())
		}
		p.SetRowBounds(row, at, at)
		p.rows[row].lo, p.rows[row].hi = at, at
		p.certify(t)
		if math.Abs(afterAll-p.Objective()) > 1e-4 || afterOnePivot > afterAll+1e-4 {
			t.Errorf("seed %d: probes gave %v and %v for an optimum of %v", seed, afterOnePivot, afterAll, p.Objective())
		}
	}
}
