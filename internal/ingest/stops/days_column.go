package stops

import (
	"slices"
	"strings"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

var (
	dateWords = value.NewWordSet("date day weekday dow datum tag wochentag jour fecha dia data giorno dag dzien den " +
		"tarih дата 日期")
	weekWords = value.NewWordSet("week wk kw woche kalenderwoche semaine semana settimana tydzien vecka")
	// drivingWords and drivingStems make a date that of the drive, and those of paperwork that of something else.
	drivingWords = value.NewWordSet("scheduled schedule planned plan dispatch dispatched shipped eta visit visited " +
		"route trip run service completed pod dlv termin reparto ritdatum")
	drivingStems = value.Stems{
		"arriv", "deliver", "liefer", "zustell", "zugestellt", "tour", "fahrt",
		"livr", "entreg", "consegn", "lever", "bezorg", "dostaw", "korning",
	}
	paperworkWords = value.NewWordSet("po paid created creation booked booking updated modified exported printed " +
		"since last next first previous due expiry expires best mhd birth contract opened valid promised requested " +
		"erstellt commande pedido albaran ordine")
	paperworkStems = value.Stems{"order", "invoic", "bestel", "auftrag", "rechnung", "beleg", "factu", "faktu", "fattur", "zamowien"}
)

// dateCandidate is a column of dates under a header that we don't know.
type dateCandidate struct {
	calendar
	evidence evidence
}

// evidence is how sure it is that some dates are those of the routes. The surest is the highest.
type evidence uint8

const (
	noEvidence evidence = iota
	// daysAreClose is of dates that follow one another as working days do.
	daysAreClose
	rowsFormBlocks
	headerSaysSo
)

// findDates takes the column of dates, under a header that we know or not.
func (t *routeTable) findDates() {
	if known := t.Columns[table.FieldDate]; known != nil || t.IsMapped(table.FieldDate) {
		t.days.column = table.NewDateColumn(known)
		return
	}
	candidates := t.Unused()
	// "Time" may hold a duration, or the moment of a call.
	if c := t.Columns[table.FieldDuration]; c != nil && !c.Mapped {
		candidates = append(candidates, c)
	}
	var best dateCandidate
	for _, c := range candidates {
		if found := t.judgeDates(c); found.evidence > best.evidence {
			best = found
		}
	}
	if best.evidence == noEvidence {
		t.warnOfUnreadDays()
		return
	}
	t.days = best.calendar
	t.Columns[table.FieldDate] = best.column.Column
	at := best.column.HeaderSpot()
	if best.evidence == daysAreClose {
		t.WarnAll(at,
			"the dates under %q are taken as those of the routes; "+
				"say so with --column date=HEADER, or leave them out with --column date=",
			value.Clip(at.Column))
	} else {
		t.Notice(at, "this column is taken as the routes' dates; --column date= leaves it out")
	}
	t.warnOfUndatedStops()
}

// judgeDates weighs a column's claim to date the routes.
func (t *routeTable) judgeDates(c *table.Column) dateCandidate {
	words := value.HeaderWords(c.Header)
	if namesPaperwork(words) || !t.holdsDates(c, namesTime(words)) {
		return dateCandidate{}
	}
	days := calendar{column: table.NewDateColumn(c)}
	t.followRoutes(&days)
	isNamed := namesDriving(words)
	if cutsOnlyTrips := t.keepTripsWhole(days); cutsOnlyTrips && !isNamed {
		return dateCandidate{}
	}
	return dateCandidate{days, t.evidenceOf(days, isNamed)}
}

func namesPaperwork(words []string) bool {
	return paperworkWords.HasAny(words) || paperworkStems.BeginAny(words)
}

func namesDriving(words []string) bool {
	return drivingWords.HasAny(words) || drivingStems.BeginAny(words) || (len(words) == 1 && dateWords[words[0]])
}

// warnOfUnreadDays warns of a column that speaks of days or weeks and divides a route, but holds no dates that we can read.
func (t *routeTable) warnOfUnreadDays() {
	var routes [][]table.Row
	for _, c := range t.Unused() {
		words := value.HeaderWords(c.Header)
		namesDays := dateWords.HasAny(words) || weekWords.HasAny(words)
		if namesPaperwork(words) || (!namesDays && !namesDriving(words)) {
			continue
		}
		if namesTime(words) {
			c.CheckComputed()
		}
		if routes == nil {
			routes = t.likelyRoutes()
		}
		isDivided := func(rows []table.Row) bool {
			return varies(c, rows) && formsBlocks(c, rows) && !t.isOneTrip(rows, c)
		}
		holdsDays := namesDays || value.NamesADay(c.Text(t.Body[0]))
		if holdsDays && slices.ContainsFunc(routes, isDivided) {
			t.WarnAll(c.HeaderSpot(), "the column %q is left out, though it seems to tell days or weeks apart; "+
				"add a date column, written like 2026-12-14", value.Clip(c.Header))
			return
		}
	}
}

// namesTime reports whether a header makes a date of a number such as 46370, as "Scheduled At" does and "Delivery" doesn't.
func namesTime(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		isCompound := strings.HasSuffix(word, "datum") || strings.HasSuffix(word, "termin") || strings.HasSuffix(word, "date")
		isEnding := word == words[len(words)-1] && slices.Contains([]string{"at", "on", "datetime", "timestamp", "liefertag"}, word)
		return dateWords[word] || isCompound || isEnding
	})
}

// holdsDates reports whether a column holds dates. It allows some blanks, since a depot may have no time of arrival.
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

// evidenceOf judges some dates by their header, or else by how they lie in the table.
func (t *routeTable) evidenceOf(days calendar, isNamed bool) evidence {
	type routeDay struct {
		crew
		date model.Date
	}
	var blocks []routeDay
	texts := map[string]bool{}
	dates := map[model.Date]bool{}
	isSure := true
	for i, r := range t.Body {
		t.Checkpoint()
		dated := t.Body[days.datedBy[i]]
		date, sure := days.column.Peek(dated)
		isSure = isSure && sure
		texts[days.column.Day(dated)] = true
		dates[date] = true
		day := routeDay{t.crewOf(r), date}
		if len(blocks) == 0 || blocks[len(blocks)-1] != day {
			blocks = append(blocks, day)
		}
	}
	distinct := map[routeDay]bool{}
	for _, day := range blocks {
		distinct[day] = true
	}
	switch {
	case !isSure && len(texts) == 1:
		return noEvidence // one day that can't be read keeps no routes apart, so it isn't worth a refusal
	case isNamed:
		return headerSaysSo
	case len(distinct) == len(blocks) && 2*len(blocks) <= len(t.Body), t.form == rowIsRoute:
		return rowsFormBlocks
	case isSure && 2*len(dates) <= len(t.Body) && areClose(dates):
		return daysAreClose
	}
	return noEvidence
}

// areClose reports whether every day but the last has another within the week after it.
func areClose(dates map[model.Date]bool) bool {
	withoutNext := 0
	for date := range dates {
		hasDayAfter := func(days int) bool { return dates[date.AddDays(days)] }
		if !slices.ContainsFunc([]int{1, 2, 3, 4, 5, 6, 7}, hasDayAfter) {
			withoutNext++
		}
	}
	return withoutNext == 1
}
