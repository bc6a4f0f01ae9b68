package document

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// workbook is a file being written, with the id of each style that it has so far.
type workbook struct {
	*excelize.File
	styles map[cellStyle]int
}

func writeXLSX(w io.Writer, d Document) (err error) {
	book := workbook{excelize.NewFile(), map[cellStyle]int{}}
	defer func() { err = errors.Join(err, book.Close()) }()
	date := d.Date.Format(time.RFC3339)
	properties := excelize.DocProperties{
		Title:    plain(d.Title + ": " + d.Kind),
		Creator:  "Fairmile",
		Created:  date,
		Modified: date,
	}
	if err := book.SetDocProps(&properties); err != nil {
		return err
	}
	if err := book.SetSheetName(book.GetSheetName(0), d.Sections[0].Sheet); err != nil {
		return err
	}
	if err := d.placeInSheet(book, d.Sections[0].Sheet); err != nil {
		return err
	}
	for i, section := range d.Sections {
		rows := d.sheetRows(section)
		if i == 0 {
			rows = slices.Concat(d.Letterhead.sheetRows(), rows)
		}
		if err := book.addSheet(section.Sheet, rows); err != nil {
			return err
		}
	}
	zipped, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	return sortParts(w, zipped.Bytes())
}

// sortParts copies a workbook with its parts in order of name. Excelize writes sheets
// in the order of a map, so the same document would not give the same bytes.
func sortParts(w io.Writer, zipped []byte) error {
	in, err := zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, part := range in.File {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

func (b workbook) addSheet(name string, rows []sheetRow) error {
	if _, err := b.NewSheet(name); err != nil {
		return err
	}
	err := cmp.Or(
		b.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}),
		b.makeSortable(name, rows))
	if err != nil {
		return err
	}
	stream, err := b.NewStreamWriter(name)
	if err != nil {
		return err
	}
	widths, proseColumns := sheetWidths(rows)
	// Excelize puts each width before those already set, and Excel wants them in order.
	for k, width := range slices.Backward(widths) {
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

// makeSortable gives a sheet's first long table a filter, and keeps its header in view.
func (b workbook) makeSortable(name string, rows []sheetRow) error {
	i := slices.IndexFunc(rows, func(row sheetRow) bool { return row.tableRows > shortTable })
	if i < 0 {
		return nil
	}
	header := rows[i]
	headerNumber := i + 1
	lastCell, err := excelize.CoordinatesToCellName(len(header.cells), headerNumber+header.tableRows)
	if err != nil {
		return err
	}
	if err := b.AutoFilter(name, fmt.Sprintf("A%d:%s", headerNumber, lastCell), nil); err != nil {
		return err
	}
	return b.SetPanes(name, &excelize.Panes{
		Freeze:      true,
		YSplit:      headerNumber,
		TopLeftCell: fmt.Sprint("A", headerNumber+1),
		ActivePane:  "bottomLeft",
	})
}

func (b workbook) addRow(stream *excelize.StreamWriter, number int, row sheetRow, proseColumns int) error {
	cells := make([]any, len(row.cells))
	for k, cell := range row.cells {
		cell.format = cell.numberFormat()
		styleID, err := b.styleID(cell.cellStyle)
		if err != nil {
			return err
		}
		cells[k] = excelize.Cell{StyleID: styleID, Value: cell.cellValue()}
	}
	first, err := excelize.CoordinatesToCellName(1, number)
	if err != nil {
		return err
	}
	if !row.prose {
		return stream.SetRow(first, cells, excelize.RowOpts{Height: row.height})
	}
	// A spreadsheet doesn't fit a row's height to merged cells.
	text := row.cells[0]
	lines := math.Ceil(float64(utf8.RuneCountInString(text.text)) / proseWidth)
	height := min(excelize.MaxRowHeight, lines*max(sheetLine, text.size*1.5))
	last, err := excelize.CoordinatesToCellName(proseColumns, number)
	if err != nil {
		return err
	}
	if err := stream.SetRow(first, cells, excelize.RowOpts{Height: height}); err != nil {
		return err
	}
	return stream.MergeCell(first, last)
}

// styleID adds a style to the workbook, unless it is there already.
func (b workbook) styleID(style cellStyle) (int, error) {
	if id, ok := b.styles[style]; ok {
		return id, nil
	}
	id, err := b.NewStyle(style.forExcelize())
	b.styles[style] = id
	return id, err
}

func (s cellStyle) forExcelize() *excelize.Style {
	style := &excelize.Style{
		Font: &excelize.Font{
			Family: "Arial",
			Size:   cmp.Or(s.size, 10),
			Bold:   s.bold,
			Color:  cmp.Or(s.colour, Ink).String(),
		},
		Alignment:    &excelize.Alignment{WrapText: s.wrap, Vertical: "top"},
		CustomNumFmt: &s.format,
	}
	if s.right {
		style.Alignment.Horizontal = "right"
	} else if s.format == dateFormat {
		style.Alignment.Horizontal = "left"
	}
	if s.fill != 0 {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{s.fill.String()}}
	}
	return style
}
