package table

import (
	"regexp"
	"slices"

	"fairmile/internal/ingest/value"
)

//nolint:misspell // Most of these words aren't English.
var (
	previousWords = value.NewWordSet("previous prev last prior preceding vorher vorherigen vorheriger letzten letztem " +
		"precedent precedente anterior vorige")
	nextWords = value.NewWordSet("next following nachsten nachster nachstem suivant prochain siguiente proxima " +
		"proximo seguinte successiva successivo volgende")
	runningWords = value.NewWordSet("cumulative cumulated cumul cum accumulated running reading stand kumuliert " +
		"kumulierte cumulee cumule acumulada acumulado acumulados cumulata progressivi cumulatief")
	odometerWords = value.NewWordSet("odometer odo tacho tachostand kilometerstand kmstand tellerstand compteur " +
		"kilometrage odometro hodometro kilometraje quilometragem chilometraggio contachilometri cuentakilometros " +
		"licznik licznika przebieg matarstallning beginstand eindstand anfangsstand endstand")
	beginWords = value.NewWordSet("start begin beginning out departure anfang beginn abfahrt debut depart inicial " +
		"inicio iniziale iniziali opening salida saida beginstand anfangsstand")
	// notLegWords make a distance or a duration something other than a leg's.
	notLegWords = value.NewWordSet("per cost rate price speed mph kph max maximum limit radius straight crow air " +
		"direct haversine euclidean luftlinie remaining deviation service wait waiting window arrival departure start " +
		"end avg average toll maut peage peaje ton tonne tonnen zone loading walk altitude accuracy geofence")

	legWords = value.NewWordSet("leg segment section road trip drive driving travel travelled traveled stop from to " +
		"since vom zum")
	totalWords = value.NewWordSet("total gesamt totale totaal route tour")

	// ratio matches "km/h", "EUR/km" and "l/100km", but not "Distance / km".
	ratio = regexp.MustCompile(`(?i)(km|mi|miles?) ?/|[^ ]/ ?\d* ?(km|mi|mile)\b`)
)

// LegField says how a header measures a route's legs. It is empty for one that
// doesn't, such as "Distance from depot" or "Cost per km".
func LegField(header string) Field {
	words := value.HeaderWords(header)
	measures, isMeasure := value.NamedDimension(header)
	isOdometer := odometerWords.HasAny(words)
	switch {
	case isOdometer && beginWords.HasAny(words):
		return FieldOdometerStart
	case isOdometer:
		return FieldOdometer
	case measures == value.Distance && runningWords.HasAny(words):
		return FieldOdometer
	case !isMeasure || notLegWords.HasAny(words) || depotWords.HasAny(words) || runningWords.HasAny(words) || isRatio(header):
		return ""
	case measures == value.Duration:
		return FieldDuration
	case previousWords.HasAny(words):
		return FieldFromPrevious
	case nextWords.HasAny(words):
		return FieldToNext
	}
	return FieldDistance
}

// isRatio recognises a header such as "EUR/km", but not "Distance/km", which is how engineers state a unit.
func isRatio(header string) bool {
	return ratio.MatchString(header) && slices.ContainsFunc(value.HeaderWords(header), isNotDistanceWord)
}

func isNotDistanceWord(word string) bool {
	return !value.IsDistanceWord(word)
}

// NamesOdometer reports whether a header speaks of the instrument, whose count doesn't begin with the route.
func NamesOdometer(header string) bool {
	words := value.HeaderWords(header)
	return odometerWords.HasAny(words) || slices.Contains(words, "stand") || slices.Contains(words, "reading")
}

// NamesBeginning recognises "Km départ" and "Opening km".
func NamesBeginning(header string) bool {
	words := value.HeaderWords(header)
	return beginWords.HasAny(words) || fromWords.HasAny(without(words, linkWords))
}

// Clarity is how surely a header of distances means those that were driven. The clearest is the lowest.
type Clarity uint8

// The degrees of clarity.
const (
	// ClearlyDriven is "Actual km".
	ClearlyDriven Clarity = iota
	// Plain is "Distance" or "Leg km".
	Plain
	// Planned is "Planned km".
	Planned
	// Qualified has a word that we don't know, which may make it a part of the leg or something else: "Loaded km".
	Qualified
	// Total is "Total distance", which may be the leg's, the route's or a running one.
	Total
)

// ClarityOf judges a header of distances.
func ClarityOf(header string) Clarity {
	words := value.HeaderWords(header)
	unknown := without(words, legWords, totalWords, actualWords, plannedWords, linkWords, previousWords, nextWords)
	switch {
	case slices.ContainsFunc(unknown, isNotDistanceWord):
		return Qualified
	case totalWords.HasAny(words):
		return Total
	case actualWords.HasAny(words):
		return ClearlyDriven
	case plannedWords.HasAny(words):
		return Planned
	}
	return Plain
}
