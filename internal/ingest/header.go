package ingest

import (
	"slices"
	"strings"
)

// layout is the columns that a reader looks for.
type layout struct {
	fields []field
	// needs lists alternatives: a header has all the fields of at least one.
	needs [][]field
}

// match is a field's column in a row that may be the header.
type match struct {
	index, rank int
	// rival is another column with as good a claim, or 0.
	rival int
}

// matches finds the fields that a row names.
func (s *sheet) matches(r row, l layout) map[field]match {
	const mapped = -1 // outranks every synonym
	found, claimed := map[field]match{}, map[int]bool{}
	for _, f := range l.fields {
		if header := s.opts.Columns[string(f)]; header != "" {
			if i := indexOfHeader(r, tidy(header)); i >= 0 {
				found[f], claimed[i] = match{index: i, rank: mapped}, true
			}
		}
	}
	for i, c := range r.cells {
		m, ok := meaningOf(c.text)
		_, isMapped := s.opts.Columns[string(m.field)]
		// A customer's column may also be mapped to identify the location.
		if !ok || isMapped || claimed[i] && m.field != fieldCustomer || !slices.Contains(l.fields, m.field) {
			continue
		}
		if best, seen := found[m.field]; !seen || m.rank < best.rank {
			found[m.field] = match{index: i, rank: m.rank}
		} else if m.rank == best.rank {
			best.rival = i
			found[m.field] = best
		}
	}
	return found
}

func indexOfHeader(r row, header string) int {
	if i := slices.IndexFunc(r.cells, func(c cell) bool { return c.text == header }); i >= 0 {
		return i
	}
	folded := fold(header)
	return slices.IndexFunc(r.cells, func(c cell) bool { return folded != "" && fold(c.text) == folded })
}

// findHeader returns the index of the first row that names the most fields,
// and how many it names. That is 0 if no row has the fields that are needed.
func (s *sheet) findHeader(l layout) (index, fields int) {
	for i, r := range s.top() {
		found := s.matches(r, l)
		lacks := func(f field) bool { _, ok := found[f]; return !ok }
		enough := slices.ContainsFunc(l.needs, func(all []field) bool { return !slices.ContainsFunc(all, lacks) })
		if enough && len(found) > fields && !s.looksLikeData(i, len(found)) {
			index, fields = i, len(found)
		}
	}
	return index, fields
}

// looksLikeData recognises a row of data that happens to say "stop" or "store",
// by the numbers beside that word, or by a row as full just above it.
func (s *sheet) looksLikeData(i, fields int) bool {
	filled := s.rows[i].count(cell.isFilled)
	return fields <= 2 && s.rows[i].count(cell.isNumber) >= fields ||
		fields == 1 && filled > 2 && i > 0 && s.rows[i-1].count(cell.isFilled) >= filled
}

// likelyHeader is the row to quote when no header is recognised: the first that is about as full as any.
func (s *sheet) likelyHeader() row {
	fullest := 0
	for _, r := range s.top() {
		fullest = max(fullest, r.count(cell.isFilled))
	}
	return s.rows[slices.IndexFunc(s.rows, func(r row) bool { return 3*r.count(cell.isFilled) >= 2*fullest })]
}

// checkMappings reports the headers that --column names and a row lacks.
func (s *sheet) checkMappings(header row, l layout) bool {
	ok := true
	for _, f := range l.fields {
		if name := s.opts.Columns[string(f)]; name != "" && indexOfHeader(header, tidy(name)) < 0 {
			s.problem(spot{row: header.number, value: name}, "--column %s=%s names no column; choose among %s%s",
				f, clip(name), quoted(header.texts()), s.encodingHint(header))
			ok = false
		}
	}
	return ok
}

func (s *sheet) encodingHint(header row) string {
	if s.assumed == "" || isPlainASCII(strings.Join(header.texts(), "")) {
		return ""
	}
	return "; if those are garbled, name the code page with --encoding"
}
