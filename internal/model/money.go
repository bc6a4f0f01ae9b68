package model

import (
	"strconv"
	"strings"

	"github.com/bojanz/currency"
	"github.com/shopspring/decimal"
)

// Money counts a currency's minor units.
type Money int64

// maxMoney bounds any one sum of money, so that all those of a route add up without overflow.
const maxMoney = 1e15

var errTooMuchMoney = Errorf(ErrInvalid, "the cost is too large to be right; check the rates and the unit of the distances")

// Amount is money as people and JSON see it: a decimal in major units, such as "12.50".
type Amount string

// Currency is an ISO 4217 currency. Decimals is stored with every figure, so a
// later change to the standard can't rescale history.
type Currency struct {
	Code     string
	Decimals int32
}

// ParseCurrency looks up a code such as EUR.
func ParseCurrency(code string) (Currency, error) {
	upper := strings.ToUpper(strings.TrimSpace(code))
	digits, ok := currency.GetDigits(upper)
	if !ok || upper == "" {
		return Currency{}, Errorf(ErrInvalid, "%q is not a currency; use an ISO 4217 code such as EUR", code)
	}
	return Currency{upper, int32(digits)}, nil
}

// Round converts from major units, rounding halves away from zero.
func (c Currency) Round(major decimal.Decimal) (Money, error) {
	minor := major.Shift(c.Decimals).Round(0).BigInt()
	if !minor.IsInt64() || !Money(minor.Int64()).plausible() {
		return 0, errTooMuchMoney
	}
	return Money(minor.Int64()), nil
}

// Format writes m with exactly the currency's decimals.
func (c Currency) Format(m Money) Amount {
	// Package decimal could do this, but its big integers are slow for a page of 20,000 customers.
	digits, negative := strings.CutPrefix(strconv.FormatInt(int64(m), 10), "-")
	if n := int(c.Decimals); n > 0 {
		padding := max(0, n+1-len(digits))
		digits = strings.Repeat("0", padding) + digits
		point := len(digits) - n
		digits = digits[:point] + "." + digits[point:]
	}
	if negative {
		return Amount("-" + digits)
	}
	return Amount(digits)
}

func (m Money) plausible() bool { return -maxMoney <= m && m <= maxMoney }

// Components is a cost by what caused it.
type Components struct {
	// Travel is the cheapest trip through all stops.
	Travel Money
	// Detour is the trip as driven, less the cheapest.
	Detour Money
	// Vehicle is the per-route cost.
	Vehicle Money
	// Service is the per-stop rate, service time and the stops' own fees.
	Service Money
	// Adjustment is the route's actual cost, where given, less the other four.
	Adjustment Money
}

// Total adds the components up.
func (c Components) Total() Money {
	return c.Travel + c.Detour + c.Vehicle + c.Service + c.Adjustment
}

// Plus adds component to component.
func (c Components) Plus(d Components) Components {
	return Components{
		Travel:     c.Travel + d.Travel,
		Detour:     c.Detour + d.Detour,
		Vehicle:    c.Vehicle + d.Vehicle,
		Service:    c.Service + d.Service,
		Adjustment: c.Adjustment + d.Adjustment,
	}
}

// Breakdown is [Components] and their total as people and JSON see them.
type Breakdown struct {
	Travel     Amount `json:"travel"`
	Detour     Amount `json:"detour"`
	Vehicle    Amount `json:"vehicle"`
	Service    Amount `json:"service"`
	Adjustment Amount `json:"adjustment"`
	Amount     Amount `json:"amount"`
}

// Breakdown formats each component and the total.
func (c Currency) Breakdown(cost Components) Breakdown {
	return Breakdown{
		Travel:     c.Format(cost.Travel),
		Detour:     c.Format(cost.Detour),
		Vehicle:    c.Format(cost.Vehicle),
		Service:    c.Format(cost.Service),
		Adjustment: c.Format(cost.Adjustment),
		Amount:     c.Format(cost.Total()),
	}
}
