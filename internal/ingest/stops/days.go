package stops

import (
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// calendar dates the rows.
type calendar struct {
	// column is nil if the table has no dates.
	column *table.DateColumn
	// datedBy is nil unless the column was found by its values. It then has, for each row of
	// the body, the row whose date it takes: its own, or that on which its route set out.
	datedBy []int
}

var (
	dateWords = value.NewWordSet("date day weekday dow datum tag wochentag jour fecha dia data giorno dag dzien den tarih дата 日期")
	// drivingWords make a date that of the drive, and paperworkWords that of something else.
	drivingWords = value.NewWordSet("scheduled schedule planned plan delivery delivered dispatch dispatched shipped arrival arrived eta visit visited " +
		"route tour trip run service completed liefertag liefertermin tourdatum tourtag fahrtdatum livraison tournee entrega reparto " +
		"consegna leverdatum bezorgdatum ritdatum dostawy")
	paperworkWords = value.NewWordSet("order ordered created creation invoice invoiced booked booking updated modified exported printed since last " +
		"next first previous due expiry expires birth contract opened valid promised requested bestelldatum auftragsdatum rechnungsdatum " +
		"erstellt commande facture pedido factura ordine fattura orderdatum")
)

// findDates takes the column of dates, under a header that we know or not.
func (t *routeTable) findDates() {
	if known := t.Columns[table.FieldDate]; known != nil || t.isSettled(table.FieldDate) {
		t.days.column = table.NewDateColumn(known)
		return
	}
	var best calendar
	bestIsNamed := false
	for _, c := range t.Unused() {
		words := value.HeaderWords(c.Header)
		isNamed := drivingWords.HasAny(words) || len(words) == 1 && dateWords[words[0]]
		if paperworkWords.HasAny(words) || best.column != nil && (bestIsNamed || !isNamed) || !t.holdsDates(c, speaksOfTime(words)) {
			continue
		}
		found := calendar{column: table.NewDateColumn(c)}
		t.followRoutes(&found)
		if t.datesRoutes(found, isNamed) {
			best = found
			bestIsNamed = isNamed
		}
	}
	if best.column != nil {
		t.days = best
		t.Columns[table.FieldDate] = best.column.Column
		t.Notice(source.Spot{Row: t.Header.Number, Column: best.column.Header}, "this column is taken as the routes' dates; --column date= leaves it out")
	}
}

// speaksOfTime reports whether a header makes a date of a number such as 46370, as "Scheduled At" does and "Delivery" doesn't.
func speaksOfTime(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		isCompound := strings.HasSuffix(word, "datum") || strings.HasSuffix(word, "termin") || strings.HasSuffix(word, "date")
		return dateWords[word] || isCompound || slices.Contains([]string{"at", "on", "datetime", "timestamp", "liefertag"}, word) && word == words[len(words)-1]
	})
}

// holdsDates allows a few blanks, since a depot may have no time of arrival.
func (t *routeTable) holdsDates(c *table.Column, isDateHeader bool) bool {
	if !c.HoldsDates(t.Body[:min(len(t.Body), 3)], isDateHeader) {
		return false
	}
	filled := 0
	for cell := range c.Cells {
		if cell.IsFilled() {
			filled++
		}
	}
	return 2*filled >= len(t.Body) && c.HoldsDates(t.Body, isDateHeader)
}

// followRoutes dates a row like its route where it has no date, or was reached after midnight.
func (t *routeTable) followRoutes(days *calendar) {
	const minutesPerDay, longestPause, longestShift = 24 * 60, 4 * 60, 16 * 60
	type shift struct{ firstRow, began, latest int }
	shifts := map[crew]shift{}
	days.datedBy = make([]int, len(t.Body))
	for i, r := range t.Body {
		t.Checkpoint()
		days.datedBy[i] = i
		current, isOut := shifts[t.crewOf(r)]
		if days.column.Text(r) == "" {
			days.datedBy[i] = t.datedNeighbour(days, i, current.firstRow, isOut)
			continue
		}
		date, _ := days.column.Peek(r)
		setOut, _ := days.column.Peek(t.Body[current.firstRow])
		minute, isTimed := days.column.Minute(r)
		overnight := minute + minutesPerDay
		switch {
		case isOut && date == setOut:
			current.latest = minute
		case isOut && isTimed && date == setOut.AddDays(1) && overnight-current.latest <= longestPause && overnight-current.began <= longestShift:
			current.latest = overnight
			days.datedBy[i] = current.firstRow
		default:
			current = shift{i, minute, minute}
		}
		shifts[t.crewOf(r)] = current
	}
}

// datedNeighbour finds the row that dates one without a date. A blank after a stop ends that
// stop's route, and any other begins the next.
func (t *routeTable) datedNeighbour(days *calendar, i, setOut int, isOut bool) int {
	hasNext := i+1 < len(t.Body) && t.crewOf(t.Body[i+1]) == t.crewOf(t.Body[i])
	if !hasNext && isOut {
		return setOut
	}
	if !hasNext {
		return i
	}
	if isOut && days.column.Text(t.Body[i+1]) == "" {
		return setOut
	}
	return i + 1
}

// datesRoutes reports whether some dates are those of routes. Unless the header says so, each day's rows must stand together.
func (t *routeTable) datesRoutes(days calendar, isNamed bool) bool {
	type routeDay struct {
		crew
		date plan.Date
	}
	var blocks []routeDay
	var texts []string
	isSure := true
	for i, r := range t.Body {
		dated := t.Body[days.datedBy[i]]
		date, sure := days.column.Peek(dated)
		isSure = isSure && sure
		if day := (routeDay{t.crewOf(r), date}); len(blocks) == 0 || blocks[len(blocks)-1] != day {
			blocks = append(blocks, day)
		}
		if len(texts) < 2 && !slices.Contains(texts, days.column.Day(dated)) {
			texts = append(texts, days.column.Day(dated))
		}
	}
	// One day that can't be read keeps no routes apart, so it isn't worth a refusal.
	if !isSure && len(texts) == 1 {
		return false
	}
	distinct := map[routeDay]bool{}
	for _, day := range blocks {
		distinct[day] = true
	}
	return isNamed || len(distinct) == len(blocks) && 2*len(blocks) <= len(t.Body) || t.form == rowIsRoute
}

func (t *routeTable) datedRow(i int) table.Row {
	if t.days.datedBy != nil {
		i = t.days.datedBy[i]
	}
	return t.Body[i]
}

// dateOf dates a row of the body. It returns false after a problem.
func (t *routeTable) dateOf(i int) (plan.Date, bool) {
	if t.days.column == nil {
		return t.DefaultDate(), true
	}
	return t.days.column.Date(t.datedRow(i))
}

// peekDate is dateOf without a word about what can't be read.
func (t *routeTable) peekDate(i int) plan.Date {
	if t.days.column == nil {
		return plan.Date{}
	}
	date, _ := t.days.column.Peek(t.datedRow(i))
	return date
}

func (t *routeTable) spansWeeks() bool {
	var first plan.Date
	for i := range t.Body {
		switch date := t.peekDate(i); {
		case date == first || date.IsZero():
		case first.IsZero():
			first = date
		case date.Week() != first.Week():
			return true
		}
	}
	return false
}
