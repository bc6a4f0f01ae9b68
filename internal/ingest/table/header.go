package table

import (
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// Layout is the columns that a reader looks for.
type Layout struct {
	Fields []Field
	// Needs lists alternatives: a header has all the fields of at least one.
	Needs [][]Field
}

// Match is a field's column in a row that may be the header.
type Match struct {
	Index, rank int
	// rival is another column with as good a claim, or 0.
	rival int
}

// Matches finds the fields that a row names.
func (s *Sheet) Matches(r Row, l Layout) map[Field]Match {
	const mapped = -1 // outranks every synonym
	found, claimed := map[Field]Match{}, map[int]bool{}
	for _, f := range l.Fields {
		if header := s.Options.Columns[string(f)]; header != "" {
			if i := indexOfHeader(r, value.Tidy(header)); i >= 0 {
				found[f], claimed[i] = Match{Index: i, rank: mapped}, true
			}
		}
	}
	for i, c := range r.Cells {
		m, ok := MeaningOf(c.Text)
		_, isMapped := s.Options.Columns[string(m.Field)]
		// A customer's column may also be mapped to identify the location.
		if !ok || isMapped || claimed[i] && m.Field != FieldCustomer || !slices.Contains(l.Fields, m.Field) {
			continue
		}
		if best, seen := found[m.Field]; !seen || m.rank < best.rank {
			found[m.Field] = Match{Index: i, rank: m.rank}
		} else if m.rank == best.rank {
			best.rival = i
			found[m.Field] = best
		}
	}
	return found
}

func indexOfHeader(r Row, header string) int {
	if i := slices.IndexFunc(r.Cells, func(c Cell) bool { return c.Text == header }); i >= 0 {
		return i
	}
	folded := value.Fold(header)
	return slices.IndexFunc(r.Cells, func(c Cell) bool { return folded != "" && value.Fold(c.Text) == folded })
}

// FindHeader returns the index of the first row that names the most fields,
// and how many it names. That is 0 if no row has the fields that are needed.
func (s *Sheet) FindHeader(l Layout) (index, fields int) {
	for i, r := range s.Top() {
		found := s.Matches(r, l)
		lacks := func(f Field) bool { _, ok := found[f]; return !ok }
		enough := slices.ContainsFunc(l.Needs, func(all []Field) bool { return !slices.ContainsFunc(all, lacks) })
		if enough && len(found) > fields && !s.looksLikeData(i, len(found)) {
			index, fields = i, len(found)
		}
	}
	return index, fields
}

// looksLikeData recognises a row of data that happens to say "stop" or "store",
// by the numbers beside that word, or by a row as full just above it.
func (s *Sheet) looksLikeData(i, fields int) bool {
	filled := s.Rows[i].Count(Cell.IsFilled)
	return fields <= 2 && s.Rows[i].Count(Cell.IsNumber) >= fields ||
		fields == 1 && filled > 2 && i > 0 && s.Rows[i-1].Count(Cell.IsFilled) >= filled
}

// LikelyHeader is the row to quote when no header is recognised: the first that is about as full as any.
func (s *Sheet) LikelyHeader() Row {
	fullest := 0
	for _, r := range s.Top() {
		fullest = max(fullest, r.Count(Cell.IsFilled))
	}
	return s.Rows[slices.IndexFunc(s.Rows, func(r Row) bool { return 3*r.Count(Cell.IsFilled) >= 2*fullest })]
}

// CheckMappings reports the headers that --column names and a row lacks.
func (s *Sheet) CheckMappings(header Row, l Layout) bool {
	ok := true
	for _, f := range l.Fields {
		if name := s.Options.Columns[string(f)]; name != "" && indexOfHeader(header, value.Tidy(name)) < 0 {
			s.Problem(source.Spot{Row: header.Number, Value: name}, "--column %s=%s names no column; choose among %s%s",
				f, value.Clip(name), value.Quoted(header.Texts()), s.EncodingHint(header))
			ok = false
		}
	}
	return ok
}

// EncodingHint ends a message about a header that may have been read in the wrong code page.
func (s *Sheet) EncodingHint(header Row) string {
	if s.Assumed == "" || value.IsPlainASCII(strings.Join(header.Texts(), "")) {
		return ""
	}
	return "; if those are garbled, name the code page with --encoding"
}
