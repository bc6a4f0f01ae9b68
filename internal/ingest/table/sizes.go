package table

import (
	"maps"
	"slices"
	"strings"

	"fairmile/internal/ingest/value"
)

// sizePrefix makes a size of any column: size_chilled holds the dimension "chilled".
const sizePrefix = "size_"

// dimensionsByWord finds the dimensions that need no prefix, by the words that head them.
var dimensionsByWord = value.ByName(map[string]string{
	"weight": "weight wt wgt mass kg kgs kilos lb lbs tonnes tons gewicht bruttogewicht poids peso waga vikt",
	"volume": "volume vol cube cbm m3 litres liters volumen objetosc volym",
	"pallets": "pallets pallet plts plt paletten palettes palets pales paletes bancali palety pallar stellplatze " +
		"palletspaces",
	"cases":   "cases cartons boxes crates kartons kisten caisses cajas caixas cartoni dozen",
	"parcels": "parcels packages colli colis kolli pakete packstucke bultos pakketten paczki",
	"cages":   "cages rollcages rollcontainer rollcontainers rolls",
	"ldm":     "ldm loadingmetres loadingmeters lademeter laadmeters",
})

// usualDimensions are the values of dimensionsByWord, in order.
var usualDimensions = slices.Compact(slices.Sorted(maps.Values(dimensionsByWord)))

// sizeFillers may stand beside a dimension without changing it, as in "Total gross weight" and "No. of pallets".
var sizeFillers = value.NewWordSet("total gross order no nr of number count qty quantity in euro anzahl aantal nb de")

// SizeField is our name for the column of a dimension.
func SizeField(dimension string) Field {
	if slices.Contains(usualDimensions, dimension) {
		return Field(dimension)
	}
	return Field(sizePrefix + dimension)
}

// Dimension returns the dimension whose sizes a field holds. It reports false for any other field.
func (f Field) Dimension() (string, bool) {
	if slices.Contains(usualDimensions, string(f)) {
		return string(f), true
	}
	name, isSize := strings.CutPrefix(strings.ToLower(string(f)), sizePrefix)
	return name, isSize && name != "" && value.TextFault(name, value.MaxIDBytes) == ""
}

// DimensionOf recognises a header of sizes, such as "Weight (kg)", "Paletten" or "size_chilled".
func DimensionOf(header string) (string, bool) {
	if name, ok := Field(header).Dimension(); ok {
		return name, true
	}
	words := without(value.Words(header), sizeFillers)
	if len(header) > longestHeader || len(words) == 0 {
		return "", false
	}
	if name, ok := dimensionsByWord[strings.Join(words, "")]; ok {
		return name, true
	}
	// What follows the dimension can only be its unit: "Weight per case" and "Pallet type" are no sizes.
	words = without(value.HeaderWords(header), sizeFillers)
	if len(words) == 0 {
		return "", false
	}
	name, ok := dimensionsByWord[words[0]]
	isOther := func(word string) bool { return dimensionsByWord[word] != name && !sizeUnits[word] }
	return name, ok && !slices.ContainsFunc(words[1:], isOther)
}

var sizeUnits = value.NewWordSet("t g l ft3 cuft dm3")

// IsSizeMapped reports whether the user has said which column holds a dimension, or that none does.
func (s *Sheet) IsSizeMapped(dimension string) bool {
	for name := range s.Options.Columns {
		if mapped, ok := Field(name).Dimension(); ok && mapped == dimension {
			return true
		}
	}
	return false
}

// MappedSizes returns the columns that the user has named as sizes, by dimension. It reports those that the table lacks.
func (t *Table) MappedSizes() map[string]*Column {
	found := map[string]*Column{}
	for _, name := range slices.Sorted(maps.Keys(t.Options.Columns)) {
		dimension, isSize := Field(name).Dimension()
		header := t.Options.Columns[name]
		if !isSize || header == "" || !t.CheckMappings(t.Header, Layout{Fields: []Field{Field(name)}}) {
			continue
		}
		c := t.NewColumn(indexOfHeader(t.Header, value.Tidy(header)))
		c.Mapped = true
		found[dimension] = c
	}
	return found
}
