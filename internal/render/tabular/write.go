package tabular

import (
	"bufio"
	"encoding/csv"
	"io"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// CSV writes a header and every column of every row.
func CSV[T any](w io.Writer, rows []T) error {
	columns := columnsOf(reflect.TypeFor[T](), column{})
	out := csv.NewWriter(w)
	record := make([]string, len(columns))
	for i, c := range columns {
		record[i] = c.name
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for _, row := range rows {
		value := reflect.ValueOf(row)
		for i, c := range columns {
			record[i] = c.cell(value, false)
			if !c.numeric {
				record[i] = keepAsText(record[i])
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// keepAsText stops a spreadsheet from running a name such as =1+1 as a formula.
func keepAsText(cell string) string {
	if cell != "" && strings.ContainsRune("=+-@\t\r\n", rune(cell[0])) {
		return "'" + cell
	}
	return cell
}

// Table writes the main columns, aligned. It leaves out those that no row fills.
func Table[T any](w io.Writer, rows []T) error {
	lines := make([][]string, len(rows)+1)
	for _, c := range withNamesBesideIDs(columnsOf(reflect.TypeFor[T](), column{})) {
		isSet := func(row T) bool { return c.isSetIn(reflect.ValueOf(row)) }
		if c.minor || c.ifSet && !slices.ContainsFunc(rows, isSet) {
			continue
		}
		cells := make([]string, len(rows))
		for i, row := range rows {
			cells[i] = Printable(c.cell(reflect.ValueOf(row), true))
		}
		filled := slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
		if len(rows) > 0 && !filled {
			continue
		}
		if c.numeric {
			alignPoints(cells)
		}
		cells = slices.Insert(cells, 0, c.name)
		pad(cells, c.numeric)
		for i, cell := range cells {
			lines[i] = append(lines[i], cell)
		}
	}

	out := bufio.NewWriter(w)
	for _, line := range lines {
		text := strings.TrimRight(strings.Join(line, "  "), " ")
		_, _ = out.WriteString(text + "\n") // The writer keeps its first error for Flush.
	}
	return out.Flush()
}

// withNamesBesideIDs moves a column such as customer_name to just after customer. Only CSV has to keep its order.
func withNamesBesideIDs(columns []column) []column {
	for _, name := range slices.Clone(columns) {
		of, isName := strings.CutSuffix(name.name, "_name")
		id := slices.IndexFunc(columns, func(c column) bool { return c.name == of })
		at := slices.IndexFunc(columns, func(c column) bool { return c.name == name.name })
		if isName && 0 <= id && id < at {
			columns = slices.Insert(slices.Delete(columns, at, at+1), id+1, name)
		}
	}
	return columns
}

// alignPoints gives numbers the same count of decimals, so that their points line up.
func alignPoints(cells []string) {
	most := 0
	for _, cell := range cells {
		_, decimals, _ := strings.Cut(cell, ".")
		most = max(most, len(decimals))
	}
	for i, cell := range cells {
		if cell != "" && most > 0 {
			whole, decimals, _ := strings.Cut(cell, ".")
			cells[i] = whole + "." + decimals + strings.Repeat("0", most-len(decimals))
		}
	}
}

// pad makes all cells as wide as the widest.
func pad(cells []string, flushRight bool) {
	width := 0
	for _, cell := range cells {
		width = max(width, utf8.RuneCountInString(cell))
	}
	for i, cell := range cells {
		space := strings.Repeat(" ", width-utf8.RuneCountInString(cell))
		if flushRight {
			cells[i] = space + cell
		} else {
			cells[i] = cell + space
		}
	}
}

// Printable replaces control characters, so that users' text can't steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
