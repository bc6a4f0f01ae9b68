package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// numericFields are the columns that hold numbers.
var numericFields = []Field{
	FieldLat, FieldLon, FieldX, FieldY, FieldQuantity, FieldRevenue, FieldService,
	FieldStopCost, FieldRouteCost, FieldDistance, FieldDuration,
	FieldFromPrevious, FieldToNext, FieldOdometer, FieldOdometerStart,
	FieldGoods, FieldGrossProfit, FieldGrossMargin,
}

var totalsWords = strings.Fields("total totals subtotal grandtotal sum summe zwischensumme gesamt gesamtsumme gesamtergebnis " +
	"ergebnis totaal totale totaux totalgeneral totalgeral suma soma razem toplam итого 合计 合計")

// IsTotalsLabel recognises "Total:" and "Grand total".
func IsTotalsLabel(text string) bool {
	const shortest, longest = 3, 20
	if len(text) < shortest || len(text) > longest || value.IsDigit(text[len(text)-1]) {
		return false
	}
	return isTotalsWord(value.Fold(text))
}

func isTotalsWord(word string) bool {
	return slices.Contains(totalsWords, word)
}

// mentionsTotals also recognises "R1 Total" and "Total (12 stops)".
func mentionsTotals(c Cell) bool {
	const longest = 100
	return len(c.Text) <= longest && slices.ContainsFunc(value.Words(c.Text), isTotalsWord)
}

// dropRowsThatAreNotData leaves out units under the header, the header's
// repeats on later pages, comments, footers and totals.
func (t *Table) dropRowsThatAreNotData() {
	if len(t.Body) > 0 && t.takeUnits(t.Body[0]) {
		t.Body = t.Body[1:]
	}
	for len(t.Body) > 1 && t.isFooter(t.Body[len(t.Body)-1], t.Body[len(t.Body)-2]) {
		last := t.Body[len(t.Body)-1]
		text := last.Texts()[0]
		t.Notice(source.Spot{Row: last.Number, Value: text}, "%q was taken as a footer, and is left out", value.Clip(text))
		t.footers = append(t.footers, last)
		t.Body = t.Body[:len(t.Body)-1]
	}
	data := make([]Row, 0, len(t.Body))
	for i, r := range t.Body {
		t.Checkpoint()
		switch {
		case t.repeatsHeader(r), isComment(r):
		case t.isTotals(r, data, i == len(t.Body)-1):
			t.Notice(source.Spot{Row: r.Number}, "the row was taken as totals, and is left out")
		default:
			data = append(data, r)
		}
	}
	t.Body = data
}

func isComment(r Row) bool { return strings.HasPrefix(r.At(0).Text, "# ") && r.Width() == 1 }

func (t *Table) repeatsHeader(r Row) bool {
	width := r.Width()
	return width == t.Header.Width() &&
		slices.EqualFunc(r.Cells[:width], t.Header.Cells[:width], func(a, b Cell) bool { return a.Text == b.Text })
}

// lacksKey reports whether a row leaves blank the column that every row of data fills.
func (t *Table) lacksKey(r Row) bool {
	keys := t.Keys()
	return keys != nil && keys.Text(r) == ""
}

// isUnits recognises a row of units, which has them where numbers belong.
func (t *Table) isUnits(r Row) bool {
	if r.Count(Cell.IsNumber) > 0 {
		return false
	}
	isUnitCell := func(f Field) bool {
		text := strings.Trim(t.Columns[f].Text(r), "()[] ")
		if text == "" {
			return false
		}
		return t.lacksKey(r) || text == "°" || value.IsUnit(value.Fold(text)) || value.IsCurrency(text)
	}
	if slices.ContainsFunc(numericFields, isUnitCell) || isUnitCell(FieldSeq) {
		return true
	}
	isOther := func(text string) bool { return !value.IsUnit(value.Fold(text)) }
	return t.lacksKey(r) && !slices.ContainsFunc(r.Texts(), isOther)
}

