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
	zipped, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	return sortParts(w, zipped.Bytes())
}

// sortParts copies a workbook with its parts in order of name. Excelize writes sheets in the order of a map.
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
	for k, width := range slices.Backward(widths) { // each goes before the last, and Excel wants them in order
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
	i := slices.IndexFunc(rows, func(row sheetRow) bool { return row.heads > shortTable })
	if i < 0 {
		return nil
	}
	last, err := excelize.CoordinatesToCellName(len(rows[i].cells), i+1+rows[i].heads)
	return cmp.Or(err,
		b.AutoFilter(name, fmt.Sprintf("A%d:%s", i+1, last), nil),
		b.SetPanes(name, &excelize.Panes{Freeze: true, YSplit: i + 1, TopLeftCell: fmt.Sprint("A", i+2), ActivePane: "bottomLeft"}))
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
