package value

import (
	"slices"
	"strings"
)

// A title or a sheet's name may state the unit of the values, but it may as well be "Ft Worth",
// "Miles Transport Ltd", "max height 4 m", or "Mi" for a German Wednesday.

// Certainty is how surely a remark states a unit.
type Certainty uint8

// The degrees of certainty.
const (
	Unstated Certainty = iota
	Doubtful
	Stated
)

var (
	inWords = NewWordSet("in en em w i")
	// tableWords may stand beside a unit without making it part of a name.
	tableWords = NewWordSet("matrix matrice matriz table tabelle grid chart log data road roads drive driving driven " +
		"travel travelled traveled between from to by for of per and one all")
)

// UnitInRemark finds the unit of some distances or durations in a text that may be about anything.
func UnitInRemark(text string, measures Dimension) (Unit, Certainty) {
	words := HeaderWords(text)
	var found Unit
	surest := Unstated
	for i, word := range words {
		unit := UnitNames[word]
		if unit.Measures != measures {
			continue
		}
		certainty := certaintyAt(text, words, i)
		switch {
		case certainty == Stated && surest == Stated && unit != found:
			return unit, Doubtful
		case certainty > surest:
			found = unit
			surest = certainty
		}
	}
	return found, surest
}

// certaintyAt judges one of a text's words, which is the name of a unit.
func certaintyAt(text string, words []string, i int) Certainty {
	word := words[i]
	var before, after string
	if i > 0 {
		before = words[i-1]
	}
	if i+1 < len(words) {
		after = words[i+1]
	}
	isBracketed := hasInBrackets(strings.ToLower(text), word)
	isCapitalised := !strings.Contains(text, word) && text != strings.ToUpper(text)
	isShort := len(word) <= 2 && word != "km"
	switch {
	case isLastMile(before, word):
		return Unstated
	case isShort && strings.Contains(text, "("+strings.ToUpper(word)+")") && before != "" && !isMeasureWord(before):
		return Doubtful // as in "Rho (MI)", for the province of Milan
	case isBracketed, inWords[before] && (len(word) > 1 || after == ""), isMeasureWord(before) && after == "":
		return Stated
	case AllDigits(before) && (isShort || after != ""):
		return Unstated
	case isShort && (isCapitalised || after != "" || len(word) == 1):
		return Unstated
	case AllDigits(before):
		return Doubtful
	case isCapitalised && word != "km" && after != "" && !tableWords[after] && !isMeasureWord(after) && !AllDigits(after):
		return Doubtful
	}
	return Stated
}

func isMeasureWord(word string) bool { return distanceWords[word] || durationWords[word] }

func hasInBrackets(text, word string) bool {
	return strings.Contains(text, "("+word+")") || strings.Contains(text, "["+word+"]")
}

// isLastMile recognises "last mile" and the like, in which mile is no unit.
func isLastMile(before, word string) bool {
	return word == "mile" && slices.Contains([]string{"last", "first", "middle"}, before)
}
