package document

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// Widths are in characters, and heights in points.
const (
	narrowestColumn = 13
	widestColumn    = 70
	proseWidth      = 110
	sheetLine       = 15
)

// look is all that a cell's style depends on.
type look struct {
	format            string
	size              float64
	colour, fill      Colour
	bold, wrap, right bool
}

// sheetCell is a value with its look.
type sheetCell struct {
	Value
	look
}

// sheetRow is a row of cells, or one cell of prose that spans the sheet.
type sheetRow struct {
	cells []sheetCell
	prose bool
	// heads counts the rows of the table whose header this is, without its total.
	heads int
}

func prose(text string, l look) sheetRow {
	l.wrap = true
	return sheetRow{cells: []sheetCell{{Text(text), l}}, prose: true}
}

func (d Document) sheetRows(section Section) []sheetRow {
	rows := []sheetRow{
		prose(cmp.Or(section.Title, d.Title), look{size: 15, colour: Accent, bold: true}),
		prose(strings.Join([]string{d.Kind, d.Title, d.Subtitle, d.Audience}, "  ·  "), look{colour: Muted}),
		{},
	}
	for _, block := range section.Blocks {
		switch b := block.(type) {
		case Lead:
			rows = append(rows, prose(string(b), look{bold: true}), sheetRow{})
		case Paragraph:
			rows = append(rows, prose(string(b), look{}))
		case Note:
			rows = append(rows, prose(string(b), look{colour: Muted}))
		case Heading:
			rows = append(rows, sheetRow{}, prose(string(b), look{bold: true}))
		case Tiles:
			for _, tile := range b {
				rows = append(rows, sheetRow{cells: []sheetCell{{Text(tile.Label), look{}}, {tile.Value, look{bold: true}}, {Text(tile.Note), look{colour: Muted}}}})
			}
		case Table:
			rows = append(rows, b.grid(true).sheetRows()...)
		}
	}
	return rows
}

func (g grid) sheetRows() []sheetRow {
	header := sheetRow{heads: len(g.Rows)}
	for k, title := range g.Titles {
		header.cells = append(header.cells, sheetCell{Text(title), look{colour: White, fill: Accent, bold: true, right: g.Numeric[k]}})
	}
	rows := []sheetRow{{}, header}
	add := func(values []Value, l look) {
		cells := make([]sheetCell, len(values))
		for k, v := range values {
			cells[k] = sheetCell{v, l}
		}
		rows = append(rows, sheetRow{cells: cells})
	}
	for _, values := range g.Rows {
		add(values, look{})
	}
	if g.Total != nil {
		add(g.Total, look{fill: Wash, bold: true})
	}
	return append(rows, sheetRow{})
}

// sheetWidths fits each column to its cells, and adds columns until prose has room.
func sheetWidths(rows []sheetRow) (widths []float64, proseColumns int) {
	for _, row := range rows {
		for k, cell := range row.cells {
			if k == len(widths) {
				widths = append(widths, narrowestColumn)
			}
			if spills := row.prose || cell.colour == Muted; !spills {
				widths[k] = min(widestColumn, max(widths[k], float64(utf8.RuneCountInString(cell.String())+3)))
			}
		}
	}
	for ; sum(widths[:proseColumns]) < proseWidth; proseColumns++ {
		if proseColumns == len(widths) {
			widths = append(widths, narrowestColumn)
		}
	}
	return widths, proseColumns
}
