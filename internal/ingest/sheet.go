package ingest

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"
)

type cell struct{ text string }

// row is a row that isn't blank, numbered as the user's editor or spreadsheet numbers it.
type row struct {
	number int
	cells  []cell
}

// at is the cell in a column. A short row is blank to its right.
func (r row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

type sheet struct {
	*document
	rows []row
}

func (d *document) sheet() *sheet {
	s := &sheet{document: d}
	reader := csv.NewReader(strings.NewReader(d.text))
	reader.FieldsPerRecord = -1
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			d.problem(spot{}, "%v", err)
			return nil
		}
		var r row
		r.number, _ = reader.FieldPos(0)
		for _, text := range record {
			r.cells = append(r.cells, cell{tidy(text)})
		}
		s.rows = append(s.rows, r)
	}
	if len(s.rows) == 0 {
		d.problem(spot{}, "the file is empty")
		return nil
	}
	return s
}
