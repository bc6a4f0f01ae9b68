// Package value reads single values as people write them: texts, numbers, dates and units.
package value

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Tidy removes the differences between texts that nobody can see: space around
// them, zero-width marks, non-breaking spaces, line breaks within a cell, and
// accents stored apart from their letters.
func Tidy(s string) string {
	if IsPlainASCII(s) {
		return strings.TrimSpace(s)
	}
	return strings.TrimSpace(norm.NFC.String(invisibles.Replace(s)))
}

var invisibles = strings.NewReplacer(
	"\r\n", " ", "\r", " ", "\n", " ", "\t", " ", "\u00a0", " ", "\u202f", " ",
	"\ufeff", "", "\u200b", "", "\u2060", "", "\u00ad", "",
	"\u200e", "", "\u200f", "", "\u202a", "", "\u202c", "", "\u202d", "",
)

// IsPlainASCII reports whether a text has only printable ASCII.
func IsPlainASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// strokes are the accents that Unicode doesn't take apart from their letters.
var strokes = strings.NewReplacer("ł", "l", "Ł", "L", "ø", "o", "Ø", "O", "đ", "d", "Đ", "D")

// Words splits a text into its runs of letters and digits, in lower case and without accents.
func Words(s string) []string {
	if !IsPlainASCII(s) {
		s = withoutAccents(s)
	}
	return strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func withoutAccents(s string) string {
	dropAccent := func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}
	decomposed := strokes.Replace(norm.NFKD.String(s))
	return strings.Map(dropAccent, decomposed)
}

// Fold is the form in which headers and keywords are compared: "Stop-ID " is "stopid".
func Fold(s string) string { return strings.Join(Words(s), "") }

// ByName inverts a table of values and their names, which are separated by spaces.
func ByName[T comparable](table map[T]string) map[string]T {
	index := map[string]T{}
	for value, names := range table {
		for name := range strings.FieldsSeq(names) {
			index[name] = value
		}
	}
	return index
}

// TextFault says why a text can't be stored, or is empty if it can.
func TextFault(s string, maxBytes int) string {
	switch {
	case len(s) > maxBytes:
		return fmt.Sprintf("is %d bytes long, and the limit is %d; shorten it", len(s), maxBytes)
	case IsPlainASCII(s):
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
		if lower := s[i] | 0x20; !IsDigit(s[i]) && (lower < 'a' || lower > 'z') {
			return false
		}
	}
	return true
}

// IsDigit reports whether a byte is one of 0 to 9.
func IsDigit(b byte) bool { return '0' <= b && b <= '9' }

// AllDigits reports whether a text has digits and nothing else.
func AllDigits(s string) bool {
	for i := range len(s) {
		if !IsDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// Clip makes a user's text short, and printable.
func Clip(s string) string {
	const most = 60
	if len(s) > most {
		end := most
		for end > 0 && !utf8.RuneStart(s[end]) {
			end--
		}
		s = s[:end] + "…"
	}
	return Printable(s)
}

// Printable replaces control characters, which a terminal would obey and Postgres may refuse.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// Quoted lists the first few of some texts, for a message.
func Quoted(texts []string) string {
	const most = 12
	var parts []string
	for _, s := range texts[:min(len(texts), most)] {
		parts = append(parts, fmt.Sprintf("%q", Clip(s)))
	}
	if len(texts) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(parts, ", ")
}

// LooseID is what two ids have in common when one was typed in capitals, or lost
// its accents or its leading zeros, or was exported as 12.0.
func LooseID(id string) string {
	if isOneWord(id) {
		return strings.TrimLeft(strings.ToUpper(id), "0")
	}
	if parts := Words(strings.TrimSuffix(id, ".0")); len(parts) > 0 {
		joined := strings.Join(parts, " ")
		return strings.TrimLeft(strings.ToUpper(joined), "0")
	}
	return id
}

// IsNoValue recognises the ways of writing that there is no number.
func IsNoValue(text string) bool {
	const longest = len("n.a.")
	if len(text) > longest {
		return false
	}
	switch strings.ToLower(text) {
	case "", "-", "--", "–", "—", "n/a", "na", "n.a.", "null", "none":
		return true
	}
	return false
}

// placeholders are what programs and people write in place of a name that they lack.
var placeholders = NewWordSet("nan nat nil <na> <null> (null) (blank) (none) (empty) (leer) (vide) undefined unknown " +
	"missing tbd tba ? ?? ??? --- n.a n/d n.d. n/v k.a. s/d s/n nvt n.v.t. unbekannt inconnu desconocido " +
	"desconhecido sconosciuto onbekend brak nieznany okänd")

// IsPlaceholder recognises the ways of writing that there is no name, such as R's NA and pandas' nan.
func IsPlaceholder(text string) bool {
	const longest = len("desconhecido")
	if len(text) > longest || text != "" && IsDigit(text[len(text)-1]) {
		return false
	}
	return IsNoValue(text) || placeholders[strings.ToLower(text)]
}
