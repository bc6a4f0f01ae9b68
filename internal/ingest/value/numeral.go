package value

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"
	"golang.org/x/text/width"
)

// Numeral is a number as somebody wrote it, such as "-1.234,50 €".
type Numeral struct {
	// Plain is the number in Go's notation. If ambiguous, its mark is taken as the decimal one.
	Plain string
	// Mark is the decimal mark that the number shows its writer to use, or 0.
	Mark byte
	// Ambiguous is the mark of a number like 1,234, which may as well separate thousands.
	Ambiguous byte
	// Label is the currency or unit before or after the number.
	Label string
}

// WithDecimal is the number in Go's notation, given the writer's decimal mark.
func (n Numeral) WithDecimal(mark byte) string {
	if n.Ambiguous != 0 && n.Ambiguous != mark {
		return strings.Replace(n.Plain, ".", "", 1)
	}
	return n.Plain
}

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'", "\u2009", " ", "m³", "cbm")

// ParseNumeral reads a number with its sign, separators, exponent and label.
// A minus may also follow the number, or be brackets round it.
func ParseNumeral(s string) (Numeral, bool) {
	const longest = 64
	if len(s) > longest {
		return Numeral{}, false
	}
	if n, ok := parsePlain(s); ok {
		return n, true
	}
	if !IsPlainASCII(s) {
		s = typography.Replace(width.Fold.String(s))
	}
	if stem, ok := strings.CutSuffix(s, "m3"); ok {
		s = stem + "cbm"
	}
	first := strings.IndexAny(s, "0123456789")
	if first < 0 {
		return Numeral{}, false
	}
	end := strings.LastIndexAny(s, "0123456789") + 1
	if first > 0 && isMark(s[first-1]) && (first == 1 || s[first-2] < 'A') { // ".5", but not "Fr.5"
		first--
	}
	n, ok := parseDigits(s[first:end])
	if !ok {
		return n, false
	}
	negative, label, ok := parseAffixes(s[:first], s[end:])
	n.Label = label
	if negative {
		n.Plain = "-" + n.Plain
	}
	return n, ok
}

// parsePlain is the short way for the commonest numbers: digits, with at most one mark among them.
func parsePlain(s string) (Numeral, bool) {
	i := 0
	for i < len(s) && IsDigit(s[i]) {
		i++
	}
	if i == len(s) {
		return Numeral{Plain: s}, i > 0
	}
	if !isMark(s[i]) || !AllDigits(s[i+1:]) {
		return Numeral{}, false
	}
	n := Numeral{Plain: s, Mark: s[i]}
	if n.Mark == ',' {
		n.Plain = s[:i] + "." + s[i+1:]
	}
	couldBeThousands := len(s)-i-1 == 3 && 1 <= i && i <= 3 && s[0] != '0'
	if couldBeThousands {
		n.Ambiguous = n.Mark
		n.Mark = 0
	}
	return n, true
}

func isMark(b byte) bool { return b == '.' || b == ',' }

// OtherMark is a comma for a point, and a point for a comma.
func OtherMark(mark byte) byte {
	if mark == '.' {
		return ','
	}
	return '.'
}

// parseAffixes reads the sign and the label from what stands before and after a number's digits.
func parseAffixes(before, after string) (negative bool, label string, ok bool) {
	if len(after) > 1 && isMark(after[0]) && after[1] == '-' { // "12,-" is twelve exactly
		after = after[2:]
	} else if after == "." {
		after = ""
	}
	signs := strings.Count(before, "-") + strings.Count(after, "-")
	if strings.Contains(before, "(") && strings.Contains(after, ")") {
		signs++
		before = strings.Replace(before, "(", "", 1)
		after = strings.Replace(after, ")", "", 1)
	}
	before = strings.Trim(before, "+- ")
	after = strings.Trim(after, "- ")
	// Only a currency stands before its number: S12 is not one.
	isLabelInPlace := before == "" || (after == "" && IsCurrency(before))
	return signs == 1, before + after, signs <= 1 && isLabelInPlace
}

// parseDigits reads digits with their separators and exponent.
func parseDigits(s string) (Numeral, bool) {
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		n, ok := parsePlain(s[:i])
		_, err := strconv.ParseInt(s[i+1:], 10, 32)
		return Numeral{Plain: n.Plain + s[i:], Mark: cmp.Or(n.Mark, n.Ambiguous)}, ok && err == nil
	}
	if n, ok := parsePlain(s); ok {
		return n, true
	}
	i := strings.LastIndexAny(s, ".,")
	if i >= 0 && strings.IndexByte(s, s[i]) == i {
		whole, ok := ungroup(s[:i])
		return Numeral{Plain: whole + "." + s[i+1:], Mark: s[i]}, ok && AllDigits(s[i+1:])
	}
	whole, ok := ungroup(s)
	n := Numeral{Plain: whole}
	if i >= 0 {
		// A mark that recurs separates thousands, so the decimal one is the other.
		n.Mark = OtherMark(s[i])
	}
	return n, ok
}

// ungroup removes the separators from 1,234,567 or from India's 12,34,567.
func ungroup(s string) (string, bool) {
	i := strings.IndexAny(s, ".,' ")
	if i < 0 {
		return "", false
	}
	groups := strings.Split(s, s[i:i+1])
	for k, group := range groups {
		isShortFirst := k == 0 && len(group) < 3
		isIndian := k < len(groups)-1 && len(group) == 2 && s[i] == ','
		fits := len(group) == 3 || isShortFirst || isIndian
		if !fits || !AllDigits(group) {
			return "", false
		}
	}
	return strings.Join(groups, ""), s[0] != '0'
}

var currencyAbbreviations = []string{"kr", "zł", "kč", "ft", "fr", "lei", "tl", "rs", "rp", "rm", "euro", "руб", "円", "元"}

// IsCurrency recognises a currency's sign, its ISO code or its usual abbreviation.
func IsCurrency(label string) bool {
	const longest = 6 // bytes, as in "MOP$" or "руб"
	label = strings.TrimSuffix(label, ".")
	if len(label) > longest {
		return false
	}
	hasSign := strings.ContainsFunc(label, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	return hasSign || isCurrencyCode(label) || slices.Contains(currencyAbbreviations, strings.ToLower(label))
}

// DecimalOf keeps what a spreadsheet shows of a number: 15 significant digits,
// which a float64 holds exactly, and no more than 9 decimals. So a formula's
// 95.49999999999999 is 95.5, and 480.00 is the same value as 480.
func DecimalOf(value float64) decimal.Decimal {
	const significant, decimals = 15, 9
	if value == float64(int64(value)) {
		if value == 0 {
			return decimal.Decimal{}
		}
		return decimal.NewFromInt(int64(value))
	}
	whole := strconv.FormatInt(int64(value), 10)
	wholeDigits := len(strings.TrimLeft(whole, "-0"))
	places := min(significant-wholeDigits, decimals)
	digits := int64(math.Round(value * math.Pow10(places)))
	for ; places > 0 && digits%10 == 0; places-- {
		digits /= 10
	}
	return decimal.New(digits, int32(-places))
}

// FormatNumber writes a number with no exponent, in the fewest digits that read back as the same number.
func FormatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
