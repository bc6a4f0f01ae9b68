package model

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"
)

// Size returns the stop's amount in a dimension, which is zero if it has none.
func (s Stop) Size(dimension string) decimal.Decimal {
	if i, found := findSize(s.Sizes, dimension); found {
		return s.Sizes[i].Amount
	}
	return decimal.Decimal{}
}

// AddSizes sums two lists of sizes by dimension. It changes neither, and keeps the order of dimensions.
func AddSizes(a, b []Size) []Size {
	sum := slices.Clone(a)
	for _, size := range b {
		if i, found := findSize(sum, size.Dimension); found {
			sum[i].Amount = sum[i].Amount.Add(size.Amount)
		} else {
			sum = slices.Insert(sum, i, size)
		}
	}
	return sum
}

func findSize(sizes []Size, dimension string) (int, bool) {
	return slices.BinarySearchFunc(sizes, dimension, func(s Size, name string) int { return cmp.Compare(s.Dimension, name) })
}
