package value

import (
	"math"
	"slices"
	"strings"

	"golang.org/x/text/currency"
)

// Dimension is what a unit measures.
type Dimension string

// The dimensions.
const (
	Distance Dimension = "distance"
	Duration Dimension = "duration"
)

// Unit is a unit of distance or duration. It is times/per km, or minutes:
// a ratio, so that 1,500 m is exactly what "1.5" km reads as.
type Unit struct {
	Symbol     string
	Measures   Dimension
	times, per float64
}

// The units.
var (
	Kilometres   = Unit{"km", Distance, 1, 1}
	Metres       = Unit{"m", Distance, 1, 1000}
	Miles        = Unit{"mi", Distance, 1.609344, 1}
	Feet         = Unit{"ft", Distance, 0.3048, 1000}
	Milliseconds = Unit{"ms", Duration, 1, 60_000}
	Seconds      = Unit{"s", Duration, 1, 60}
	Minutes      = Unit{"min", Duration, 1, 1}
	Hours        = Unit{"h", Duration, 60, 1}
	// Days is how a workbook stores a time.
	Days = Unit{"d", Duration, 24 * 60, 1}
)

// UnitNames finds a unit by its symbol or name, in lower case and without accents.
//
//nolint:misspell // Many of the names aren't English.
var UnitNames = ByName(map[Unit]string{
	Kilometres:   "km kms kilometre kilometres kilometer kilometers kilometern kilometros quilometros chilometri kilometry км",
	Metres:       "m metre metres meter meters metern metros metri metry",
	Miles:        "mi mls mile miles meilen millas milhas milles miglia mijl mijlen",
	Feet:         "ft feet",
	Milliseconds: "ms millis milliseconds",
	Seconds:      "s sec secs second seconds sekunden secondes seconden segundos secondi",
	Minutes:      "min mins minute minutes minuten minutos minuti minuty мин",
	Hours:        "h hr hrs hour hours stunden heures horas uur uren",
})

// Convert turns a value in u into km or minutes.
func (u Unit) Convert(value float64) float64 { return value * u.times / u.per }

// WholeMilliseconds rounds minutes to a millisecond, which removes the error of converting them from a fraction of a day.
func WholeMilliseconds(m float64) float64 { return math.Round(m*60_000) / 60_000 }

// StatedUnit finds the unit of a distance or a duration that a header or a title states.
func StatedUnit(text string, measures Dimension) (Unit, bool) {
	parts := HeaderWords(text)
	for i, word := range slices.Backward(parts) {
		if i > 0 && isLastMile(parts[i-1], word) {
			continue
		}
		u, ok := UnitNames[word]
		if !ok || u.Measures != measures {
			continue
		}
		// One letter is a unit only at the end or in brackets: "Bob's times" states none.
		if len(word) > 1 || i == len(parts)-1 || hasInBrackets(text, word) {
			return u, true
		}
	}
	return Unit{}, false
}

// IsUnit reports whether a word can end a header without changing what it names.
func IsUnit(word string) bool {
	_, ok := UnitNames[word]
	return ok || isCurrencyCode(word) || IsUnitOfQuantity(word) || slices.Contains([]string{"deg", "degrees", "wgs84"}, word)
}

// unitsOfQuantity leaves out l, since 1l is as likely a mistyped 11.
var unitsOfQuantity = strings.Fields("kg lb t ton tonne m3 cbm ldm litre liter pc piece stk unit case box boxes crate parcel pal pallet")

// IsUnitOfQuantity recognises a unit of weight, volume or count.
func IsUnitOfQuantity(label string) bool {
	label = strings.TrimSuffix(strings.ToLower(label), ".")
	return slices.Contains(unitsOfQuantity, label) || slices.Contains(unitsOfQuantity, strings.TrimSuffix(label, "s"))
}

func isCurrencyCode(word string) bool {
	_, err := currency.ParseISO(word)
	return err == nil
}
