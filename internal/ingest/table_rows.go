package ingest

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// numericFields are the columns that hold numbers.
var numericFields = []field{
	fieldLat, fieldLon, fieldX, fieldY, fieldQuantity, fieldRevenue, fieldService,
	fieldStopCost, fieldRouteCost, fieldDistance, fieldDuration,
}

var totalsWords = strings.Fields("total totals subtotal grandtotal sum summe zwischensumme gesamt gesamtsumme gesamtergebnis " +
	"ergebnis totaal totale totaux totalgeneral totalgeral suma soma razem toplam итого 合计 合計")

// isTotalsLabel recognises "Total:" and "Grand total".
func isTotalsLabel(text string) bool {
	const shortest, longest = 3, 20
	return shortest <= len(text) && len(text) <= longest && !isDigit(text[len(text)-1]) && slices.Contains(totalsWords, fold(text))
}

// mentionsTotals also recognises "R1 Total" and "Total (12 stops)".
func mentionsTotals(c cell) bool {
	return slices.ContainsFunc(words(c.text), func(word string) bool { return slices.Contains(totalsWords, word) })
}

// dropRowsThatAreNotData leaves out units under the header, the header's
// repeats on later pages, comments, footers and totals.
func (t *table) dropRowsThatAreNotData() {
	if len(t.body) > 0 && t.takeUnits(t.body[0]) {
		t.body = t.body[1:]
	}
	for len(t.body) > 1 && t.isFooter(t.body[len(t.body)-1], t.body[len(t.body)-2]) {
		last := t.body[len(t.body)-1]
		t.notice(spot{row: last.number, value: last.texts()[0]}, "%q was taken as a footer, and is left out", clip(last.texts()[0]))
		t.body = t.body[:len(t.body)-1]
	}
	data := make([]row, 0, len(t.body))
	for i, r := range t.body {
		switch {
		case t.repeatsHeader(r), strings.HasPrefix(r.at(0).text, "# ") && r.width() == 1:
		case t.isTotals(r, data, i == len(t.body)-1):
			t.notice(spot{row: r.number}, "the row was taken as totals, and is left out")
		default:
			data = append(data, r)
		}
	}
	t.body = data
}

func (t *table) repeatsHeader(r row) bool {
	width := r.width()
	return width == t.header.width() &&
		slices.EqualFunc(r.cells[:width], t.header.cells[:width], func(a, b cell) bool { return a.text == b.text })
}

// takeUnits recognises a row of units, which has them where numbers belong, and adds them to the columns' headers.
func (t *table) takeUnits(r row) bool {
	isUnitCell := func(f field) bool {
		text := strings.Trim(t.columns[f].text(r), "()[] ")
		return text != "" && (t.keys() != nil && t.keys().text(r) == "" || text == "°" || isUnit(fold(text)) || isCurrency(text))
	}
	if r.count(cell.isNumber) > 0 || !slices.ContainsFunc(numericFields, isUnitCell) {
		return false
	}
	for _, c := range t.columns {
		c.unitText += " " + c.text(r)
	}
	t.notice(spot{row: r.number}, "the row was taken as the columns' units")
	return true
}

// isFooter recognises a last row such as "Printed on 14 December". Where that
// could be a location, it takes a blank row above and a sentence to tell.
func (t *table) isFooter(r, above row) bool {
	texts := r.texts()
	if len(texts) > 1 || t.header.width() == 1 || !strings.Contains(texts[0], " ") || parseDate(texts[0]) != (readings{}) {
		return false
	}
	return t.keys().text(r) == "" || r.number > above.number+1 && strings.Count(texts[0], " ") > 1
}

// isTotals recognises a row of totals, but not a delivery to a filling station called Total.
func (t *table) isTotals(r row, above []row, isLast bool) bool {
	keys := t.keys()
	if keys != nil && keys.text(r) == "" {
		return slices.ContainsFunc(r.cells, mentionsTotals) && !t.isPlaced(r, above, isLast) || isLast && t.holdsOnlyAmounts(r)
	}
	routes := t.columns[fieldRoute]
	switch {
	case isTotalsLabel(t.columns[fieldDate].text(r)):
		return true
	case isLast && isTotalsLabel(routes.text(r)):
		return r.count(cell.isNumber) == r.count(cell.isFilled)-1 &&
			!slices.ContainsFunc(above, func(earlier row) bool { return routes.text(earlier) == routes.text(r) })
	case keys == nil:
		return isLast && isTotalsLabel(r.texts()[0]) && !t.isPlaced(r, above, isLast)
	case !isTotalsLabel(keys.text(r)) || t.columns[fieldTo] != nil || t.columns[fieldType].text(r) != "":
		return false
	case routes != nil && routes.text(r) == "":
		return true
	}
	return (isLast && routes == nil || t.firstCoordinate() != nil) && !t.isPlaced(r, above, isLast)
}

func (t *table) firstCoordinate() *column {
	return cmp.Or(t.columns[fieldLat], t.columns[fieldX], t.columns[fieldLatLon])
}

// isPlaced reports whether a row has a position, other than the sum of all above it.
func (t *table) isPlaced(r row, above []row, isLast bool) bool {
	c := t.firstCoordinate()
	value := func(r row) float64 {
		n, _ := parseNumeral(c.text(r))
		v, _ := strconv.ParseFloat(n.plain, 64) // what isn't a number adds nothing
		return v
	}
	if c.text(r) == "" || !isLast || len(above) < 2 {
		return c.text(r) != "" && !isTotalsLabel(c.text(r))
	}
	total := 0.0
	for _, earlier := range above {
		total += value(earlier)
	}
	return !isTotalsLabel(c.text(r)) && math.Abs(total-value(r)) > 1e-4*math.Abs(total)
}

// holdsOnlyAmounts recognises totals that have no label.
func (t *table) holdsOnlyAmounts(r row) bool {
	others := []field{fieldDate, fieldRoute, fieldSeq, fieldFrom, fieldLat, fieldX, fieldLatLon}
	return r.count(cell.isNumber) == r.count(cell.isFilled) &&
		!slices.ContainsFunc(others, func(f field) bool { return t.columns[f].text(r) != "" })
}
