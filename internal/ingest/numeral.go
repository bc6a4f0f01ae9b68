package ingest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// numeral is a number as somebody wrote it, such as "-1.234,50 €".
type numeral struct {
	// plain is the number in Go's notation. If ambiguous, its mark is taken as the decimal one.
	plain string
	// mark is the decimal mark that the number shows its writer to use, or 0.
	mark byte
	// ambiguous is the mark of a number like 1,234, which may as well separate thousands.
	ambiguous byte
	// label is the currency or unit before or after the number.
	label string
}

// withDecimal is the number in Go's notation, given the writer's decimal mark.
func (n numeral) withDecimal(mark byte) string {
	if n.ambiguous != 0 && n.ambiguous != mark {
		return strings.Replace(n.plain, ".", "", 1)
	}
	return n.plain
}

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'", "\u2009", " ", "m³", "cbm")

// parseNumeral reads a number with its sign, separators, exponent and label.
// A minus may also follow the number, or be brackets round it.
func parseNumeral(s string) (numeral, bool) {
	const longest = 64
	if len(s) > longest {
		return numeral{}, false
	}
	if n, ok := parsePlain(s); ok {
		return n, true
	}
	if !isPlainASCII(s) {
		s = typography.Replace(width.Fold.String(s))
	}
	if stem, ok := strings.CutSuffix(s, "m3"); ok {
		s = stem + "cbm"
	}
	first := strings.IndexAny(s, "0123456789")
	if first < 0 {
		return numeral{}, false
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
	if n.label = label; negative {
		n.plain = "-" + n.plain
	}
	return n, ok
}

// parsePlain is the short way for the commonest numbers: digits, with at most one mark among them.
func parsePlain(s string) (numeral, bool) {
	i := 0
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	if i == len(s) {
		return numeral{plain: s}, i > 0
	}
	if !isMark(s[i]) || !allDigits(s[i+1:]) {
		return numeral{}, false
	}
	n := numeral{plain: s, mark: s[i]}
	if n.mark == ',' {
		n.plain = s[:i] + "." + s[i+1:]
	}
	if len(s)-i-1 == 3 && 1 <= i && i <= 3 && s[0] != '0' {
		n.mark, n.ambiguous = 0, n.mark
	}
	return n, true
}

func isMark(b byte) bool { return b == '.' || b == ',' }

func parseAffixes(before, after string) (negative bool, label string, ok bool) {
	if len(after) > 1 && isMark(after[0]) && after[1] == '-' { // "12,-" is twelve exactly
		after = after[2:]
	} else if after == "." {
		after = ""
	}
	signs := strings.Count(before, "-") + strings.Count(after, "-")
	if strings.Contains(before, "(") && strings.Contains(after, ")") {
		signs++
		before, after = strings.Replace(before, "(", "", 1), strings.Replace(after, ")", "", 1)
	}
	before, after = strings.Trim(before, "+- "), strings.Trim(after, "- ")
	// Only a currency stands before its number: S12 is not one.
	return signs == 1, before + after, signs <= 1 && (before == "" || after == "" && isCurrency(before))
}

// parseDigits reads digits with their separators and exponent.
func parseDigits(s string) (numeral, bool) {
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		n, ok := parsePlain(s[:i])
		_, err := strconv.ParseInt(s[i+1:], 10, 32)
		return numeral{plain: n.plain + s[i:], mark: cmp.Or(n.mark, n.ambiguous)}, ok && err == nil
	}
	if n, ok := parsePlain(s); ok {
		return n, true
	}
	i := strings.LastIndexAny(s, ".,")
	if i >= 0 && strings.IndexByte(s, s[i]) == i {
		whole, ok := ungroup(s[:i])
		return numeral{plain: whole + "." + s[i+1:], mark: s[i]}, ok && allDigits(s[i+1:])
	}
	whole, ok := ungroup(s)
	n := numeral{plain: whole}
	if i >= 0 {
		n.mark = '.' + ',' - s[i] // a mark that recurs separates thousands, so the decimal one is the other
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
		fits := len(group) == 3 || k == 0 && len(group) < 3 || k < len(groups)-1 && len(group) == 2 && s[i] == ','
		if !fits || !allDigits(group) {
			return "", false
		}
	}
	return strings.Join(groups, ""), s[0] != '0'
}

// isCurrency recognises a currency's sign, its ISO code or its usual abbreviation.
func isCurrency(label string) bool {
	const longest = 6 // bytes, as in "MOP$" or "руб"
	if label = strings.TrimSuffix(label, "."); len(label) > longest {
		return false
	}
	return strings.ContainsFunc(label, func(r rune) bool { return unicode.Is(unicode.Sc, r) }) || isCurrencyCode(label) ||
		slices.Contains([]string{"kr", "zł", "kč", "ft", "fr", "lei", "tl", "rs", "rp", "rm", "euro", "руб", "円", "元"}, strings.ToLower(label))
}
