package table

import (
	"slices"
	"strings"

	"fairmile/internal/ingest/value"
)

// Windows have no synonyms. Their columns are found last, among those that nothing else wants,
// so that they never change how the rest of a table is read.

// WindowHeader is what a header says of a column of windows.
type WindowHeader struct {
	// Field is FieldOpens, FieldCloses or FieldWindow.
	Field Field
	Claim Claim
}

// Claim is how surely a header speaks of a window. The surest is the highest.
type Claim uint8

// The claims.
const (
	NoClaim Claim = iota
	// MayBeVisit is of "From" and "Start time", which in a stop list may say when the vehicle was there.
	MayBeVisit
	// NamesALimit is of "Earliest" and "Due", which may also head dates or amounts.
	NamesALimit
	// NamesAWindow is of "TW start" and "Delivery window".
	NamesAWindow
	// OurOwnName is of "opens", "closes" and "window".
	OurOwnName
)

var (
	windowNouns = value.NewWordSet("tw window windows timewindow slot timeslot zeitfenster lieferfenster lieferzeitfenster " +
		"offnungszeit offnungszeiten annahmezeit annahmezeiten warenannahme fenetre creneau plage horaires ventana franja " +
		"horario janela finestra fascia tijdvenster venster venstertijd tijdvak openingstijden okno tidsfonster")
	openingWords = value.NewWordSet("open opens opening earliest early ready after notbefore ab fruhestens fruheste " +
		"fruhester offnet offnung ouverture tot apertura abertura abre temprana vroegste vanaf najwczesniej tidigast")
	closingWords = value.NewWordSet("close closes closing latest late due deadline before by notafter spatestens " +
		"spateste spatester schliesst fermeture tard cierre cierra fecho fechamento limite tardia chiusura laatste " +
		"uiterlijk sluiting najpozniej senast")
	startingWords = value.NewWordSet("start begin from von beginn anfang debut desde inicio dalle inizio van od fran")
	endingWords   = value.NewWordSet("end finish to until till bis ende fin hasta ate fim alle fine eind einde do")
	// eventWords say what happened as often as what may, as in "Delivery start" and "Late".
	eventWords = value.NewWordSet("start begin end finish early late beginn ende debut fin inicio fim inizio fine")
	// wishWords make a limit of "From", as in "Deliver from".
	wishWords = value.NewWordSet("delivery deliver requested required preferred promised receiving business lieferung " +
		"anlieferung liefer wunsch livraison entrega consegna levering lever dostawa dostawy")
	clockWords = value.NewWordSet("time times hour hours date at of for no than arrival arrive service customer 1 hh mm ss " +
		"hhmm h s sec secs seconds min mins minutes zeit uhrzeit uhr heure horaire au plus de d la hora horaria " +
		"oraria ora orario di tijd czas czasowe godzina tid")
)

// WindowHeaderOf judges a header by its words.
func WindowHeaderOf(header string) WindowHeader {
	if f := Field(value.Fold(header)); slices.Contains(WindowFields, f) {
		return WindowHeader{f, OurOwnName}
	}
	if len(header) > longestHeader {
		return WindowHeader{}
	}
	all := windowHeaderWords(header)
	rest := without(all, windowNouns, wishWords, clockWords)
	claim := MayBeVisit
	switch {
	case windowNouns.HasAny(all):
		claim = NamesAWindow
	case eventWords.HasAny(rest) && len(rest) == 1:
	case wishWords.HasAny(all), openingWords.HasAny(rest), closingWords.HasAny(rest):
		claim = NamesALimit
	}

	isOpeningHours := len(all) == 2 && strings.HasPrefix(all[0], "open") && (all[1] == "hours" || all[1] == "times")
	switch {
	case len(all) == 0:
		return WindowHeader{}
	case len(rest) == 0, isOpeningHours, len(rest) == 2 && startingWords[rest[0]] && endingWords[rest[1]]:
		return WindowHeader{FieldWindow, claim}
	// "Tot" is "early" in "au plus tôt", and otherwise the Dutch for "until".
	case slices.Equal(rest, []string{"tot"}) && !slices.Contains(all, "plus"):
		return WindowHeader{FieldCloses, claim}
	case len(without(rest, openingWords, startingWords)) == 0:
		return WindowHeader{FieldOpens, claim}
	// "Latest start" is when a window closes.
	case len(without(rest, closingWords, endingWords, startingWords)) == 0:
		return WindowHeader{FieldCloses, claim}
	// So is "Open until".
	case len(rest) == 2 && openingWords[rest[0]] && endingWords[rest[1]]:
		return WindowHeader{FieldCloses, claim}
	}
	return WindowHeader{}
}

// windowPhrases join the words that mean something else together than apart.
var windowPhrases = strings.NewReplacer(
	"not before", "notbefore", "no earlier", "notbefore", "not after", "notafter", "no later", "notafter")

// windowHeaderWords also takes apart "TWStart", "readytime" and "Lieferzeit".
func windowHeaderWords(header string) []string {
	isKnown := func(word string) bool {
		return len(without([]string{word}, windowNouns, openingWords, closingWords, startingWords, endingWords, wishWords, clockWords)) == 0
	}
	var words []string
	for word := range strings.FieldsSeq(windowPhrases.Replace(strings.Join(value.HeaderWords(header), " "))) {
		parts := []string{word}
		for cut := 2; cut < len(word) && !isKnown(word); cut++ {
			if isKnown(word[:cut]) && isKnown(word[cut:]) && len(word) > len("slot") {
				parts = []string{word[:cut], word[cut:]}
			}
		}
		words = append(words, parts...)
	}
	return words
}
