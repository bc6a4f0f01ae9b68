package ingest

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// tidy removes the differences between texts that nobody can see: space around
// them, zero-width marks, non-breaking spaces, line breaks within a cell, and
// accents stored apart from their letters.
func tidy(s string) string {
	if isPlainASCII(s) {
		return strings.TrimSpace(s)
	}
	return strings.TrimSpace(norm.NFC.String(invisibles.Replace(s)))
}

var invisibles = strings.NewReplacer(
	"\r\n", " ", "\r", " ", "\n", " ", "\t", " ", "\u00a0", " ", "\u202f", " ",
	"\ufeff", "", "\u200b", "", "\u2060", "", "\u00ad", "",
	"\u200e", "", "\u200f", "", "\u202a", "", "\u202c", "", "\u202d", "",
)

func isPlainASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// words splits a text into its runs of letters and digits, in lower case and without accents.
func words(s string) []string {
	if !isPlainASCII(s) {
		s = strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Mn, r) {
				return -1
			}
			return r
		}, norm.NFKD.String(s))
	}
	return strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// fold is the form in which headers and keywords are compared: "Stop-ID " is "stopid".
func fold(s string) string { return strings.Join(words(s), "") }

// byName inverts a table of values and their names, which are separated by spaces.
func byName[T comparable](table map[T]string) map[string]T {
	index := map[string]T{}
	for value, names := range table {
		for name := range strings.FieldsSeq(names) {
			index[name] = value
		}
	}
	return index
}

// textFault says why a text can't be stored, or is empty if it can.
func textFault(s string, maxBytes int) string {
	switch {
	case len(s) > maxBytes:
		return fmt.Sprintf("is %d bytes long, and the limit is %d; shorten it", len(s), maxBytes)
	case isPlainASCII(s):
		return ""
	case strings.ContainsRune(s, utf8.RuneError):
		return "holds a character that was lost in decoding; name the file's code page with --encoding, or export it again as UTF-8"
	case strings.ContainsFunc(s, unicode.IsControl):
		return "holds a control character; remove it"
	}
	return ""
}

// isOneWord reports whether a text is just ASCII letters and digits, and so needs no splitting.
func isOneWord(s string) bool {
	for i := range len(s) {
		if lower := s[i] | 0x20; !isDigit(s[i]) && (lower < 'a' || lower > 'z') {
			return false
		}
	}
	return true
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func allDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}
