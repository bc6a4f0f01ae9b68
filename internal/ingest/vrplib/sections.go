package vrplib

import (
	"maps"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// token is a piece of text with its line number.
type token struct {
	text string
	line int
}

// section is the data under a keyword such as NODE_COORD_SECTION, which is on the given line.
type section struct {
	name, text string
	line       int
}

// splitInstance cuts a file into its "KEY : value" lines and its sections.
func splitInstance(doc *source.Document) *instance {
	in := &instance{Document: doc, spec: map[string]token{}, sections: map[string]section{}, read: map[string]bool{}}
	var open section
	var number, offset, begin int
	closeSection := func(end int) {
		if _, twice := in.sections[open.name]; twice {
			doc.Problem(source.Spot{Row: open.line}, "%s appears twice; keep one", value.Clip(open.name))
		} else if open.name != "" {
			open.text = doc.Text[begin:end]
			in.sections[open.name] = open
		}
		open = section{}
	}
	for line := range strings.Lines(doc.Text) {
		doc.Checkpoint()
		number++
		offset += len(line)
		key, given, hasValue := strings.Cut(line, ":")
		key = strings.TrimSpace(key)
		if key == "" || key[0] < 'A' {
			continue
		}
		key = strings.ToUpper(key)
		switch {
		case key == "EOF":
			closeSection(offset - len(line))
			return in
		case strings.HasSuffix(key, "_SECTION"):
			closeSection(offset - len(line))
			open = section{name: key, line: number}
			begin = offset
		case hasValue:
			closeSection(offset - len(line))
			in.spec[key] = token{strings.ToUpper(strings.TrimSpace(given)), number}
		case open.name == "":
			in.strays = append(in.strays, token{key, number})
		}
	}
	closeSection(offset)
	return in
}

// section returns a section, which has no name if the file lacks it, and notes that it has been read.
func (in *instance) section(name string) section {
	in.read[name] = true
	return in.sections[name]
}

// unreadSections lists, in order, the sections that may hold something which nobody has asked for.
func (in *instance) unreadSections() []string {
	takenOrHarmless := []string{"EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "VEHICLES_DEPOT_SECTION", "DISPLAY_DATA_SECTION"}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(in.sections)), func(name string) bool {
		return in.read[name] || slices.Contains(takenOrHarmless, name)
	})
}

// width counts the values on a section's first line, after the number of its node or vehicle. It is at least 1.
func (s section) width() int {
	for _, fields := range s.lines {
		return max(len(fields)-1, 1)
	}
	return 1
}

// lines yields the fields of each line that has any, with its number.
func (s section) lines(yield func(int, []string) bool) {
	number := s.line
	for line := range strings.Lines(s.text) {
		number++
		fields := strings.Fields(line)
		if len(fields) == 0 || strings.HasPrefix(fields[0], "#") {
			continue
		}
		if !yield(number, fields) {
			return
		}
	}
}

// tokens yields the fields of all lines, for a section whose line breaks mean nothing.
func (s section) tokens(yield func(token) bool) {
	for number, fields := range s.lines {
		for _, text := range fields {
			if !yield(token{text, number}) {
				return
			}
		}
	}
}
