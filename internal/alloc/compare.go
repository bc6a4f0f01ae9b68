package alloc

import (
	"math"
	"slices"
)

// sameShare is the difference below which two shares tie. Legs are rounded to
// about eight digits, so anything finer would rank stops by rounding noise.
const sameShare = 1e-7

// Distance is how far a proxy's shares lie from the Shapley value's.
type Distance struct {
	// RootSquares is √Σ(proxy − Shapley)², the paper's "RMSE".
	RootSquares float64
	// MeanRelative is the mean of |proxy − Shapley| / |Shapley| over the stops
	// whose Shapley share isn't zero.
	MeanRelative float64
	// Tau is Kendall's τ-b. Where a side ties every stop, it is 1 if both do and otherwise 0.
	Tau float64
	// FindsCostliest is set when every stop that the proxy ranks first is one
	// that the Shapley value ranks first. A tie for first place that includes other stops doesn't count.
	FindsCostliest bool
}

// Compare measures a proxy against the Shapley value. Both list the same stops' shares.
func Compare(shapley, proxy []float64) Distance {
	if len(shapley) == 0 {
		return Distance{}
	}
	d := Distance{Tau: kendallTau(shapley, proxy), FindsCostliest: true}
	topShapley := slices.Max(shapley)
	topProxy := slices.Max(proxy)
	var squares, relative, counted float64
	for i, fair := range shapley {
		miss := proxy[i] - fair
		squares += float64(miss * miss)
		if compareShares(fair, 0) != 0 {
			relative += math.Abs(miss / fair)
			counted++
		}
		if compareShares(proxy[i], topProxy) == 0 && compareShares(fair, topShapley) != 0 {
			d.FindsCostliest = false
		}
	}
	d.RootSquares = math.Sqrt(squares)
	d.MeanRelative = relative / max(counted, 1)
	return d
}

// kendallTau is (concordant − discordant pairs) / √(pairs untied in x · pairs untied in y).
func kendallTau(x, y []float64) float64 {
	var agreement, untiedX, untiedY int
	for i := range x {
		for j := range i {
			a := compareShares(x[i], x[j])
			b := compareShares(y[i], y[j])
			agreement += a * b
			untiedX += a * a
			untiedY += b * b
		}
	}
	switch {
	case untiedX == 0 && untiedY == 0:
		return 1
	case untiedX == 0 || untiedY == 0:
		return 0
	}
	return float64(agreement) / math.Sqrt(float64(untiedX)*float64(untiedY))
}

// compareShares is like cmp.Compare, but takes shares within sameShare of each other for equal.
func compareShares(a, b float64) int {
	switch {
	case a < b-sameShare:
		return -1
	case a > b+sameShare:
		return 1
	}
	return 0
}
