package model

import (
	"fmt"

	"github.com/shopspring/decimal"
)

// Bounds on a rate or an amount, which also keep 1e9999 from being expanded.
const (
	maxDigits   = 12
	maxDecimals = 9
)

// CheckDecimal refuses a rate or an amount that can't be meant. Its error goes on from the thing's name.
func CheckDecimal(d decimal.Decimal) error {
	switch exponent := int(d.Exponent()); {
	case exponent < -maxDecimals:
		return fmt.Errorf("has more than %d decimals; round it", maxDecimals)
	case d.NumDigits()+exponent > maxDigits:
		return fmt.Errorf("has more than %d digits before the point", maxDigits)
	case d.IsNegative():
		return fmt.Errorf("is %s, and can't be negative", d)
	}
	return nil
}

// Optional turns a decimal that may be missing into JSON's form of one.
func Optional(d decimal.NullDecimal) *decimal.Decimal {
	if !d.Valid {
		return nil
	}
	return &d.Decimal
}

// Nullable undoes Optional.
func Nullable(d *decimal.Decimal) decimal.NullDecimal {
	if d == nil {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(*d)
}
