// Package document writes one description of a document as a PDF, a workbook or
// a web page, and a single drawing as a PNG image. Values keep their types until
// a format prints them, and no format takes text for a formula or for markup.
package document

import (
	"io"
	"time"

	"fairmile/internal/model"
)

// Format is a kind of file, named by its extension.
type Format string

// The formats.
const (
	PDF  Format = "pdf"
	XLSX Format = "xlsx"
	HTML Format = "html"
)

// ContentType is the format's media type.
func (f Format) ContentType() string {
	switch f {
	case PDF:
		return "application/pdf"
	case XLSX:
		return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	}
	return "text/html; charset=utf-8"
}

// Validate refuses a format that can't be written.
func (f Format) Validate() error {
	if f != PDF && f != XLSX && f != HTML {
		return model.Errorf(model.ErrInvalid, "%q is not a format; use pdf, xlsx or html", string(f))
	}
	return nil
}

// Document is a title and sections.
type Document struct {
	Letterhead
	// Kind stands above the title, and Audience beside it and on every page.
	Kind, Audience  string
	Title, Subtitle string
	// Stamp, unless empty, is a few words of warning on every page and sheet, since one may be passed on alone.
	Stamp string
	// FrontPage gives the first section a page to itself, and keeps all of its words on that page.
	FrontPage bool
	// Date is that of the content, so that the same content gives the same file.
	Date     time.Time
	Sections []Section
}

// Section is a heading and what follows it, or one sheet of a workbook.
type Section struct {
	// Sheet names it in a workbook: at most 31 characters, and none of []:*?/\.
	Sheet string
	// Title may be empty in the first section, which follows the document's own.
	Title  string
	Blocks []Block
}

// Add appends blocks.
func (s *Section) Add(blocks ...Block) { s.Blocks = append(s.Blocks, blocks...) }

// Block is an Alert, Lead, Paragraph, Note, Heading, Tiles, Table or Drawing.
type Block interface{ kind() string }

type (
	// Lead is the paragraph to read if one reads nothing else.
	Lead string
	// Paragraph is running text.
	Paragraph string
	// Note is small print.
	Note string
	// Heading divides a section.
	Heading string
	// Tiles is a row of key figures.
	Tiles []Tile
)

// Tile is one key figure.
type Tile struct {
	Label string
	Value Value
	Note  string
}

// Drawing is a chart or a map, [Width] across. Workbooks leave it out.
type Drawing struct {
	// Title, unless empty, is a heading above it.
	Title  string
	Height float64
	// Description stands in for it with those who can't see it.
	Description string
	Draw        func(Canvas)
}

func (Alert) kind() string     { return "alert" }
func (Lead) kind() string      { return "lead" }
func (Paragraph) kind() string { return "paragraph" }
func (Note) kind() string      { return "note" }
func (Heading) kind() string   { return "heading" }
func (Tiles) kind() string     { return "tiles" }
func (Table) kind() string     { return "table" }
func (Drawing) kind() string   { return "drawing" }

// Write writes the document in a format.
func (d Document) Write(w io.Writer, f Format) error {
	switch f {
	case PDF:
		return writePDF(w, d)
	case XLSX:
		return writeXLSX(w, d)
	case HTML:
		return writeHTML(w, d)
	}
	return f.Validate()
}
