package table

import (
	"slices"
	"strings"
	"unicode"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// Layout is the columns that a reader looks for.
type Layout struct {
	Fields []Field
	// Needs lists alternatives: a header has all the fields of at least one.
	Needs [][]Field
	// Doubtful lists the fields that the reader judges by their values, so two columns may claim one.
	Doubtful []Field
	// Known has the columns that the reader has found by their values, whatever their headers say.
	Known map[Field]int
}

// Match is a field's column in a row that may be the header.
type Match struct {
	Index, rank int
	// rival is another column with as good a claim, or 0.
	rival int
}

// These are the ranks of columns that weren't found by a synonym. A lower rank is surer.
const (
	rankMapped  = -2
	rankKnown   = -1
	rankGuessed = 1000
)

// Matches finds the fields that a row names.
func (s *Sheet) Matches(r Row, l Layout) map[Field]Match {
	found := map[Field]Match{}
	claimed := map[int]bool{}
	for _, f := range l.Fields {
		if header := s.Options.Columns[string(f)]; header != "" {
			if i := indexOfHeader(r, value.Tidy(header)); i >= 0 {
				found[f] = Match{Index: i, rank: rankMapped}
				claimed[i] = true
			}
		}
	}
	for f, i := range l.Known {
		found[f] = Match{Index: i, rank: rankKnown}
		claimed[i] = true
	}
	for i, c := range r.Cells {
		s.Checkpoint()
		m, ok := MeaningOf(c.Text)
		if m.Field == FieldDistance && slices.Contains(l.Fields, FieldOdometer) && LegField(c.Text) != FieldDistance {
			continue // "Distance (to next)" says more than its synonym does
		}
		// A customer's column may also be mapped to identify the location.
		isTaken := claimed[i] && m.Field != FieldCustomer
		if !ok || s.IsMapped(m.Field) || isTaken || !slices.Contains(l.Fields, m.Field) {
			continue
		}
		if best, seen := found[m.Field]; !seen || m.rank < best.rank {
			found[m.Field] = Match{Index: i, rank: m.rank}
		} else if m.rank == best.rank {
			best.rival = i
			found[m.Field] = best
		}
	}
	s.addGuesses(found, r, l)
	return found
}

// addGuesses gives each column that is still free to the first missing field that its header's words suggest.
func (s *Sheet) addGuesses(found map[Field]Match, r Row, l Layout) {
	taken := map[int]bool{}
	for _, m := range found {
		taken[m.Index] = true
	}
	var free []int
	for i, c := range r.Cells {
		// Any of a grid's first rows may be its header, and taking all their numbers apart would be slow.
		if !taken[i] && (c.Text == "#" || strings.ContainsFunc(c.Text, unicode.IsLetter)) {
			free = append(free, i)
		}
	}
	ranks := make([]int, len(r.Cells))
	for _, i := range free {
		s.Checkpoint()
		ranks[i] = actualFirst(r.Cells[i].Text)
	}
	slices.SortStableFunc(free, func(a, b int) int { return ranks[a] - ranks[b] })

	for _, i := range free {
		s.Checkpoint()
		for _, f := range guessesOf(r.Cells[i].Text) {
			_, isFound := found[f]
			if !isFound && !s.IsMapped(f) && slices.Contains(l.Fields, f) {
				found[f] = Match{Index: i, rank: rankGuessed}
				break
			}
		}
	}
}

func indexOfHeader(r Row, header string) int {
	if i := slices.IndexFunc(r.Cells, func(c Cell) bool { return c.Text == header }); i >= 0 {
		return i
	}
	folded := value.Fold(header)
	isAlike := func(c Cell) bool { return folded != "" && value.Fold(c.Text) == folded }
	// "GP" and "GP %" fold alike.
	isSameKind := func(c Cell) bool { return isAlike(c) && saysPercent(c.Text) == saysPercent(header) }
	if i := slices.IndexFunc(r.Cells, isSameKind); i >= 0 {
		return i
	}
	return slices.IndexFunc(r.Cells, isAlike)
}

// FindHeader returns the index of the first row that names the most fields,
// and how many it names. That is 0 if no row has the fields that are needed.
func (s *Sheet) FindHeader(l Layout) (index, fields int) {
	for i, r := range s.Top() {
		found := s.Matches(r, l)
		if !l.isMetBy(found) {
			continue
		}
		if sure := countSure(found); sure > fields && !s.looksLikeData(i, sure) {
			index = i
			fields = sure
		}
	}
	return index, fields
}

// isMetBy reports whether some matches have all the fields of one of the layout's alternatives.
func (l Layout) isMetBy(found map[Field]Match) bool {
	isMissing := func(f Field) bool {
		_, ok := found[f]
		return !ok
	}
	return slices.ContainsFunc(l.Needs, func(all []Field) bool { return !slices.ContainsFunc(all, isMissing) })
}

// countSure counts the matches that aren't guesses, since data is full of words such as "van" and "drop".
// Guesses alone count as one.
func countSure(found map[Field]Match) int {
	n := 0
	for _, m := range found {
		if m.rank != rankGuessed {
			n++
		}
	}
	return max(n, 1)
}

// looksLikeData recognises a row of data that happens to say "stop" or "store",
// by the numbers beside that word, or by a row as full just above it.
func (s *Sheet) looksLikeData(i, fields int) bool {
	if fields <= 2 && s.Rows[i].Count(Cell.IsNumber) >= fields {
		return true
	}
	filled := s.Rows[i].Count(Cell.IsFilled)
	return fields == 1 && filled > 2 && i > 0 && s.Rows[i-1].Count(Cell.IsFilled) >= filled
}

// LikelyHeader is the row to quote when no header is recognised: the first that is about as full as any.
func (s *Sheet) LikelyHeader() Row { return s.Rows[s.LikelyHeaderIndex()] }

// LikelyHeaderIndex is where LikelyHeader is among the rows.
func (s *Sheet) LikelyHeaderIndex() int {
	fullest := 0
	for _, r := range s.Top() {
		fullest = max(fullest, r.Count(Cell.IsFilled))
	}
	return slices.IndexFunc(s.Rows, func(r Row) bool { return 3*r.Count(Cell.IsFilled) >= 2*fullest })
}

// CheckMappings reports the headers that --column names and a row lacks.
func (s *Sheet) CheckMappings(header Row, l Layout) bool {
	ok := true
	for _, f := range l.Fields {
		name := s.Options.Columns[string(f)]
		if name != "" && indexOfHeader(header, value.Tidy(name)) < 0 {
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

// IsMapped reports whether the user has said which column holds a field, or that none does.
func (s *Sheet) IsMapped(f Field) bool {
	_, ok := s.Options.Columns[string(f)]
	return ok
}
