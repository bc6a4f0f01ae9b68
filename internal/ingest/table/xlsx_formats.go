package table

import (
	"regexp"
	"slices"
	"strings"

	"fairmile/internal/ingest/value"
)

// numberFormat is what a cell's format says about the number in it.
type numberFormat struct {
	kind CellKind
	// digits is the width to which a format such as 00000 pads an id.
	digits int
	// unit is 1 more than the index in formatUnits of the unit that the format shows, or percentFormat, or 0.
	unit int32
}

// percentFormat is the unit of a format that shows 0.25 as 25%.
const percentFormat = -1

func (b *workbook) loadFormats(part string) error {
	if b.parts[part] == nil {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	if err := b.decodeXML(part, &styles); err != nil {
		return err
	}
	custom := map[int]numberFormat{}
	for _, f := range styles.Custom {
		custom[f.ID] = customFormat(f.Code)
	}
	for _, style := range styles.Cells {
		f, ok := custom[style.ID]
		if !ok {
			f = builtInFormat(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return nil
}

// builtInFormat follows ECMA-376 part 1, 18.8.30. Those from 27 are East Asian.
func builtInFormat(id int) numberFormat {
	switch {
	case id == 9, id == 10:
		return numberFormat{kind: cellNumber, unit: percentFormat}
	case 18 <= id && id <= 21, id == 32, id == 33, 45 <= id && id <= 47:
		return numberFormat{kind: cellTime}
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58:
		return numberFormat{kind: cellDate}
	}
	return numberFormat{kind: cellNumber}
}

var (
	// formatLiterals matches quoted text, escapes, padding, colours and locales.
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	elapsedTime    = regexp.MustCompile(`\[(h+|m+|s+)\]`)
)

func customFormat(code string) numberFormat {
	code = strings.ToLower(code)
	withoutLiterals := formatLiterals.ReplaceAllString(code, "")
	bare, _, _ := strings.Cut(withoutLiterals, ";")
	// The 0 of "ss.0" is a fraction of a second.
	hasZero := strings.Contains(bare, "0") && !strings.Contains(bare, "s.0")
	hasDigits := strings.ContainsAny(bare, "#?") || hasZero
	unit := shownUnit(code, bare)
	switch {
	case strings.Contains(bare, "%"):
		return numberFormat{kind: cellNumber, unit: percentFormat}
	case unit > 0 && (hasDigits || bare == ""):
		return numberFormat{kind: cellNumber, unit: unit}
	case bare != "" && len(bare) <= value.MaxIDBytes && strings.Trim(bare, "0") == "":
		return numberFormat{kind: cellNumber, digits: len(bare)}
	case hasDigits:
		return numberFormat{kind: cellNumber}
	case strings.ContainsAny(bare, "dy"):
		return numberFormat{kind: cellDate}
	case strings.ContainsAny(bare, "hs") || elapsedTime.MatchString(code):
		return numberFormat{kind: cellTime}
	}
	return numberFormat{kind: cellNumber}
}

// formatUnits are the units that a number format can show.
var formatUnits = []value.Unit{value.Kilometres, value.Metres, value.Miles, value.Feet, value.Seconds, value.Minutes, value.Hours}

// shownUnit finds the unit in a format such as 0.0" km" or #,##0\ \m. bare is the format without its literal text.
func shownUnit(code, bare string) int32 {
	positive, _, _ := strings.Cut(code, ";")
	var shown strings.Builder
	for _, literal := range formatLiterals.FindAllString(positive, -1) {
		if literal[0] == '"' || literal[0] == '\\' || strings.HasPrefix(literal, "[$") {
			shown.WriteString(literal)
		}
	}
	unit := value.UnitNames[value.Fold(shown.String())]
	// A comma after the digits shows thousands: 1500 is "1.5 km".
	if strings.HasSuffix(strings.TrimSpace(bare), ",") {
		if unit != value.Kilometres {
			return 0
		}
		unit = value.Metres
	}
	return int32(slices.Index(formatUnits, unit) + 1)
}

// formatUnit is the unit that a cell's number format shows beside it.
func (c Cell) formatUnit() (value.Unit, bool) {
	if c.Kind != cellNumber || c.detail <= 0 {
		return value.Unit{}, false
	}
	return formatUnits[c.detail-1], true
}
