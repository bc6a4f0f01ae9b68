package alloc

import (
	"math"

	"fairmile/internal/solve/tsp"
)

// surrogate is a game that is close to the real one and has a Shapley value in
// closed form: a weighted sum of the guides' fixed-order games, plus a cost per stop.
//
// Products are rounded with float64() throughout the sampler, and least squares
// is done here and not by gonum, so that every CPU computes the same bits.
type surrogate struct {
	perGuide, perStop []float64
}

// cost is the surrogate's cost of a coalition, given its costs along the guides.
func (u *surrogate) cost(set stopSet, alongGuides []tsp.Cost) float64 {
	total := 0.0
	for k, cost := range alongGuides {
		total += float64(u.perGuide[k] * float64(cost))
	}
	for stop := range set.members() {
		total += u.perStop[stop]
	}
	return total
}

// values is the surrogate's Shapley value, moved equally so that it adds up to total.
// That move is the Shapley value's term for the residual of the full route.
func (u *surrogate) values(m *tsp.Matrix, guides []tsp.Tour, total tsp.Cost) []float64 {
	values := append([]float64(nil), u.perStop...)
	for k, guide := range guides {
		for stop, value := range fixedOrderValues(m, guide) {
			values[stop] += float64(u.perGuide[k] * value)
		}
	}
	rest := float64(total)
	for _, value := range values {
		rest -= value
	}
	for stop := range values {
		values[stop] += rest / float64(len(values))
	}
	return values
}

// observation is a row of the pilot: a coalition's cost along each guide, 1 or
// 0 for each stop, and last its searched cost.
type observation []float64

func observe(set stopSet, stops int, alongGuides []tsp.Cost, cost tsp.Cost) observation {
	row := make(observation, len(alongGuides)+stops+1)
	for k, along := range alongGuides {
		row[k] = float64(along)
	}
	for stop := range set.members() {
		row[len(alongGuides)+stop] = 1
	}
	row[len(row)-1] = float64(cost)
	return row
}

// fitSurrogate fits the pilot by least squares. Each group has one size, and
// is centred, since what depends on size alone moves every stop alike.
func fitSurrogate(groups [][]observation, guides, stops int) surrogate {
	width := guides + stops + 1
	rows := 0
	for _, group := range groups {
		rows += len(group)
	}
	columns := make([][]float64, width)
	for j := range columns {
		columns[j] = make([]float64, 0, rows)
		for _, group := range groups {
			mean := 0.0
			for _, row := range group {
				mean += row[j]
			}
			mean /= float64(len(group))
			for _, row := range group {
				columns[j] = append(columns[j], row[j]-mean)
			}
		}
	}
	weights := leastSquares(columns[:width-1], columns[width-1])
	return surrogate{perGuide: weights[:guides], perStop: weights[guides:]}
}

// ridge steadies the fit where columns are dependent, as the stops' always are within one size.
const ridge = 1e-4

// leastSquares solves (XᵀX + ridge·diag(XᵀX))·w = Xᵀy by Cholesky's method.
// A column of zeros gets no weight.
func leastSquares(x [][]float64, y []float64) []float64 {
	lower := make([][]float64, len(x))
	w := make([]float64, len(x))
	for i := range x {
		row := make([]float64, i+1)
		for j := range i {
			row[j] = (inner(x[i], x[j]) - inner(row[:j], lower[j])) / lower[j][j]
		}
		row[i] = 1
		if square := inner(x[i], x[i]); square > 0 {
			row[i] = math.Sqrt(float64(square*(1+ridge)) - inner(row[:i], row))
		}
		lower[i] = row
		w[i] = (inner(x[i], y) - inner(row[:i], w)) / row[i]
	}
	for i := len(w) - 1; i >= 0; i-- {
		w[i] /= lower[i][i]
		for j := range i {
			w[j] -= float64(lower[i][j] * w[i])
		}
	}
	return w
}

// inner is the inner product of a with the start of b. Four sums overlap the additions' latency.
func inner(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 = s0 + float64(a[0]*b[0])
		s1 = s1 + float64(a[1]*b[1])
		s2 = s2 + float64(a[2]*b[2])
		s3 = s3 + float64(a[3]*b[3])
	}
	for i := range a {
		s0 += float64(a[i] * b[i])
	}
	return s0 + s1 + s2 + s3
}
