package report

import (
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// unitPlaces is how many more decimals than the currency's a price per unit has.
const unitPlaces = 2

var hundred = decimal.NewFromInt(100)

func fromInt(n int) decimal.Decimal { return decimal.NewFromInt(int64(n)) }

func minorUnits(m model.Money) decimal.Decimal { return decimal.NewFromInt(int64(m)) }

// decimalOf parses an amount as a decimal. An absent one is zero.
func decimalOf(a model.Amount) decimal.Decimal {
	d, _ := decimal.NewFromString(string(a))
	return d
}

func amountOf(d decimal.Decimal, c model.Currency) model.Amount {
	return model.Amount(d.StringFixed(c.Decimals))
}

// mean averages some amounts, to the currency's decimals.
func mean(amounts []model.Amount, c model.Currency) decimal.Decimal {
	var sum decimal.Decimal
	for _, a := range amounts {
		sum = sum.Add(decimalOf(a))
	}
	return sum.DivRound(fromInt(len(amounts)), c.Decimals)
}

// tenths rounds to one decimal.
func tenths(d decimal.Decimal) float64 { return d.Round(1).InexactFloat64() }

// percentOf is nil where the base isn't positive, since a percentage of it would mislead.
func percentOf(part, base decimal.Decimal) *float64 {
	if !base.IsPositive() {
		return nil
	}
	return new(tenths(part.Mul(hundred).Div(base)))
}

func perDrop(m model.Money, drops int, c model.Currency) model.Amount {
	return divide(m, fromInt(drops), c, c.Decimals)
}

func perUnit(m model.Money, quantity decimal.Decimal, c model.Currency) model.Amount {
	return divide(m, quantity, c, c.Decimals+unitPlaces)
}

// divide returns m / by with so many decimals. It returns no amount unless by is positive.
func divide(m model.Money, by decimal.Decimal, c model.Currency, places int32) model.Amount {
	if !by.IsPositive() {
		return ""
	}
	return model.Amount(minorUnits(m).Shift(-c.Decimals).DivRound(by, places).StringFixed(places))
}

// percentChange is the change from one amount to another, in percent of the first. It is nil unless that is positive.
func percentChange(from, to model.Amount) *float64 {
	base := decimalOf(from)
	return percentOf(decimalOf(to).Sub(base), base)
}
