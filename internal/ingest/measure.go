package ingest

import (
	"regexp"
	"strconv"
	"strings"
)

var clockTime = regexp.MustCompile(`^(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)

// measure reads a distance in km or a duration in minutes. A bare number is in
// the given unit. It returns false for a cell that has no value, and after a problem.
func (s *sheet) measure(c cell, at spot, style *notation, in unit) (float64, bool) {
	if in.measures == fieldDuration && !c.merged {
		if c.kind == cellTime {
			c.kind, in = cellNumber, days
		} else if strings.Contains(c.text, ":") {
			return s.clockMinutes(at)
		}
	}
	n, ok := s.number(c, at, style)
	if !ok {
		return 0, false
	}
	if n.label != "" {
		labelled, known := unitNames[strings.ToLower(strings.TrimSuffix(n.label, "."))]
		if n.label == "m" && in.measures == fieldDuration {
			labelled = minutes
		}
		if !known || labelled.measures != in.measures {
			s.notANumber(at)
			return 0, false
		}
		in = labelled
	}
	if n.value < 0 {
		s.problem(at, "%s is negative, which no %s is; correct it, or leave the cell blank", clip(c.text), in.measures)
		return 0, false
	}
	if in == days {
		return wholeMilliseconds(in.convert(n.value)), true
	}
	return in.convert(n.value), true
}

// clockMinutes reads h:mm:ss, or h:mm as a spreadsheet does unless the header says mm:ss.
func (s *sheet) clockMinutes(at spot) (float64, bool) {
	match := clockTime.FindStringSubmatch(at.value)
	if match == nil {
		s.problem(at, "%q is not a duration; write it as a number, or like 1:30:00", clip(at.value))
		return 0, false
	}
	var parts [3]float64
	for i, text := range match[1:] {
		parts[i], _ = strconv.ParseFloat(text, 64) // digits, or empty for 0
	}
	if match[3] == "" {
		if strings.Contains(strings.ToLower(at.column), "m:ss") {
			parts = [3]float64{0, parts[0], parts[1]}
		} else {
			s.noticeOnce(at, "%q was read as hours and minutes; for minutes and seconds, write it like 0:10:30", at.value)
		}
	}
	return seconds.convert(float64(parts[0]*3600) + float64(parts[1]*60) + parts[2]), true
}
