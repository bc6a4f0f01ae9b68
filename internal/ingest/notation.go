package ingest

import (
	"iter"
	"math"
	"strconv"
	"strings"
)

// notation settles whether 1,234 is about one or about a thousand, for a column
// or for all of a matrix. It looks only when it meets such a number.
type notation struct {
	// own is the cells that share this notation, and others the file's other numbers.
	own, others iter.Seq[cell]
	settled     bool
	// mark is 0 if nothing settles it.
	mark byte
}

// shownMark is the decimal mark that some cells show. It is 0 if they show none, or both.
func shownMark(cells iter.Seq[cell]) (mark byte, both bool) {
	if cells == nil {
		return 0, false
	}
	for c := range cells {
		if n, ok := parseNumeral(c.text); ok && c.kind == cellText && n.mark != 0 {
			if mark != 0 && mark != n.mark {
				return 0, true
			}
			mark = n.mark
		}
	}
	return mark, false
}

var markNames = map[byte]string{'.': "point", ',': "comma"}

// settle finds the decimal mark, on meeting the first ambiguous number.
func (s *sheet) settle(style *notation, n numeral, at spot) byte {
	option := map[string]byte{"point": '.', "comma": ','}[s.opts.Decimal]
	own, mixed := shownMark(style.own)
	switch {
	case own != 0:
		if option != 0 && option != own {
			s.notice(at, "%q was read as %s despite --decimal %s, because the numbers beside it have a decimal %s",
				at.value, n.withDecimal(own), s.opts.Decimal, markNames[own])
		}
		return own
	case option != 0:
		return option
	}
	others, othersMixed := shownMark(style.others)
	switch {
	case mixed:
	case s.delimiter == ',' && n.ambiguous == '.' && others != ',':
		return '.' // plain CSV
	case others != 0 && !othersMixed:
		s.notice(at, "%q was read as %s, because other columns have a decimal %s; --decimal says otherwise",
			at.value, n.withDecimal(others), markNames[others])
		return others
	}
	s.problem(at, "%q could be %s or %s; say which mark is the decimal one with --decimal point or --decimal comma",
		at.value, n.withDecimal(0), n.plain)
	return 0
}

// isNoValue recognises the ways of writing that there is no number.
func isNoValue(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "--", "–", "—", "n/a", "na", "n.a.", "null", "none":
		return true
	}
	return false
}

// isUsable reports a cell that holds an error or a formula in place of a value.
func (s *sheet) isUsable(c cell, at spot) bool {
	switch {
	case c.kind == cellUncomputed:
		s.problem(at, "the formula was saved without its result; open the workbook in a spreadsheet, and save it again")
	case c.isError():
		s.problem(at, "%s is a spreadsheet's error; mend the formula, or clear the cell", clip(c.text))
	default:
		return true
	}
	return false
}

// number is a cell's value, with its currency or unit.
type number struct {
	value float64
	label string
}

// number reads a cell. It returns false for one that has no value, and after a problem.
func (s *sheet) number(c cell, at spot, style *notation) (number, bool) {
	if c.text == "" || c.merged || !s.isUsable(c, at) {
		return number{}, false
	}
	n := numeral{plain: c.text}
	switch c.kind {
	case cellDate, cellTime:
		s.problem(at, "the cell holds a date or a time, and a number is needed; format it as a number, and type it again")
		return number{}, false
	case cellText:
		var ok bool
		if n, ok = parseNumeral(c.text); !ok {
			if !isNoValue(c.text) {
				s.notANumber(at)
			}
			return number{}, false
		}
	}
	if n.ambiguous != 0 {
		if !style.settled {
			style.mark, style.settled = s.settle(style, n, at), true
		}
		if style.mark == 0 {
			return number{}, false
		}
		n.plain = n.withDecimal(style.mark)
	}
	value, err := strconv.ParseFloat(n.plain, 64)
	if err != nil || math.IsNaN(value) || math.Abs(value) > maxMagnitude {
		s.problem(at, "%q is not a number between -1e12 and 1e12; correct it, or leave the cell blank", clip(c.text))
		return number{}, false
	}
	if value == 0 {
		value = 0 // not -0
	}
	return number{value, n.label}, true
}

func (s *sheet) notANumber(at spot) {
	s.problem(at, "%q is not a number; write it like 1234.5, or leave the cell blank", clip(at.value))
}
