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

// cellStyle is how a workbook's cell looks. It is comparable, so that each style is made once.
type cellStyle struct {
	format            string
	size              float64
	colour, fill      Colour
	bold, wrap, right bool
}

// sheetCell is a value with its style.
type sheetCell struct {
	Value
	cellStyle
}

// sheetRow is a row of cells, or one cell of prose that spans the sheet.
type sheetRow struct {
	cells []sheetCell
	prose bool
	// height, unless 0, is that of a row without cells.
	height float64
	// tableRows is set in a table's header. It counts the table's rows, without its total.
	tableRows int
}

func prose(text string, style cellStyle) sheetRow {
	style.wrap = true
	return sheetRow{cells: []sheetCell{{Text(text), style}}, prose: true}
}

func (d Document) sheetRows(section Section) []sheetRow {
	byline := strings.Join([]string{d.Kind, d.Title, d.Subtitle, d.Audience}, "  ·  ")
	rows := []sheetRow{
		prose(cmp.Or(section.Title, d.Title), cellStyle{size: 15, colour: Accent, bold: true}),
		prose(byline, cellStyle{colour: Muted}),
	}
	if d.Stamp != "" {
		rows = append(rows, prose(d.Stamp, cellStyle{fill: WarmWash, bold: true}))
	}
	rows = append(rows, sheetRow{})
	for _, block := range section.Blocks {
		switch b := block.(type) {
		case Alert:
			rows = append(rows, b.sheetRows()...)
		case Lead:
			rows = append(rows, prose(string(b), cellStyle{bold: true}), sheetRow{})
		case Paragraph:
			rows = append(rows, prose(string(b), cellStyle{}))
		case Note:
			rows = append(rows, prose(string(b), cellStyle{colour: Muted}))
		case Heading:
			rows = append(rows, b.sheetRows()...)
		case Tiles:
			for _, tile := range b {
				rows = append(rows, tile.sheetRow())
			}
		case Table:
			rows = append(rows, Heading(b.Title).sheetRows()...)
			rows = append(rows, b.fullGrid().sheetRows()...)
		}
	}
	return rows
}

func (h Heading) sheetRows() []sheetRow {
	if h == "" {
		return nil
	}
	return []sheetRow{{}, prose(string(h), cellStyle{bold: true})}
}

func (t Tile) sheetRow() sheetRow {
	return sheetRow{cells: []sheetCell{
		{Text(t.Label), cellStyle{}},
		{t.Value, cellStyle{bold: true}},
		{Text(t.Note), cellStyle{colour: Muted}},
	}}
}

func (g grid) sheetRows() []sheetRow {
	header := sheetRow{tableRows: len(g.Rows)}
	for k, title := range g.Titles {
		style := cellStyle{colour: White, fill: Accent, bold: true, right: g.Numeric[k]}
		header.cells = append(header.cells, sheetCell{Text(title), style})
	}
	rows := []sheetRow{{}, header}
	add := func(values []Value, style cellStyle) {
		cells := make([]sheetCell, len(values))
		for k, v := range values {
			cells[k] = sheetCell{v, style}
		}
		rows = append(rows, sheetRow{cells: cells})
	}
	for _, values := range g.Rows {
		add(values, cellStyle{})
	}
	if g.Total != nil {
		add(g.Total, cellStyle{fill: Wash, bold: true})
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
			// Prose and the tiles' muted notes may run over into the empty cells beside them.
			if row.prose || cell.colour == Muted {
				continue
			}
			needed := float64(utf8.RuneCountInString(cell.String()) + 3)
			widths[k] = min(widestColumn, max(widths[k], needed))
		}
	}
	for sum(widths[:proseColumns]) < proseWidth {
		if proseColumns == len(widths) {
			widths = append(widths, narrowestColumn)
		}
		proseColumns++
	}
	return widths, proseColumns
}
