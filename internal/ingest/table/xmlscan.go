package table

import (
	"html"
	"strings"

	"fairmile/internal/ingest/source"
)

// xmlScanner walks the tags of a worksheet without allocating. A large sheet has
// ten million of them, which encoding/xml, and so excelize, takes seconds to read.
// It doesn't validate: the archive's checksum has already vouched for the bytes.
type xmlScanner struct {
	reading *source.Reading
	rest    string
	// name is the current tag's, without its namespace prefix.
	name, attributes string
	// A tag such as <c/> both opens and closes.
	opens, closes bool
}

// next moves to the next tag, and reports whether there is one.
func (x *xmlScanner) next() bool {
	for {
		x.reading.Checkpoint()
		start := strings.IndexByte(x.rest, '<')
		if start < 0 {
			return false
		}
		x.rest = x.rest[start+1:]
		switch {
		case strings.HasPrefix(x.rest, "!--"):
			_, x.rest, _ = strings.Cut(x.rest, "-->")
		case strings.HasPrefix(x.rest, "![CDATA["):
			_, x.rest, _ = strings.Cut(x.rest, "]]>")
		default:
			end := strings.IndexByte(x.rest, '>')
			if end < 0 {
				return false
			}
			x.setTag(x.rest[:end])
			x.rest = x.rest[end+1:]
			return true
		}
	}
}

func (x *xmlScanner) setTag(tag string) {
	tag, isEnd := strings.CutPrefix(tag, "/")
	tag, isEmpty := strings.CutSuffix(tag, "/")
	x.opens = !isEnd
	x.closes = isEnd || isEmpty
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	x.name = tag[start:end]
	x.attributes = tag[end:]
}

// within moves to the next tag, and reports whether that is still inside the named element.
func (x *xmlScanner) within(element string) bool {
	if x.name == element && x.closes {
		return false
	}
	return x.next() && (x.name != element || !x.closes)
}

// attrs yields the current tag's attributes, with their values as written.
func (x *xmlScanner) attrs(yield func(name, value string) bool) {
	for rest := x.attributes; ; {
		name, after, _ := strings.Cut(rest, "=")
		after = strings.TrimSpace(after)
		if after == "" {
			return
		}
		var value string
		value, rest, _ = strings.Cut(after[1:], after[:1])
		if !yield(strings.TrimSpace(name), value) {
			return
		}
	}
}

// text consumes the text that follows the current tag.
func (x *xmlScanner) text() string {
	if x.closes {
		return ""
	}
	plain := x.plainText()
	if !strings.HasPrefix(x.rest, "<![CDATA[") {
		return plain
	}
	parts := []string{plain}
	for strings.HasPrefix(x.rest, "<![CDATA[") {
		var raw string
		raw, x.rest, _ = strings.Cut(x.rest[len("<![CDATA["):], "]]>")
		parts = append(parts, raw, x.plainText())
	}
	return strings.Join(parts, "")
}

func (x *xmlScanner) plainText() string {
	end := max(strings.IndexByte(x.rest, '<'), 0)
	text := x.rest[:end]
	x.rest = x.rest[end:]
	return html.UnescapeString(text)
}
