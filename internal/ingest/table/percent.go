package table

import (
	"regexp"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/value"
)

// Headers are compared without their punctuation, so "GP %" would pass for "GP". This file tells percentages from money.

// moneyFields never take a column of percentages.
var moneyFields = []Field{FieldRevenue, FieldGoods, FieldGrossProfit, FieldStopCost, FieldRouteCost}

var (
	percentWords = value.NewWordSet("percent percentage pct perc prozent pourcentage porcentaje percentual ratio")
	// percentSign doesn't match the sign after a number, as in "Sales (incl. 20% VAT)".
	percentSign = regexp.MustCompile(`(^|[^\d ]) *[%％]`)
)

// saysPercent reports whether a header announces percentages.
func saysPercent(header string) bool {
	return percentSign.MatchString(header) || percentWords.HasAny(value.HeaderWords(header))
}

// isPercentLabel recognises the sign that follows a percentage.
func isPercentLabel(label string) bool { return label == "%" }

func (c Cell) hasPercentFormat() bool { return c.Kind == cellNumber && c.detail == percentFormat }

// isPercentage reports whether a cell shows a percent sign, in its text or by its format.
func (c Cell) isPercentage() bool {
	if c.Kind != CellText {
		return c.hasPercentFormat()
	}
	n, ok := value.ParseNumeral(c.Text)
	return ok && isPercentLabel(n.Label)
}

// HoldsPercentages reports whether the column's header, its unit or any of its cells says that it does.
func (c *Column) HoldsPercentages() bool {
	if saysPercent(c.Header) || saysPercent(c.units.At(c.Index).Text) {
		return true
	}
	return slices.ContainsFunc(c.Body, func(r Row) bool { return r.At(c.Index).isPercentage() })
}

// HasBareFractions reports whether the column has numbers without a percent sign, and they all lie between -1 and 1.
func (c *Column) HasBareFractions() bool {
	found := false
	for _, r := range c.Body {
		number, ok := c.Peek(r)
		switch {
		case !ok || number == 0 || r.At(c.Index).isPercentage():
		case number < -1 || number > 1:
			return false
		default:
			found = true
		}
	}
	return found
}

// Fraction reads a percentage as a fraction of 1. A number without a percent sign is in percent, unless bareIsFraction.
func (c *Column) Fraction(r Row, bareIsFraction bool) decimal.NullDecimal {
	if c.Text(r) == "" {
		return decimal.NullDecimal{}
	}
	cell := r.At(c.Index)
	cell.Merged = false // a percentage holds for each row of a merged cell
	n, ok := c.Number(cell, c.Spot(r), &c.Style)
	if ok && n.Label != "" && !isPercentLabel(n.Label) {
		c.Problem(c.Spot(r), "%q is not a percentage; write it like 25%%, or leave the cell blank", value.Clip(cell.Text))
		return decimal.NullDecimal{}
	}
	// A workbook stores the 25% that it shows as 0.25.
	isFraction := n.Label == "" && (bareIsFraction || cell.hasPercentFormat())
	fraction := nullDecimal(n, ok)
	if !isFraction {
		fraction.Decimal = fraction.Decimal.Shift(-2)
	}
	return fraction
}

// checkMoneyColumns reports each column of percentages that the user has named as one of money.
func (t *Table) checkMoneyColumns() bool {
	ok := true
	for _, f := range moneyFields {
		c := t.Columns[f]
		if c == nil || !c.Mapped || !c.HoldsPercentages() {
			continue
		}
		remedy := "choose a column of amounts"
		if f == FieldGrossProfit {
			remedy = "read it with --column gross_margin_percent=HEADER"
		}
		t.Problem(c.HeaderSpot(), "the column holds percentages, and %s is an amount of money; %s", f, remedy)
		ok = false
	}
	return ok
}
