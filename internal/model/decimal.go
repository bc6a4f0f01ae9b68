package model

import (
	"fmt"

	"github.com/shopspring/decimal"
)

// These bound a rate or an amount. They also keep a number such as 1e9999 from being written out in full.
const (
	maxDigits   = 12
	maxDecimals = 9
)

// CheckDecimal refuses a rate or an amount that is negative, too large or too finely divided.
// The error reads as the end of a sentence: the caller puts the field's name before it.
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

// Optional turns a decimal that may be missing into a pointer, which JSON can leave out.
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
