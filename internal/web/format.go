package web

import (
	"strconv"
	"strings"
	"time"

	"fairmile/internal/model"
)

// money groups an amount's thousands, and gives it a real minus sign.
func money(amount model.Amount) string {
	digits, negative := strings.CutPrefix(string(amount), "-")
	whole, fraction, hasFraction := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if hasFraction {
		whole += "." + fraction
	}
	if negative {
		return "−" + whole
	}
	return whole
}

// signed is money with a plus sign on a rise.
func signed(amount model.Amount) string {
	if size(amount) > 0 {
		return "+" + money(amount)
	}
	return money(amount)
}

// size is an amount as a float, for drawing only.
func size(amount model.Amount) float64 {
	value, _ := strconv.ParseFloat(string(amount), 64) // an absent amount has no size
	return value
}

func count(n int) string { return money(model.Amount(strconv.Itoa(n))) }

func fixed(x float64, decimals int) string {
	return money(model.Amount(strconv.FormatFloat(x, 'f', decimals, 64)))
}

func percent(fraction float64) string { return fixed(100*fraction, 1) + "%" }

func longDate(d model.Date) string { return d.Time().Format("Mon 2 Jan 2006") }

func shortDate(d model.Date) string { return d.Time().Format("Mon 2 Jan") }

func (s *site) clock(t time.Time) string { return t.In(s.Zone).Format("2 Jan 2006 15:04") }
