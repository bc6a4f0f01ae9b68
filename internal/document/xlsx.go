package document

import (
	"cmp"
	"errors"
	"io"
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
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
}

// workbook makes each style once.
type workbook struct {
	*excelize.File
	styles map[look]int
}

func writeXLSX(w io.Writer, d Document) (err error) {
	book := workbook{excelize.NewFile(), map[look]int{}}
	defer func() { err = errors.Join(err, book.Close()) }()
	date := d.Date.Format(time.RFC3339)
	err = cmp.Or(
		book.SetDocProps(&excelize.DocProperties{Title: plain(d.Title + ": " + d.Kind), Creator: "Fairmile", Created: date, Modified: date}),
		book.SetSheetName(book.GetSheetName(0), d.Sections[0].Sheet))
	if err != nil {
		return err
	}
	for _, section := range d.Sections {
		if err := book.addSheet(section.Sheet, d.sheetRows(section)); err != nil {
			return err
		}
	}
	return book.Write(w)
}

func prose(text string, l look) sheetRow {
	l.wrap = true
	return sheetRow{[]sheetCell{{Text(text), l}}, true}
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
	var header sheetRow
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

func (b workbook) addSheet(name string, rows []sheetRow) error {
	if _, err := b.NewSheet(name); err != nil {
		return err
	}
	err := cmp.Or(
		b.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}))
	if err != nil {
		return err
	}
	stream, err := b.NewStreamWriter(name)
	if err != nil {
		return err
	}
	widths, proseColumns := sheetWidths(rows)
	for k, width := range widths {
		if err := stream.SetColWidth(k+1, k+1, width); err != nil {
			return err
		}
	}
	for i, row := range rows {
		if err := b.addRow(stream, i+1, row, proseColumns); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (b workbook) addRow(stream *excelize.StreamWriter, number int, row sheetRow, proseColumns int) error {
	cells := make([]any, len(row.cells))
	for k, cell := range row.cells {
		cell.format = cell.numberFormat()
		style, err := b.style(cell.look)
		if err != nil {
			return err
		}
		cells[k] = excelize.Cell{StyleID: style, Value: cell.cellValue()}
	}
	first, err := excelize.CoordinatesToCellName(1, number)
	if err != nil {
		return err
	}
	if !row.prose {
		return stream.SetRow(first, cells)
	}
	// A spreadsheet doesn't fit a row's height to merged cells.
	text := row.cells[0]
	lines := math.Ceil(float64(utf8.RuneCountInString(text.text)) / proseWidth)
	height := min(excelize.MaxRowHeight, lines*max(sheetLine, text.size*1.5))
	last, err := excelize.CoordinatesToCellName(proseColumns, number)
	return cmp.Or(err, stream.SetRow(first, cells, excelize.RowOpts{Height: height}), stream.MergeCell(first, last))
}

func (b workbook) style(l look) (int, error) {
	if id, ok := b.styles[l]; ok {
		return id, nil
	}
	style := excelize.Style{
		Font:         &excelize.Font{Family: "Arial", Size: cmp.Or(l.size, 10), Bold: l.bold, Color: cmp.Or(l.colour, Ink).String()},
		Alignment:    &excelize.Alignment{WrapText: l.wrap, Vertical: "top"},
		CustomNumFmt: &l.format,
	}
	if l.right {
		style.Alignment.Horizontal = "right"
	} else if l.format == dateFormat {
		style.Alignment.Horizontal = "left"
	}
	if l.fill != 0 {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{l.fill.String()}}
	}
	id, err := b.NewStyle(&style)
	b.styles[l] = id
	return id, err
}