// takeUnits adds a row of units to the columns' headers. It reports false for any other row.
func (t *Table) takeUnits(r Row) bool {
	if !t.isUnits(r) {
		return false
	}
	t.units = r
	for _, c := range t.Columns {
		c.UnitText += " " + c.Text(r)
	}
	t.Notice(source.Spot{Row: r.Number}, "the row was taken as the columns' units")
	return true
}

// isFooter recognises a last row such as "Printed on 14 December". Where that
// could be a location, it must be a sentence below a blank row.
func (t *Table) isFooter(r, above Row) bool {
	texts := r.Texts()
	if len(texts) > 1 || t.Header.Width() == 1 || !strings.Contains(texts[0], " ") {
		return false
	}
	if value.ParseDate(texts[0]) != (value.Readings{}) {
		return false
	}
	followsBlankRow := r.Number > above.Number+1
	isSentence := strings.Count(texts[0], " ") > 1
	return t.Keys().Text(r) == "" || (followsBlankRow && isSentence)
}

// isTotals recognises a row of totals, but not a delivery to a filling station called Total.
func (t *Table) isTotals(r Row, above []Row, isLast bool) bool {
	if t.lacksKey(r) {
		isLabelled := slices.ContainsFunc(r.Cells, mentionsTotals) && !t.isPlaced(r, above, isLast)
		return isLabelled || (isLast && t.holdsOnlyAmounts(r))
	}
	keys := t.Keys()
	routes := t.Columns[FieldRoute]
	switch {
	case IsTotalsLabel(t.Columns[FieldDate].Text(r)):
		return true
	case isLast && IsTotalsLabel(routes.Text(r)):
		isRestNumbers := r.Count(Cell.IsNumber) == r.Count(Cell.IsFilled)-1
		isSameRoute := func(earlier Row) bool { return routes.Text(earlier) == routes.Text(r) }
		return isRestNumbers && !slices.ContainsFunc(above, isSameRoute)
	case keys == nil:
		return isLast && IsTotalsLabel(r.Texts()[0]) && !t.isPlaced(r, above, isLast)
	case !IsTotalsLabel(keys.Text(r)) || t.Columns[FieldTo] != nil || t.Columns[FieldType].Text(r) != "":
		return false
	case routes != nil && routes.Text(r) == "":
		return true
	}
	return ((isLast && routes == nil) || t.firstCoordinate() != nil) && !t.isPlaced(r, above, isLast)
}

func (t *Table) firstCoordinate() *Column {
	return cmp.Or(t.Columns[FieldLat], t.Columns[FieldX], t.Columns[FieldLatLon])
}

// isPlaced reports whether a row has a position, other than the sum of all above it.
func (t *Table) isPlaced(r Row, above []Row, isLast bool) bool {
	c := t.firstCoordinate()
	if c.Text(r) == "" || IsTotalsLabel(c.Text(r)) {
		return false
	}
	if !isLast || len(above) < 2 {
		return true
	}
	coordinate := func(r Row) float64 {
		n, _ := value.ParseNumeral(c.Text(r))
		number, _ := strconv.ParseFloat(n.Plain, 64) // what isn't a number adds nothing
		return number
	}
	total := 0.0
	for _, earlier := range above {
		total += coordinate(earlier)
	}
	return math.Abs(total-coordinate(r)) > 1e-4*math.Abs(total)
}

// holdsOnlyAmounts recognises totals that have no label.
func (t *Table) holdsOnlyAmounts(r Row) bool {
	others := []Field{FieldDate, FieldRoute, FieldSeq, FieldFrom, FieldLat, FieldX, FieldLatLon}
	return r.Count(Cell.IsNumber) == r.Count(Cell.IsFilled) &&
		!slices.ContainsFunc(others, func(f Field) bool { return t.Columns[f].Text(r) != "" })
}
