package table

import (
	"regexp"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
)

// csvScanner splits delimited text into rows. Unlike encoding/csv it takes what
// hand-edited files have (space round quotes, a quote inside a word, ="007")
// while it still refuses a quote that would swallow other cells.
type csvScanner struct {
	rest      string
	delimiter byte
	// line is the number of the line on which rest begins.
	line int
	// unclosed is the line of a quote that isn't closed properly, which ends the scan.
	unclosed int
	cells    []Cell
}

// rows yields each row that isn't blank. One that is too wide is cut off just past MaxColumns.
func (s *csvScanner) rows(yield func(Row) bool) {
	for s.rest != "" {
		number := s.line
		blank := true
		s.cells = s.cells[:0]
		for more := true; more && len(s.cells) <= source.MaxColumns; {
			var text string
			text, more = s.field()
			c := textCell(text)
			s.cells = append(s.cells, c)
			blank = blank && c.Text == ""
		}
		if s.unclosed > 0 {
			return
		}
		if !blank && !yield(Row{Number: number, Cells: slices.Clone(s.cells)}) {
			return
		}
	}
}

// field consumes a field and its terminator, and reports whether the row goes on.
func (s *csvScanner) field() (text string, more bool) {
	start := strings.TrimLeft(s.rest, " ")
	start = strings.TrimPrefix(start, "=")
	if opened, ok := strings.CutPrefix(start, `"`); ok {
		inside, after, closed := cutQuoted(opened)
		after = strings.TrimLeft(after, " ")
		if closed && s.fieldEnd(after) == 0 {
			s.line += strings.Count(inside, "\n")
			return strings.ReplaceAll(inside, `""`, `"`), s.skipTerminator(after)
		}
		if !closed || s.fieldEnd(inside) < len(inside) {
			s.unclosed = s.line
			s.rest = ""
			return "", false
		}
	}
	end := s.fieldEnd(s.rest)
	text = s.rest[:end]
	return text, s.skipTerminator(s.rest[end:])
}

func (s *csvScanner) fieldEnd(text string) int {
	for i := range len(text) {
		if text[i] == s.delimiter || text[i] == '\n' {
			return i
		}
	}
	return len(text)
}

func (s *csvScanner) skipTerminator(text string) (more bool) {
	s.rest = text
	if text == "" {
		return false
	}
	s.rest = text[1:]
	if text[0] == '\n' {
		s.line++
	}
	return text[0] != '\n'
}

// cutQuoted cuts at the first quote that isn't doubled.
func cutQuoted(text string) (inside, after string, closed bool) {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return text[:i], text[i+1:], true
			}
			i++
		}
	}
	return "", "", false
}

var declaredDelimiter = regexp.MustCompile(`^(?i)"?sep=([,;\t|])"?\n`)

// detectDelimiter chooses the delimiter that finds the most known headers in
// the first rows, then the most numbers, then splits the most rows.
func detectDelimiter(text string) byte {
	var best byte
	var bestScore []int
	for _, delimiter := range []byte(",;\t|") {
		var headers, numbers, split, seen int
		scanner := &csvScanner{rest: text, delimiter: delimiter, line: 1}
		for r := range scanner.rows {
			known := r.Count(isKnownHeader)
			if known > 1 {
				headers = max(headers, known)
			}
			numbers += r.Count(Cell.IsNumber)
			split += min(len(r.Cells)-1, 1)
			seen++
			if seen == headerSearchRows {
				break
			}
		}
		if score := []int{headers, numbers, split}; slices.Compare(score, bestScore) > 0 {
			best = delimiter
			bestScore = score
		}
	}
	return best
}

func isKnownHeader(c Cell) bool {
	_, ok := MeaningOf(c.Text)
	return ok
}

// readCSV reads a document's text as CSV. It returns nil after reporting why the text isn't a table.
func readCSV(doc *source.Document) *Sheet {
	scanner := &csvScanner{rest: doc.Text, line: 1}
	if match := declaredDelimiter.FindStringSubmatch(source.Opening(doc.Text)); match != nil {
		scanner.rest = doc.Text[len(match[0]):]
		scanner.delimiter = match[1][0]
		scanner.line = 2
	} else {
		scanner.delimiter = detectDelimiter(doc.Text)
	}
	s := &Sheet{Document: doc, Delimiter: scanner.delimiter}
	for r := range scanner.rows {
		if !s.add(r) {
			return nil
		}
	}
	if scanner.unclosed > 0 {
		doc.Problem(source.Spot{Row: scanner.unclosed},
			`a quote opens here and isn't closed where the cell ends; close it, and write a quote inside a cell as ""`)
		return nil
	}
	return s
}
