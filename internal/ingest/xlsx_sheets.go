package ingest

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// chooseSheet reads the sheet that --sheet names, or else the visible one that suits best.
func (d *document) chooseSheet(rate suitability) *sheet {
	if d.opts.Sheet != "" && !d.companion {
		return d.namedSheet(d.opts.Sheet)
	}
	var best []sheetRef
	var filled []string
	bestRating := 0
	for _, ref := range d.book.sheets {
		if ref.hidden {
			continue
		}
		preview := d.previewSheet(ref)
		if len(preview.rows) == 0 {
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
	case len(d.book.sheets) == 1:
		return d.readSheet(d.book.sheets[0])
	case len(best) == 0:
		d.problem(spot{}, "no visible sheet holds anything; name a hidden one with --sheet, or export the file again")
	case len(best) > 1 && d.companion:
		d.problem(spot{}, "the matrix could be on any of the sheets %s; name its sheet Distances or Durations, or save it alone", quoted(filled))
	case len(best) > 1:
		d.problem(spot{}, "the workbook has the sheets %s; choose one with --sheet", quoted(filled))
	default:
		if len(filled) > 1 {
			d.notice(spot{}, "of the sheets %s, only %q was read; --sheet chooses another", quoted(filled), clip(best[0].name))
		}
		return d.readSheet(best[0])
	}
	return nil
}

func (d *document) namedSheet(wanted string) *sheet {
	var names []string
	for _, ref := range d.book.sheets {
		names = append(names, ref.name)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, tidy(wanted)) }); i >= 0 {
		return d.readSheet(d.book.sheets[i])
	}
	if n, err := strconv.Atoi(wanted); err == nil && 1 <= n && n <= len(names) {
		return d.readSheet(d.book.sheets[n-1])
	}
	d.problem(spot{}, "there is no sheet %q; give --sheet one of %s", clip(wanted), quoted(names))
	return nil
}

// previewSheet reads a sheet's first rows, to judge it by. Any damage is
// reported later, if the sheet is chosen.
func (d *document) previewSheet(ref sheetRef) *sheet {
	const enough = 512 << 10
	s := &sheet{document: d}
	text, _ := d.book.read(ref.part, enough)
	for r := range (&sheetScanner{xmlScanner: xmlScanner{rest: text}, book: d.book}).rows {
		if s.rows = append(s.rows, r); len(s.rows) == headerSearchRows {
			break
		}
	}
	return s
}

// readSheet returns nil after reporting why it can't.
func (d *document) readSheet(ref sheetRef) *sheet {
	text, err := d.book.read(ref.part, maxUnzipped)
	if err != nil {
		d.unreadableWorkbook(err)
		return nil
	}
	s := &sheet{document: d}
	scanner := &sheetScanner{xmlScanner: xmlScanner{rest: text}, book: d.book}
	for r := range scanner.rows {
		if !s.add(r) {
			return nil
		}
	}
	if scanner.err != nil || !scanner.complete {
		d.unreadableWorkbook(cmp.Or(scanner.err, errors.New("the sheet is cut off")))
		return nil
	}
	if len(scanner.hidden) > 0 {
		d.notice(spot{row: scanner.hidden[0]}, "hidden rows (%d) are read like the others; delete any that shouldn't count", len(scanner.hidden))
	}
	if !s.fillMerged(scanner.merges) {
		d.tooLarge("the sheet has more than the limit of %d cells; unmerge its cells", maxCells)
		return nil
	}
	return s
}

// fillMerged copies each merged cell down the rows that it spans, as the user
// sees it. It reports whether the sheet is still within the limit on cells.
func (s *sheet) fillMerged(merges []string) bool {
	for _, merge := range merges {
		from, to, _ := strings.Cut(merge, ":")
		column, firstRow := cellAddress(from)
		_, lastRow := cellAddress(to)
		first, _ := strconv.Atoi(firstRow) // 0 is no row, so a bad range fills nothing
		last, _ := strconv.Atoi(lastRow)
		i, found := slices.BinarySearchFunc(s.rows, first, func(r row, n int) int { return cmp.Compare(r.number, n) })
		if !found || column < 0 || !s.rows[i].at(column).isFilled() {
			continue
		}
		copied := s.rows[i].at(column)
		copied.merged = true
		for i++; i < len(s.rows) && s.rows[i].number <= last; i++ {
			r := &s.rows[i]
			missing := max(column+1-len(r.cells), 0)
			if s.cells += max(missing, 1); s.cells > maxCells {
				return false
			}
			r.cells = append(r.cells, make([]cell, missing)...)
			r.cells[column] = copied
		}
	}
	return true
}
