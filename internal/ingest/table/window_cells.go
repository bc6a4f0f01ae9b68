package table

import (
	"math"
	"strconv"
	"strings"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Periods reads a cell of a column of windows, of which the field says which end a time alone is.
// It returns none for a cell that sets no window, and false for one that can't be read.
func (c *Column) Periods(found Cell, f Field) ([]value.Period, bool) {
	if found.Kind == CellText && value.IsAnyTime(found.Text) {
		return nil, true
	}
	t, isTime := c.timeOf(found)
	switch {
	case isTime && f == FieldOpens:
		return []value.Period{{From: t}}, true
	case isTime && f == FieldCloses:
		return []value.Period{{To: t}}, true
	case found.Kind != CellText:
		return nil, false
	}
	periods := value.ParsePeriods(found.Text)
	return periods, periods != nil
}

// timeOf reads a cell that holds one time.
func (c *Column) timeOf(found Cell) (value.Time, bool) {
	switch found.Kind {
	case cellDate:
		return value.Time{Clock: model.Clock(found.detail), Known: true, Date: value.ParseDate(found.Text)}, true
	case cellTime:
		if t, ok := c.momentOf(found.Text); ok {
			return t, true
		}
		days, err := strconv.ParseFloat(found.Text, 64)
		return value.ClockTime(value.ClockOfDays(days)), err == nil && 0 <= days && days <= value.MaxMagnitude
	case CellText, cellNumber:
		t, ok := value.ParseTime(found.Label())
		if moment, isMoment := c.momentOf(t.Number); isMoment {
			return moment, true
		}
		return t, ok && !found.hasPercentFormat()
	}
	return value.Time{}, false
}

// momentOf reads a Unix time, and a spreadsheet's number for a date with its time.
func (c *Column) momentOf(number string) (value.Time, bool) {
	if moment, ok := c.unixTime(number); ok {
		at := model.Clock(60*moment.Hour()+moment.Minute()) + model.Clock(moment.Second())/60
		return value.Time{Clock: at, Known: true, Date: value.Always(model.DateOf(moment))}, true
	}
	// A whole number may as well count seconds.
	_, isDate := c.serialDate(number)
	days, _ := strconv.ParseFloat(number, 64)
	if !isDate || days == math.Floor(days) || c.StatedScale() != "" {
		return value.Time{}, false
	}
	// Half a minute makes up for the decimals that a CSV file drops.
	const halfAMinute = 0.5 / float64(model.Day)
	date, _ := c.serialDate(value.FormatNumber(days + halfAMinute))
	return value.Time{Clock: model.Clock(minuteOf(days + halfAMinute)), Known: true, Date: value.Always(date)}, true
}

// StatedScale is what the header says that bare numbers count. It is empty if it doesn't say.
func (c *Column) StatedScale() value.Scale {
	unit, _ := value.StatedUnit(c.UnitText, value.Duration)
	switch {
	case strings.Contains(strings.ToLower(c.UnitText), "hhmm"):
		return value.CompactClock
	case unit == value.Minutes:
		return value.MinutesOfDay
	case unit == value.Seconds:
		return value.SecondsOfDay
	}
	return ""
}

// MayBeDateAlone recognises a cell that may hold a date with no time: one at
// midnight, or a spreadsheet's number for a day, unless that is a whole minute in seconds.
func (c *Column) MayBeDateAlone(found Cell) bool {
	if t, ok := c.timeOf(found); ok && t.Date != (value.Readings{}) {
		return t.Clock == 0
	}
	number, err := strconv.Atoi(found.Label())
	_, isSerial := c.serialDate(found.Label())
	isCompact := len(found.Label()) == len("20261214")
	return err == nil && c.StatedScale() == "" && (isCompact || (isSerial && number%60 != 0))
}
