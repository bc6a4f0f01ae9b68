package table

import (
	"regexp"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

var clockTime = regexp.MustCompile(`^(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)

// Measure reads a distance in km or a duration in minutes. A bare number is in
// the given unit. It returns false for a cell that has no value, and after a problem.
func (s *Sheet) Measure(c Cell, at source.Spot, style *Notation, in value.Unit) (float64, bool) {
	if in.Measures == value.Duration && !c.Merged {
		if c.Kind == cellTime {
			c.Kind = cellNumber
			in = value.Days
		} else if strings.Contains(c.Text, ":") {
			return s.clockMinutes(at)
		}
	}
	n, ok := s.Number(c, at, style)
	if !ok {
		return 0, false
	}
	in = s.formattedUnit(c, at, in)
	if n.Label != "" {
		name := strings.ToLower(strings.TrimSuffix(n.Label, "."))
		labelled, known := value.UnitNames[name]
		if n.Label == "m" && in.Measures == value.Duration {
			labelled = value.Minutes
		}
		if !known || labelled.Measures != in.Measures {
			s.NotANumber(at)
			return 0, false
		}
		in = labelled
	}
	// Between two points on one spot of road, rounding takes a road server just below zero.
	const oneMetre = 0.001
	if n.Value < 0 && in.Measures == value.Distance && in.Convert(n.Value) > -oneMetre {
		return 0, true
	}
	if n.Value < 0 {
		s.Problem(at, "%s is negative, which no %s is; correct it, or leave the cell blank", value.Clip(c.Text), in.Measures)
		return 0, false
	}
	if in == value.Days {
		return value.WholeMilliseconds(in.Convert(n.Value)), true
	}
	return in.Convert(n.Value), true
}

// formattedUnit is the unit that a cell's number format shows, or else the given one.
func (s *Sheet) formattedUnit(c Cell, at source.Spot, otherwise value.Unit) value.Unit {
	shown, ok := c.formatUnit()
	if shown == value.Metres && otherwise.Measures == value.Duration {
		shown = value.Minutes
	}
	if ok && shown.Measures == value.Duration && otherwise.Measures == value.Distance {
		s.WarnAll(at, "the cells' format shows %s, but they are read as distances; give times with --durations", shown.Symbol)
	}
	if !ok || shown.Measures != otherwise.Measures || shown == otherwise {
		return otherwise
	}
	s.NoticeOnce(at, "the cell's format shows %s, so it is read in that unit, as are others like it", shown.Symbol)
	return shown
}

// clockMinutes reads h:mm:ss, or h:mm as a spreadsheet does unless the header says mm:ss.
func (s *Sheet) clockMinutes(at source.Spot) (float64, bool) {
	match := clockTime.FindStringSubmatch(at.Value)
	if match == nil {
		s.Problem(at, "%q is not a duration; write it as a number, or like 1:30:00", value.Clip(at.Value))
		return 0, false
	}
	var parts [3]float64
	for i, text := range match[1:] {
		parts[i], _ = strconv.ParseFloat(text, 64) // digits, or empty for 0
	}
	if match[3] == "" {
		if strings.Contains(strings.ToLower(at.Column), "m:ss") {
			parts = [3]float64{0, parts[0], parts[1]}
		} else {
			s.NoticeOnce(at, "%q was read as hours and minutes; for minutes and seconds, write it like 0:10:30", at.Value)
		}
	}
	seconds := float64(parts[0]*3600) + float64(parts[1]*60) + parts[2]
	return value.Seconds.Convert(seconds), true
}
