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

// chooseSheet reads the sheet that --sheet names, or else the visible one that suits best.
func (b *workbook) chooseSheet(rate Suitability) *Sheet {
	if b.Options.Sheet != "" && !b.Companion {
		return b.namedSheet(b.Options.Sheet)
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
		if rating := rate(ref.name, preview); rating > bestRating {
			best, bestRating = []sheetRef{ref}, rating
		} else if rating == bestRating {
			best = append(best, ref)
		}
	}
	switch {
	case len(b.sheets) == 1:
		return b.readWorksheet(b.sheets[0])
	case len(best) == 0:
		b.Problem(source.Spot{}, "no visible sheet holds anything; name a hidden one with --sheet, or export the file again")
	case len(best) > 1 && b.Companion:
		b.Problem(source.Spot{}, "the matrix could be on any of the sheets %s; name its sheet Distances or Durations, or save it alone", value.Quoted(filled))
	case len(best) > 1:
		b.Problem(source.Spot{}, "the workbook has the sheets %s; choose one with --sheet", value.Quoted(filled))
	default:
		if len(filled) > 1 {
			b.Notice(source.Spot{}, "of the sheets %s, only %q was read; --sheet chooses another", value.Quoted(filled), value.Clip(best[0].name))
		}
		return b.readWorksheet(best[0])
	}
	return nil
}

func (b *workbook) namedSheet(wanted string) *Sheet {
	var names []string
	for _, ref := range b.sheets {
		names = append(names, ref.name)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, value.Tidy(wanted)) }); i >= 0 {
		return b.readWorksheet(b.sheets[i])
	}
	if n, err := strconv.Atoi(wanted); err == nil && 1 <= n && n <= len(names) {
		return b.readWorksheet(b.sheets[n-1])
	}
	b.Problem(source.Spot{}, "there is no sheet %q; give --sheet one of %s", value.Clip(wanted), value.Quoted(names))
	return nil
}

// previewSheet reads a sheet's first rows, to judge it by. Any damage is
// reported later, if the sheet is chosen.
func (b *workbook) previewSheet(ref sheetRef) *Sheet {
	const enough = 512 << 10
	s := &Sheet{Document: b.Document, book: b}
	text, _ := b.read(ref.part, enough)
	for r := range (&sheetScanner{xmlScanner: xmlScanner{rest: text}, book: b}).rows {
		if s.Rows = append(s.Rows, r); len(s.Rows) == headerSearchRows {
			break
		}
	}
	return s
}

// readWorksheet returns nil after reporting why it can't.
func (b *workbook) readWorksheet(ref sheetRef) *Sheet {
	text, err := b.read(ref.part, source.MaxUnzipped)
	if err != nil {
		b.unreadable(err)
		return nil
	}
	s := &Sheet{Document: b.Document, book: b}
	scanner := &sheetScanner{xmlScanner: xmlScanner{rest: text}, book: b}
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
		b.Notice(source.Spot{Row: scanner.hidden[0]}, "hidden rows (%d) are read like the others; delete any that shouldn't count", len(scanner.hidden))
	}
	if !s.fillMerged(scanner.merges) {
		b.TooLarge("the sheet has more than the limit of %d cells; unmerge its cells", source.MaxCells)
		return nil
	}
	return s
}

// fillMerged copies each merged cell down the rows that it spans, as the user
// sees it. It reports whether the sheet is still within the limit on cells.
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
			if s.cells += max(missing, 1); s.cells > source.MaxCells {
				return false
			}
			r.Cells = append(r.Cells, make([]Cell, missing)...)
			r.Cells[column] = copied
		}
	}
	return true
}
