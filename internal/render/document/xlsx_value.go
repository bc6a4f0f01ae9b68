package document

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	dateFormat = "d mmm yyyy"
	// textFormat keeps =1+1 a name even when someone edits the cell.
	textFormat = "@"
	// longestText is the most that Excel shows in a cell of that format.
	longestText = 255
)

// cellValue is the value in the type that makes excelize store it as what it is.
func (v Value) cellValue() any {
	switch {
	case v.IsBlank():
		return nil
	case !v.date.IsZero():
		return v.date.Time()
	case v.percent:
		return v.number.Decimal.Shift(-2).InexactFloat64()
	case v.isNumber():
		return v.Float()
	}
	const mostRunes = excelize.TotalCellChars / 2 // Excel counts some characters as two
	runes := []rune(v.text)
	return string(runes[:min(len(runes), mostRunes)])
}

// numberFormat makes a spreadsheet print the value as String does.
func (v Value) numberFormat() string {
	switch {
	case !v.date.IsZero():
		return dateFormat
	case len(v.text) > longestText:
		return "General"
	case !v.isNumber():
		return textFormat
	}
	format := "#,##0"
	if v.places > 0 {
		format += "." + strings.Repeat("0", int(v.places))
	}
	if v.prefix != "" {
		format = `"` + v.prefix + `"` + format
	}
	if v.percent {
		format += "%"
	}
	if v.signed {
		return fmt.Sprintf("+%s;-%[1]s;%[1]s", format)
	}
	return format
}
