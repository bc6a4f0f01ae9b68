package document

import (
	"strings"
	"unicode"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Value is text, a number or a date, with the way to print it. The zero Value is blank.
type Value struct {
	text string
	date model.Date

	number decimal.NullDecimal
	places int32
	// prefix is a currency's sign.
	prefix          string
	percent, signed bool
}

// Text makes a value that no format takes for a number, a formula or markup.
func Text(s string) Value { return Value{text: plain(s)} }

// Date makes a date.
func Date(d model.Date) Value { return Value{date: d} }

// Number makes a number with so many decimals.
func Number(d decimal.Decimal, places int32) Value {
	return Value{number: decimal.NewNullDecimal(d.Round(places)), places: places}
}

// Int makes a whole number.
func Int(n int) Value { return Number(decimal.NewFromInt(int64(n)), 0) }

// Amount makes a number with the amount's own decimals. It is blank if the amount is absent.
func Amount(a model.Amount) Value {
	d, err := decimal.NewFromString(string(a))
	if err != nil {
		return Value{}
	}
	return Number(d, max(0, -d.Exponent()))
}

// Tenths makes a number with one decimal. It is blank if f is nil.
func Tenths(f *float64) Value {
	if f == nil {
		return Value{}
	}
	return Number(decimal.NewFromFloat(*f), 1)
}

// Percent makes a percentage with one decimal: 12.5 prints as 12.5%. It is blank if f is nil.
func Percent(f *float64) Value {
	v := Tenths(f)
	v.percent = true
	return v
}

// Signed marks a positive number with a plus.
func (v Value) Signed() Value {
	v.signed = true
	return v
}

// Abs drops a number's sign, for a sentence that says "fell by".
func (v Value) Abs() Value {
	v.number.Decimal = v.number.Decimal.Abs()
	return v
}

// Whole rounds a number to no decimals.
func (v Value) Whole() Value { return Number(v.number.Decimal, 0) }

// Times multiplies a number.
func (v Value) Times(n int) Value {
	v.number.Decimal = v.number.Decimal.Mul(decimal.NewFromInt(int64(n)))
	return v
}

// In puts a currency before a number.
func (v Value) In(currency string) Value {
	switch currency {
	case "EUR":
		v.prefix = "€"
	case "GBP":
		v.prefix = "£"
	default:
		v.prefix = currency + "\u00a0"
	}
	return v
}

// IsBlank reports whether there is nothing to print.
func (v Value) IsBlank() bool { return v.text == "" && v.date.IsZero() && !v.isNumber() }

func (v Value) isNumber() bool { return v.number.Valid }

// Float is a number's value, for drawing.
func (v Value) Float() float64 { return v.number.Decimal.InexactFloat64() }

// String prints the value for people to read.
func (v Value) String() string {
	switch {
	case !v.date.IsZero():
		return v.date.Time().Format("2 Jan 2006")
	case !v.isNumber():
		return v.text
	}
	digits := v.number.Decimal.Abs().StringFixed(v.places)
	text := v.sign() + v.prefix + FormatDecimal(digits)
	if v.percent {
		text += "%"
	}
	return text
}

func (v Value) sign() string {
	switch {
	case v.number.Decimal.IsNegative():
		return minusSign
	case v.signed && v.number.Decimal.IsPositive():
		return "+"
	}
	return ""
}

const minusSign = "−"

// FormatDecimal writes a plain decimal for people to read: "-1234.50" becomes "−1,234.50".
func FormatDecimal(number string) string {
	digits, negative := strings.CutPrefix(number, "-")
	whole, fraction, hasFraction := strings.Cut(digits, ".")
	text := whole
	for i := len(whole) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if hasFraction {
		text += "." + fraction
	}
	if negative {
		text = minusSign + text
	}
	return text
}

// plain puts spaces in place of control characters, and of others that XML can't hold.
func plain(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == '\ufffe' || r == '\uffff' {
			return ' '
		}
		return r
	}, s)
}
