package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// sheetScanner reads the rows of a worksheet.
type sheetScanner struct {
	xmlScanner
	book  *workbook
	cells []Cell
	// hidden lists the rows that hold something but are hidden or filtered out.
	hidden []int
	// merges lists ranges such as A2:A5.
	merges []string
	// zeroColumns have a formula whose saved result is 0, and computedColumns one with another result.
	zeroColumns, computedColumns map[int]bool
	// complete is whether the rows' closing tag was reached.
	complete bool
	err      error
}

func (b *workbook) scan(text string) *sheetScanner {
	return &sheetScanner{
		xmlScanner:      xmlScanner{reading: b.Reading, rest: text},
		book:            b,
		zeroColumns:     map[int]bool{},
		computedColumns: map[int]bool{},
	}
}

// rows yields each row that isn't blank.
func (x *sheetScanner) rows(yield func(Row) bool) {
	number := 0
	for x.err == nil && x.next() {
		switch {
		case x.name == "sheetData" && x.closes:
			x.complete = true
		case x.name == "mergeCell" && len(x.merges) < source.MaxRows:
			for name, raw := range x.attrs {
				if name == "ref" {
					x.merges = append(x.merges, raw)
				}
			}
		case x.name == "row" && x.opens:
			var hidden bool
			number, hidden = x.rowAttributes(number)
			x.readCells(number)
			if len(x.cells) == 0 {
				continue
			}
			if hidden {
				x.hidden = append(x.hidden, number)
			}
			if !yield(Row{number, slices.Clone(x.cells)}) {
				return
			}
		}
	}
}

func (x *sheetScanner) rowAttributes(previous int) (number int, hidden bool) {
	number = previous + 1
	for name, raw := range x.attrs {
		switch name {
		case "r":
			if n, err := strconv.ParseInt(raw, 10, 32); err == nil && int(n) > previous {
				number = int(n)
			} else {
				x.err = fmt.Errorf("the row after row %d is numbered %q", previous, value.Clip(raw))
			}
		case "hidden":
			hidden = raw == "1" || raw == "true"
		}
	}
	return number, hidden
}

// readCells leaves a row's cells, up to the last that is filled, in x.cells.
func (x *sheetScanner) readCells(number int) {
	x.cells = x.cells[:0]
	column := -1
	for x.err == nil && x.within("row") {
		if x.name != "c" || !x.opens {
			continue
		}
		var kind, style string
		column++
		for name, raw := range x.attrs {
			switch name {
			case "r":
				column, _ = cellAddress(raw)
			case "t":
				kind = raw
			case "s":
				style = raw
			}
		}
		if column < len(x.cells) || column >= source.MaxColumns {
			x.err = fmt.Errorf("the cells of row %d are out of order", number)
			return
		}
		if c := x.readCell(column, kind, style); c.IsFilled() {
			blanks := column - len(x.cells)
			x.cells = append(x.cells, make([]Cell, blanks)...)
			x.cells = append(x.cells, c)
		}
	}
}

func (x *sheetScanner) readCell(column int, kind, style string) Cell {
	var raw, formula string
	var hasValue bool
	for x.within("c") {
		switch {
		case !x.opens:
		case x.name == "v":
			raw = x.text()
			hasValue = true
		case x.name == "is":
			raw = richText(&x.xmlScanner, "is")
			hasValue = true
		case x.name == "f":
			formula = "=" + x.text()
		}
	}
	switch {
	case formula != "" && raw == "" && (kind != "str" || !hasValue):
		return Cell{Text: formula, Kind: cellUncomputed}
	case raw == "":
		return Cell{}
	case formula != "" && raw == "0" && kind != "s" && kind != "b":
		x.zeroColumns[column] = true
		return Cell{Text: raw, Kind: cellDoubtedZero}
	case formula != "":
		x.computedColumns[column] = true
	}
	switch kind {
	case "", "n":
		return x.book.numberCell(strings.TrimSpace(raw), style)
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(raw))
		if err != nil || i < 0 || i >= len(x.book.shared) {
			x.err = errors.New("a cell refers to text that it lacks")
			return Cell{}
		}
		return Cell{Text: x.book.shared[i]}
	case "b":
		return Cell{Text: strings.ToUpper(strconv.FormatBool(raw == "1"))}
	case "str":
		return textCell(unescapeControls(raw))
	}
	return textCell(raw)
}

func (b *workbook) numberCell(raw, style string) Cell {
	format := numberFormat{kind: cellNumber}
	if style != "" {
		if i, err := strconv.Atoi(style); err == nil && 0 <= i && i < len(b.formats) {
			format = b.formats[i]
		}
	}
	if format.kind == cellDate {
		days, err := strconv.ParseFloat(raw, 64)
		date, ok := value.SerialDate(days, b.date1904)
		if err == nil && ok {
			return Cell{Text: date.String(), Kind: cellDate, detail: minuteOf(days)}
		}
		format.kind = cellNumber
	}
	return Cell{Text: padded(raw, format.digits), Kind: format.kind, detail: format.unit}
}

// padded adds the zeros that a format shows before a whole number, which may be stored as 7, 7.0 or 7E0.
func padded(number string, digits int) string {
	if digits <= 1 {
		return number
	}
	whole := Cell{Text: number, Kind: cellNumber}.Label()
	if len(whole) >= digits || !value.AllDigits(whole) {
		return number
	}
	return strings.Repeat("0", digits-len(whole)) + whole
}

// minuteOf is the minute of the day in a spreadsheet's count of days.
func minuteOf(days float64) int32 {
	const perDay = 24 * 60
	seconds := int64(math.Round(days * perDay * 60))
	return int32(seconds / 60 % perDay)
}

// richText joins the runs of text in an element, without their phonetic guides.
func richText(x *xmlScanner, element string) string {
	runs := make([]string, 0, 1)
	phonetic := false
	for x.within(element) {
		if x.name == "rPh" {
			phonetic = !x.closes
		} else if x.name == "t" && x.opens && !phonetic {
			runs = append(runs, x.text())
		}
	}
	return unescapeControls(strings.Join(runs, ""))
}

var escapedControl = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescapeControls decodes _x000D_, which is how a workbook holds what XML can't.
func unescapeControls(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedControl.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern admits only hex digits
		return string(rune(code))
	})
}

// cellAddress splits "C7" into column 2 and the row "7". The column is -1 if there is none.
func cellAddress(address string) (column int, rowNumber string) {
	i := 0
	for ; i < min(len(address), 4) && 'A' <= address[i] && address[i] <= 'Z'; i++ {
		column = 26*column + int(address[i]-'A') + 1
	}
	return column - 1, address[i:]
}
