package model

import (
	"math"
	"math/big"
	"slices"
)

// apportion splits total in proportion to weights by largest remainder, so that
// the parts add up exactly. Ties go to the earlier weight. Weights may be
// negative; if they don't sum to more than zero the split is equal.
func apportion(total Money, weights []int64) ([]Money, error) {
	parts := make([]Money, len(weights))
	if total == 0 {
		return parts, nil
	}
	// A refund mirrors the charge of the same size.
	sign := Money(1)
	if total < 0 {
		sign = -1
		total = -total
	}

	var sum, product, quotient big.Int
	for _, w := range weights {
		sum.Add(&sum, big.NewInt(w))
	}
	if sum.Sign() <= 0 {
		weights = equalWeights(len(weights))
		sum.SetInt64(int64(len(weights)))
	}

	// Each part is rounded down. The units that are left over go to the largest remainders.
	left := total
	remainders := make([]big.Int, len(weights))
	order := make([]int, len(weights))
	for i, w := range weights {
		product.Mul(big.NewInt(int64(total)), big.NewInt(w))
		quotient.DivMod(&product, &sum, &remainders[i]) // It rounds down, even below zero.
		parts[i] = Money(quotient.Int64())
		order[i] = i
		if !quotient.IsInt64() || !parts[i].plausible() {
			return nil, errTooMuchMoney
		}
		left -= parts[i]
	}
	slices.SortStableFunc(order, func(a, b int) int { return remainders[b].Cmp(&remainders[a]) })
	for _, i := range order[:left] {
		parts[i]++
	}
	for i := range parts {
		parts[i] *= sign
	}
	return parts, nil
}

func equalWeights(n int) []int64 { return slices.Repeat([]int64{1}, n) }

// shareWeights rounds shares to 11 decimals, so that noise in a float's last
// bits never breaks a tie.
func shareWeights(shares []float64) []int64 {
	weights := make([]int64, len(shares))
	for i, share := range shares {
		weights[i] = int64(math.Round(share * 1e11))
	}
	return weights
}
