package customers

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// name is what a customer is called, without case, accents, punctuation, leading zeros or the words that people leave out.
type name struct {
	// words has each run of letters, and each run of digits.
	words []string
	// legalForm is the ending that was taken off, such as "ltd". It may be empty.
	legalForm string
	// isCode is set for a customer's number, such as C1001, which says nothing of who that is.
	isCode bool
}

// legalForms maps the endings of companies' names to their usual abbreviations.
var legalForms = map[string]string{
	"ltd": "ltd", "limited": "ltd", "inc": "inc", "incorporated": "inc", "corp": "corp", "corporation": "corp",
	"co": "co", "company": "co", "plc": "plc", "llp": "llp", "llc": "llc", "pty": "pty", "gmbh": "gmbh", "ag": "ag", "kg": "kg",
	"sa": "sa", "sas": "sas", "sarl": "sarl", "srl": "srl", "sl": "sl", "bv": "bv", "nv": "nv", "ab": "ab", "oy": "oy",
}

func parseName(text string) name {
	n := name{words: wordsOf(text), isCode: isCode(text)}
	if n.isCode {
		return n
	}
	n.words = slices.DeleteFunc(n.words, func(word string) bool { return word == "the" || word == "and" })
	for len(n.words) > 1 {
		form, isLegalForm := legalForms[n.words[len(n.words)-1]]
		if !isLegalForm {
			break
		}
		if n.legalForm == "" {
			n.legalForm = form
		}
		n.words = n.words[:len(n.words)-1]
	}
	return n
}

// isCode reports whether a text is one token that is mostly a number.
func isCode(text string) bool {
	const digitsOfAnyCode = 3
	var digits, letters int
	for _, r := range text {
		switch {
		case unicode.IsSpace(r):
			return false
		case unicode.IsDigit(r):
			digits++
		case unicode.IsLetter(r):
			letters++
		}
	}
	return digits >= min(letters, digitsOfAnyCode)
}

func wordsOf(text string) []string {
	var spaced strings.Builder
	afterDigit := false
	for _, r := range norm.NFKD.String(cases.Fold().String(text)) {
		isDigit := unicode.IsDigit(r)
		switch {
		case isDigit || unicode.IsLetter(r):
			if isDigit != afterDigit {
				spaced.WriteByte(' ')
			}
			spaced.WriteRune(r)
			afterDigit = isDigit
		case !isWithinWord(r):
			spaced.WriteByte(' ')
		}
	}
	words := strings.Fields(spaced.String())
	for i, word := range words {
		if trimmed := strings.TrimLeft(word, "0"); trimmed != "" {
			words[i] = trimmed
		}
	}
	return words
}

// isWithinWord is true of what is dropped without ending a word: accents, and the marks of "Joe's" and "S.A.".
func isWithinWord(r rune) bool { return unicode.IsMark(r) || strings.ContainsRune(".'’", r) }

func isNumber(word string) bool { return strings.IndexFunc(word, unicode.IsDigit) == 0 }

// key is the same for names that differ only in how they are written, such as "Green Way" and "GREENWAY Ltd".
func (n name) key() string {
	var key strings.Builder
	for _, word := range n.words {
		if isNumber(word) {
			key.WriteByte(' ') // "1-11" isn't "11-1"
		}
		key.WriteString(word)
	}
	return key.String()
}

// mayBeOneCompanyWith is false for "Acme Ltd" and "Acme GmbH".
func (n name) mayBeOneCompanyWith(other name) bool {
	return n.legalForm == "" || other.legalForm == "" || n.legalForm == other.legalForm
}

// resembles reports whether two names are likely to be one, given that their customers share a place.
// That is too loose a test to use without the place.
func (n name) resembles(other name) bool {
	short, long := n.words, other.words
	if len(short) > len(long) {
		short, long = long, short
	}
	switch {
	case len(short) == 0 || n.isCode != other.isCode:
		return false
	case n.key() == other.key():
		return true
	case n.isCode:
		// One has gained a prefix: 1001 and C1001.
		return isNumber(short[0]) && !isNumber(long[0]) && slices.Equal(short, long[1:])
	}
	// The longer may go on where the shorter ends: "Costless" and "Costless Stores".
	return slices.EqualFunc(short, long[:len(short)], isOneSlipApart)
}

// isOneSlipApart reports whether two words are the same but for one letter that is added, changed, or swapped with the next.
// Numbers and short words must be equal, since "Store 12" isn't "Store 13", nor "Unit A" "Unit B".
func isOneSlipApart(first, second string) bool {
	const shortestWithSlip = 4
	a, b := []rune(first), []rune(second)
	if isNumber(first) || isNumber(second) || max(len(a), len(b)) < shortestWithSlip {
		return first == second
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	isSwap := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return isSwap || max(len(a), len(b)) <= 1
}
