package model

import (
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

var hundred = decimal.NewFromInt(100)

// GrossMargin is the percentage of revenue that a user says is left once the goods are paid for. It stands in for
// the cost of goods at stops that have none. It is applied when figures are read, and never stored. Zero states nothing.
type GrossMargin float64

// ParseGrossMargin reads a percentage as people type it, such as 25, 25% or 22,5. An empty text states nothing.
func ParseGrossMargin(text string) (GrossMargin, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, nil
	}
	number := strings.TrimSpace(strings.TrimSuffix(text, "%"))
	percent, err := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
	if err != nil || percent == 0 {
		return 0, badGrossMargin(strconv.Quote(text))
	}
	return GrossMargin(percent), GrossMargin(percent).Check()
}

// Check refuses a percentage that can't be meant. One below 1 is most likely a fraction, such as 0.25 for 25%.
func (g GrossMargin) Check() error {
	if g == 0 || (1 <= g && g <= 100) {
		return nil
	}
	return badGrossMargin(g.Number())
}

func badGrossMargin(given string) error {
	return Errorf(ErrInvalid, "the gross margin is %s; it must be a percentage from 1 to 100, such as 25", given)
}

// Or returns g if it is stated, and otherwise the fallback.
func (g GrossMargin) Or(fallback GrossMargin) GrossMargin {
	if g == 0 {
		return fallback
	}
	return g
}

// Number writes the percentage without its sign, such as 22.5.
func (g GrossMargin) Number() string { return strconv.FormatFloat(float64(g), 'f', -1, 64) }

// String is [GrossMargin.Number], but empty where nothing is stated, so that a table doesn't show a gross margin of 0.
func (g GrossMargin) String() string {
	if g == 0 {
		return ""
	}
	return g.Number()
}

// GoodsFraction is the part of a revenue that pays for the goods.
func (g GrossMargin) GoodsFraction() decimal.Decimal {
	return hundred.Sub(decimal.NewFromFloat(float64(g))).Shift(-2)
}

// Goods is the cost of the goods behind one stop's revenue. Rounding each stop's makes every sum of them exact.
func (g GrossMargin) Goods(revenue Money) Money {
	return Money(decimal.NewFromInt(int64(revenue)).Mul(g.GoodsFraction()).Round(0).IntPart())
}
