package table

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// SheetOption says whether --sheet applies to one file, of several that are read together.
type SheetOption uint8

const (
	// SheetBinds means that the workbook must have that sheet.
	SheetBinds SheetOption = iota
	// SheetBindsAmongSeveral means the same, unless the workbook has only one.
	SheetBindsAmongSeveral
	// SheetMayBind means that the sheet is read if the workbook has it, and it suits.
	SheetMayBind
	// SheetIsTaken means that the sheet holds something else.
	SheetIsTaken
)

// chooseSheet reads the sheet that --sheet names, or else the visible one that suits best.
func (b *workbook) chooseSheet(option SheetOption, rate Suitability) *Sheet {
	if b.Options.Sheet == "" || option == SheetIsTaken {
		return b.bestSheet(rate)
	}
	ref, found := b.namedSheet()
	switch {
	case found && (option != SheetMayBind || rate(b.previewSheet(ref)) > 0):
		b.SheetFound = true
		return b.readWorksheet(ref)
	case option == SheetBindsAmongSeveral && len(b.sheets) == 1:
		b.Notice(source.Spot{}, "there is no sheet %q, so the only sheet is read", value.Clip(b.Options.Sheet))
		return b.bestSheet(rate)
	case option == SheetMayBind:
		return b.bestSheet(rate)
	}
	var names []string
	for _, ref := range b.sheets {
		names = append(names, ref.name)
	}
	b.Problem(source.Spot{}, "there is no sheet %q; give --sheet one of %s", value.Clip(b.Options.Sheet), value.Quoted(names))
	return nil
}

func (b *workbook) bestSheet(rate Suitability) *Sheet {
	if len(b.sheets) == 1 {
		return b.readWorksheet(b.sheets[0])
	}
	var best []sheetRef
	var filled []string
	bestRating := 0
	for _, ref := range b.sheets {
		if ref.hidden {
			continue
		}
		preview := b.previewSheet(ref)
		if len(preview.Rows) == 0 {
			continue
		}
		filled = append(filled, ref.name)
		if rating := rate(preview); rating > bestRating {
			best = []sheetRef{ref}
			bestRating = rating
		} else if rating == bestRating {
			best = append(best, ref)
		}
	}
	switch {
	case len(best) == 0:
		b.Problem(source.Spot{}, "no visible sheet holds anything; name a hidden one with --sheet, or export the file again")
	case len(best) > 1 && b.SheetFound:
		b.Problem(source.Spot{},
			"the matrix could be on any of the sheets %s; name its sheet Distances or Durations, or save it alone",
			value.Quoted(filled))
	case len(best) > 1:
		b.Problem(source.Spot{}, "the workbook has the sheets %s; choose one with --sheet", value.Quoted(filled))
	default:
		if len(filled) > 1 {
			b.Notice(source.Spot{},
				"of the sheets %s, only %q was read; --sheet chooses another",
				value.Quoted(filled), value.Clip(best[0].name))
		}
		return b.readWorksheet(best[0])
	}
	return nil
}

// namedSheet finds the sheet that --sheet names. A number is about the first workbook that it fits.
func (b *workbook) namedSheet() (sheetRef, bool) {
	wanted := value.Tidy(b.Options.Sheet)
	if i := slices.IndexFunc(b.sheets, func(ref sheetRef) bool { return strings.EqualFold(ref.name, wanted) }); i >= 0 {
		return b.sheets[i], true
	}
	n, err := strconv.Atoi(wanted)
	if err == nil && 1 <= n && n <= len(b.sheets) && !b.SheetFound {
		return b.sheets[n-1], true
	}
	return sheetRef{}, false
}

// previewSheet reads a sheet's first rows, to judge it by. Any damage is
// reported later, if the sheet is chosen.
func (b *workbook) previewSheet(ref sheetRef) *Sheet {
	const enough = 512 << 10
	s := &Sheet{Document: b.Document, Name: ref.name, book: b}
	text, _ := b.read(ref.part, enough)
	for r := range b.scan(text).rows {
		if !s.add(r) || len(s.Rows) == headerSearchRows {
			break
		}
	}
	return s
}

// readWorksheet reads all of a sheet. It returns nil after reporting why it can't.
func (b *workbook) readWorksheet(ref sheetRef) *Sheet {
	text, err := b.read(ref.part, source.MaxUnzipped)
	if err != nil {
		b.unreadable(err)
		return nil
	}
	s := &Sheet{Document: b.Document, Name: ref.name, book: b}
	scanner := b.scan(text)
	for r := range scanner.rows {
		if !s.add(r) {
			return nil
		}
	}
	if scanner.err != nil || !scanner.complete {
		b.unreadable(cmp.Or(scanner.err, errors.New("the sheet is cut off")))
		return nil
	}
	if len(scanner.hidden) > 0 {
		b.Notice(source.Spot{Row: scanner.hidden[0]},
			"hidden rows (%d) are read like the others; delete any that shouldn't count", len(scanner.hidden))
	}
	s.judgeZeroFormulas(scanner.zeroColumns, scanner.computedColumns)
	if !s.fillMerged(scanner.merges) {
		return nil
	}
	return s
}

// fillMerged copies each merged cell down the rows that it spans, as the user
// sees it. It reports whether the sheet is still within the limits.
func (s *Sheet) fillMerged(merges []string) bool {
	for _, merge := range merges {
		from, to, _ := strings.Cut(merge, ":")
		column, firstRow := cellAddress(from)
		_, lastRow := cellAddress(to)
		first, _ := strconv.Atoi(firstRow) // 0 is no row, so a bad range fills nothing
		last, _ := strconv.Atoi(lastRow)
		i, found := slices.BinarySearchFunc(s.Rows, first, func(r Row, n int) int { return cmp.Compare(r.Number, n) })
		if !found || column < 0 || !s.Rows[i].At(column).IsFilled() {
			continue
		}
		copied := s.Rows[i].At(column)
		copied.Merged = true
		for i++; i < len(s.Rows) && s.Rows[i].Number <= last; i++ {
			r := &s.Rows[i]
			missing := max(column+1-len(r.Cells), 0)
			s.cells += max(missing, 1)
			s.bytes += len(copied.Text)
			s.Checkpoint()
			if !s.withinLimits() {
				return false
			}
			r.Cells = append(r.Cells, make([]Cell, missing)...)
			r.Cells[column] = copied
		}
	}
	return true
}
