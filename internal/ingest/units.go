package ingest

import (
	"math"
	"slices"
	"strings"

	"golang.org/x/text/currency"
)

// unit is a unit of distance or duration. It is times/per km, or minutes:
// a ratio, so that 1,500 m is exactly what "1.5" km reads as.
type unit struct {
	symbol     string
	measures   field
	times, per float64
}

var (
	kilometres = unit{"km", fieldDistance, 1, 1}
	metres     = unit{"m", fieldDistance, 1, 1000}
	miles      = unit{"mi", fieldDistance, 1.609344, 1}
	seconds    = unit{"s", fieldDuration, 1, 60}
	minutes    = unit{"min", fieldDuration, 1, 1}
	hours      = unit{"h", fieldDuration, 60, 1}
	// days is how a workbook stores a time.
	days = unit{"d", fieldDuration, 24 * 60, 1}
)

var unitNames = byName(map[unit]string{
	kilometres: "km kms kilometre kilometres kilometer kilometers",
	metres:     "m metre metres meter meters",
	miles:      "mi mile miles",
	seconds:    "s sec secs second seconds sekunden",
	minutes:    "min mins minute minutes minuten",
	hours:      "h hr hrs hour hours stunden",
})

// convert turns a value in u into km or minutes.
func (u unit) convert(value float64) float64 { return value * u.times / u.per }

// wholeMilliseconds removes from some minutes the error of having been a fraction of a day.
func wholeMilliseconds(m float64) float64 { return math.Round(m*60_000) / 60_000 }

// statedUnit finds the unit of a distance or a duration that a header or a title states.
func statedUnit(text string, measures field) (unit, bool) {
	text = text[:min(len(text), maxNameBytes)]
	parts := words(text)
	for i, word := range slices.Backward(parts) {
		// One letter is a unit only at the end or in brackets: "Bob's times" states none.
		u, ok := unitNames[word]
		if ok && u.measures == measures && (len(word) > 1 || i == len(parts)-1 || strings.Contains(text, "("+word+")")) {
			return u, true
		}
	}
	return unit{}, false
}

// isUnit reports whether a word can end a header without changing what it names.
func isUnit(word string) bool {
	_, ok := unitNames[word]
	return ok || isCurrencyCode(word) || isUnitOfQuantity(word) || slices.Contains([]string{"deg", "degrees", "wgs84"}, word)
}

// unitsOfQuantity leaves out l, since 1l is as likely a mistyped 11.
var unitsOfQuantity = strings.Fields("kg lb t ton tonne m3 cbm ldm litre liter pc piece stk unit case box boxes crate parcel pal pallet")

func isUnitOfQuantity(label string) bool {
	label = strings.TrimSuffix(strings.ToLower(label), ".")
	return slices.Contains(unitsOfQuantity, label) || slices.Contains(unitsOfQuantity, strings.TrimSuffix(label, "s"))
}

func isCurrencyCode(word string) bool {
	_, err := currency.ParseISO(word)
	return err == nil
}
