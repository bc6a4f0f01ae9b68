package value

import (
	"slices"
	"strings"
	"unicode"
)

// WordSet is some words, in lower case and without accents.
type WordSet map[string]bool

// NewWordSet makes a set of words that are separated by spaces.
func NewWordSet(words string) WordSet {
	set := WordSet{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// HasAny reports whether any of some words is in the set.
func (s WordSet) HasAny(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return s[word] })
}

// Stems is some beginnings of words. It suits the languages that make one word of "invoice date".
type Stems []string

// BeginAny reports whether any of some words begins with one of the stems.
func (s Stems) BeginAny(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.ContainsFunc(s, func(stem string) bool { return strings.HasPrefix(word, stem) })
	})
}

// unitPrefixes begin headers such as "totalmiles" and "distancekm".
var unitPrefixes = strings.Fields("distance dist total road drive driving driven travel leg trip duration time")

// HeaderWords is Words for a header, in which nothing need separate them: "DistanceKm" and "distancekm" are two.
func HeaderWords(header string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range header[:min(len(header), MaxNameBytes)] {
		if unicode.IsLower(previous) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	var words []string
	for _, word := range Words(spaced.String()) {
		words = append(words, splitOffUnit(word)...)
	}
	return words
}

func splitOffUnit(word string) []string {
	for _, stem := range unitPrefixes {
		rest, found := strings.CutPrefix(word, stem)
		_, isUnit := UnitNames[rest]
		if found && isUnit && len(rest) > 1 {
			return []string{stem, rest}
		}
	}
	return []string{word}
}

var (
	distanceWords = NewWordSet("distance distances dist mileage entfernung entfernungen distanz distanzen strecke " +
		"fahrstrecke distancia distancias distanza distanze percorrenza afstand afstanden odleglosc dystans " +
		"vzdalenost avstand stracka korstracka mesafe расстояние")
	durationWords = NewWordSet("duration durations time times traveltime drivetime fahrzeit fahrzeiten zeit zeiten " +
		"dauer duree durees temps tiempo tiempos duracion tempo tempi tempos duracao durata tijd tijden reistijd " +
		"rijtijd czas sure время")
)

// IsDistanceWord recognises a word for distance, or a unit of it.
func IsDistanceWord(word string) bool {
	return distanceWords[word] || UnitNames[word].Measures == Distance
}

// NamedDimension tells what a header or a sheet's name is about. A unit outweighs a word: "dist_min" holds durations.
func NamedDimension(name string) (Dimension, bool) {
	_, isDistance := UnitInName(name, Distance)
	_, isDuration := UnitInName(name, Duration)
	if !isDistance && !isDuration {
		words := HeaderWords(name)
		isDistance = distanceWords.HasAny(words)
		isDuration = durationWords.HasAny(words)
	}
	switch {
	case isDistance == isDuration:
		return "", false
	case isDistance:
		return Distance, true
	}
	return Duration, true
}

// UnitInName is StatedUnit for a name that may be about anything. There one letter
// is a unit only beside a word for what it measures: "dist_m" has one, and "Team M" none.
func UnitInName(name string, measures Dimension) (Unit, bool) {
	words := HeaderWords(name)
	if !distanceWords.HasAny(words) && !durationWords.HasAny(words) {
		words = slices.DeleteFunc(words, func(word string) bool { return len(word) == 1 })
		name = strings.Join(words, " ")
	}
	return StatedUnit(name, measures)
}
