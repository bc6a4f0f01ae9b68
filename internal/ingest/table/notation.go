package table

import (
	"iter"
	"math"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// Notation settles whether 1,234 is about one or about a thousand, for a column
// or for all of a matrix. It looks only when it meets such a number.
type Notation struct {
	// Own is the cells that share this notation, and others the file's other numbers.
	Own, others iter.Seq[Cell]
	Settled     bool
	// Mark is 0 if nothing settles it.
	Mark byte
	// isLarge is set for numbers that run into thousands and never have three decimals.
	isLarge bool
}

// ExpectThousands is for an odometer's column. Unless its other numbers say otherwise, 48,210 is then a whole number.
func (c *Column) ExpectThousands() {
	if c != nil {
		c.Style.isLarge = true
	}
}

// shownMark is the decimal mark that some cells show. It is 0 if they show none, or both.
func (s *Sheet) shownMark(cells iter.Seq[Cell]) (mark byte, both bool) {
	if cells == nil {
		return 0, false
	}
	for c := range cells {
		s.Checkpoint()
		n, ok := value.ParseNumeral(c.Text)
		if !ok || c.Kind != CellText || n.Mark == 0 {
			continue
		}
		if mark != 0 && mark != n.Mark {
			return 0, true
		}
		mark = n.Mark
	}
	return mark, false
}

var (
	markNames   = map[byte]string{'.': "point", ',': "comma"}
	marksByName = map[string]byte{"point": '.', "comma": ','}
)

// settle finds the decimal mark, on meeting the first ambiguous number.
func (s *Sheet) settle(style *Notation, n value.Numeral, at source.Spot) byte {
	option := marksByName[s.Options.Decimal]
	own, mixed := s.shownMark(style.Own)
	switch {
	case own != 0:
		if option != 0 && option != own {
			s.Notice(at, "%q was read as %s despite --decimal %s, because the numbers beside it have a decimal %s",
				at.Value, n.WithDecimal(own), s.Options.Decimal, markNames[own])
		}
		return own
	case option != 0:
		return option
	case style.isLarge && !mixed:
		mark := value.OtherMark(n.Ambiguous)
		s.Notice(at,
			"%q was read as %s, since it is an odometer's reading; --decimal changes that", at.Value, n.WithDecimal(mark))
		return mark
	}
	others, othersMixed := s.shownMark(style.others)
	switch {
	case mixed:
	case s.Delimiter == ',' && n.Ambiguous == '.' && others != ',':
		return '.' // plain CSV
	case others != 0 && !othersMixed:
		s.Notice(at, "%q was read as %s, because other columns have a decimal %s; --decimal changes that",
			at.Value, n.WithDecimal(others), markNames[others])
		return others
	}
	s.Problem(at, "%q could be %s or %s; say which mark is the decimal one with --decimal point or --decimal comma",
		at.Value, n.WithDecimal(0), n.Plain)
	return 0
}

// isUsable reports whether a cell holds a value. It records a problem for an error, a bare formula or too long a text.
func (s *Sheet) isUsable(c Cell, at source.Spot) bool {
	s.Checkpoint()
	switch {
	case c.Kind == cellUncomputed:
		s.Problem(at,
			"the formula was saved without its result; "+
				"open the workbook in a spreadsheet, let it calculate, and save it again")
	case c.Kind == cellLong:
		s.Problem(at,
			"%q is %d bytes long, and the limit is %d; shorten it", value.Clip(c.Text), len(s.Whole(c)), value.MaxNameBytes)
	case c.Kind == cellDoubtedZero:
		s.WarnAll(at, "every formula of the column %q has 0 as its saved result, so they may never have been computed; "+
			"open the workbook in a spreadsheet, recalculate it, and save it again", value.Clip(at.Column))
		return true
	case c.IsError():
		s.Problem(at, "%s is a spreadsheet's error; mend the formula, or clear the cell", value.Clip(c.Text))
	default:
		return true
	}
	return false
}

// Number is a cell's value, with its currency or unit.
type Number struct {
	Value float64
	Label string
}

// Number reads a cell. It returns false for one that has no value, and after a problem.
func (s *Sheet) Number(c Cell, at source.Spot, style *Notation) (Number, bool) {
	if c.Text == "" || c.Merged || !s.isUsable(c, at) {
		return Number{}, false
	}
	n := value.Numeral{Plain: c.Text}
	switch c.Kind {
	case cellDate, cellTime:
		s.Problem(at, "the cell holds a date or a time, and a number is needed; format it as a number, and type it again")
		return Number{}, false
	case CellText:
		var ok bool
		n, ok = value.ParseNumeral(c.Text)
		if !ok {
			if !value.IsNoValue(c.Text) {
				s.NotANumber(at)
			}
			return Number{}, false
		}
	}
	if n.Ambiguous != 0 {
		if !style.Settled {
			style.Mark = s.settle(style, n, at)
			style.Settled = true
		}
		if style.Mark == 0 {
			return Number{}, false
		}
		n.Plain = n.WithDecimal(style.Mark)
	}
	parsed, err := strconv.ParseFloat(n.Plain, 64)
	if err != nil || math.IsNaN(parsed) || math.Abs(parsed) > value.MaxMagnitude {
		s.Problem(at, "%q is not a number between -1e12 and 1e12; correct it, or leave the cell blank", value.Clip(c.Text))
		return Number{}, false
	}
	if parsed == 0 {
		parsed = 0 // not -0
	}
	return Number{parsed, n.Label}, true
}

// NotANumber reports a cell that should hold a number.
func (s *Sheet) NotANumber(at source.Spot) {
	s.Problem(at, "%q is not a number; write it like 1234.5, or leave the cell blank", value.Clip(at.Value))
}
