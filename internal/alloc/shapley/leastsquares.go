package shapley

import "math"

// ridge steadies the fit where columns are dependent, as the stops' always are within one size.
const ridge = 1e-4

// leastSquares solves (XᵀX + ridge·diag(XᵀX))·w = Xᵀy by Cholesky's method, where x lists
// the columns of X. A column of zeros gets no weight. O(rows·columns²).
//
// gonum would do, but its assembly rounds differently from one CPU to another.
func leastSquares(x [][]float64, y []float64) []float64 {
	lower := make([][]float64, len(x))
	w := make([]float64, len(x))
	// Factorise row by row, and substitute forwards on the way.
	for i := range x {
		row := make([]float64, i+1)
		for j := range i {
			row[j] = (dot(x[i], x[j]) - dot(row[:j], lower[j])) / lower[j][j]
		}
		row[i] = 1
		if square := dot(x[i], x[i]); square > 0 {
			row[i] = math.Sqrt(float64(square*(1+ridge)) - dot(row[:i], row))
		}
		lower[i] = row
		w[i] = (dot(x[i], y) - dot(row[:i], w)) / row[i]
	}
	// Substitute backwards.
	for i := len(w) - 1; i >= 0; i-- {
		w[i] /= lower[i][i]
		for j := range i {
			w[j] -= float64(lower[i][j] * w[i])
		}
	}
	return w
}

// dot is the inner product of a with the start of b. It keeps four sums, so that
// an addition need not wait for the one before it.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += float64(a[0] * b[0])
		s1 += float64(a[1] * b[1])
		s2 += float64(a[2] * b[2])
		s3 += float64(a[3] * b[3])
	}
	for i := range a {
		s0 += float64(a[i] * b[i])
	}
	return s0 + s1 + s2 + s3
}
