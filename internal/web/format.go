package web

import (
	"strconv"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/render/document"
)

// money groups an amount's thousands, and gives it a real minus sign.
func money(amount model.Amount) string { return document.FormatDecimal(string(amount)) }

// signed is money with a plus sign on a rise.
func signed(amount model.Amount) string {
	if approximate(amount) > 0 {
		return "+" + money(amount)
	}
	return money(amount)
}

// approximate returns an amount as a float, to draw or to sort by. An absent amount gives 0.
func approximate(amount model.Amount) float64 {
	value, _ := strconv.ParseFloat(string(amount), 64)
	return value
}

func count(n int) string { return document.FormatDecimal(strconv.Itoa(n)) }

func fixed(x float64, decimals int) string {
	return document.FormatDecimal(strconv.FormatFloat(x, 'f', decimals, 64))
}

func percent(fraction float64) string { return fixed(100*fraction, 1) + "%" }

func longDate(d model.Date) string { return d.Time().Format("Mon 2 Jan 2006") }

func shortDate(d model.Date) string { return d.Time().Format("Mon 2 Jan") }

func (s *site) localTime(t time.Time) string { return t.In(s.app.Zone()).Format("2 Jan 2006 15:04") }
