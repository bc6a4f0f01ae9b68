package tabular

import (
	"encoding/csv"
	"errors"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// Grid is a table whose columns depend on its data, so that no struct can describe a row.
type Grid []GridColumn

// GridColumn has a cell for each row of its grid.
type GridColumn struct {
	Name string
	// Numeric cells are numbers or blanks. Any other cell stays text in a spreadsheet, whatever it looks like.
	Numeric bool
	Cells   []string
}

func (g Grid) rows() int {
	if len(g) == 0 {
		return 0
	}
	return len(g[0].Cells)
}

// WriteCSV writes a header and every row.
func (g Grid) WriteCSV(w io.Writer) error {
	records := make([][]string, 1+g.rows())
	for _, column := range g {
		records[0] = append(records[0], keepAsText(column.Name))
		for i, cell := range column.Cells {
			if !column.Numeric {
				cell = keepAsText(cell)
			}
			records[i+1] = append(records[i+1], cell)
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// WriteXLSX writes a workbook of one sheet, whose header stays in view.
func (g Grid) WriteXLSX(w io.Writer, sheet string) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.SetSheetName(book.GetSheetName(0), sheet); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(sheet)
	if err != nil {
		return err
	}
	const columnWidth = 14
	bold, styleErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	widthErr := stream.SetColWidth(1, len(g), columnWidth)
	panesErr := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	if err := errors.Join(styleErr, widthErr, panesErr); err != nil {
		return err
	}

	cells := make([]any, len(g))
	for k, column := range g {
		cells[k] = excelize.Cell{StyleID: bold, Value: column.Name}
	}
	if err := stream.SetRow("A1", cells); err != nil {
		return err
	}
	for i := range g.rows() {
		for k, column := range g {
			cells[k] = column.workbookValue(i)
		}
		if err := stream.SetRow("A"+strconv.Itoa(i+2), cells); err != nil {
			return err
		}
	}
	if err := stream.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

func (c GridColumn) workbookValue(row int) any {
	cell := c.Cells[row]
	if cell == "" {
		return nil
	}
	if number, err := strconv.ParseFloat(cell, 64); c.Numeric && err == nil {
		return number
	}
	return cell
}
