package ingest

import (
	"regexp"
	"strings"
	"time"

	"fairmile/internal/plan"
)

// numberFormat is what a cell's format says about the number in it.
type numberFormat struct {
	kind cellKind
	// digits is the width to which a format such as 00000 pads an id.
	digits int
}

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
	if err := b.unmarshal(part, &styles); err != nil {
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
	bare, _, _ := strings.Cut(formatLiterals.ReplaceAllString(code, ""), ";")
	hasDigits := strings.ContainsAny(bare, "#?") || strings.Contains(bare, "0") && !strings.Contains(bare, "s.0")
	switch {
	case bare != "" && len(bare) <= maxIDBytes && strings.Trim(bare, "0") == "":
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

// serialDate converts a spreadsheet's count of days. It refuses the first weeks
// of 1900, which Excel miscounts, and anything past 9999.
func serialDate(days float64, date1904 bool) (plan.Date, bool) {
	const halfSecond = 0.5 / (24 * 60 * 60) // midnight may be stored just short of itself
	if !(61 <= days && days < 2_957_000) {
		return plan.Date{}, false
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if date1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return plan.DateOf(epoch).AddDays(int(days + halfSecond)), true
}
