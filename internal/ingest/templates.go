package ingest

import (
	"bytes"
	"embed"
	"encoding/csv"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

//go:embed templates/*.csv
var templateFiles embed.FS

// Template is an example file for a user to fill in. Together they describe one small, made-up week.
type Template struct {
	// Name is the file's, such as stops.xlsx.
	Name        string
	Description string
	ContentType string
}

const (
	csvType  = "text/csv; charset=utf-8"
	xlsxType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
)

// Templates lists the templates, each as CSV and as XLSX.
func Templates() []Template {
	var all []Template
	for _, t := range []struct{ stem, description string }{
		{"stops", "Routes, with a row for each stop"},
		{"locations", "Locations, with their customers and positions"},
		{"matrix", "Distances, with a row and a column for each location"},
		{"pairs", "Distances and durations, with a row for each leg"},
		{"prospects", "Locations that might be served"},
		{"orders", "Orders to plan routes for, with a row for each"},
	} {
		all = append(all,
			Template{Name: t.stem + ".csv", Description: t.description, ContentType: csvType},
			Template{Name: t.stem + ".xlsx", Description: t.description, ContentType: xlsxType},
		)
	}
	return all
}

// TemplateNamed finds a template. Its error matches model.ErrNotFound.
func TemplateNamed(name string) (Template, error) {
	var names []string
	for _, t := range Templates() {
		if t.Name == name {
			return t, nil
		}
		names = append(names, t.Name)
	}
	return Template{}, model.Errorf(model.ErrNotFound,
		"there is no template %q; choose among %s", value.Clip(name), strings.Join(names, ", "))
}

// Bytes makes the template's file.
func (t Template) Bytes() ([]byte, error) {
	stem, extension, _ := strings.Cut(t.Name, ".")
	data, err := templateFiles.ReadFile("templates/" + stem + ".csv")
	if err != nil || extension == "csv" {
		return data, err
	}
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, err
	}
	return templateWorkbook(stem, records)
}

var idFields = []table.Field{table.FieldRoute, table.FieldLocation, table.FieldCustomer, table.FieldTo}

// templateWorkbook formats the columns of ids as text, so that a spreadsheet keeps the zeros of 007.
func templateWorkbook(name string, records [][]string) ([]byte, error) {
	const textFormat, timeFormat, columnWidth = 49, 20, 16
	book := excelize.NewFile()
	defer book.Close()
	isoDate := "yyyy-mm-dd"
	text, textErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	date, dateErr := book.NewStyle(&excelize.Style{CustomNumFmt: &isoDate})
	clock, clockErr := book.NewStyle(&excelize.Style{NumFmt: timeFormat})
	heading, headingErr := book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	errs := []error{textErr, dateErr, clockErr, headingErr, book.SetSheetName("Sheet1", name)}
	for j, header := range records[0] {
		letter := string(rune('A' + j))
		errs = append(errs, book.SetColWidth(name, letter, letter, columnWidth))
		switch f := table.Field(header); {
		case f == table.FieldDate:
			errs = append(errs, book.SetColStyle(name, letter, date))
		case f == table.FieldOpens || f == table.FieldCloses:
			errs = append(errs, book.SetColStyle(name, letter, clock))
		case j == 0 || slices.Contains(idFields, f):
			errs = append(errs, book.SetColStyle(name, letter, text))
		}
		for i, record := range records {
			errs = append(errs, setTemplateCell(book, name, letter+strconv.Itoa(i+1), record[j]))
		}
	}
	errs = append(errs, book.SetRowStyle(name, 1, 1, heading))
	var out bytes.Buffer
	errs = append(errs, book.Write(&out))
	return out.Bytes(), errors.Join(errs...)
}

func setTemplateCell(book *excelize.File, sheet, address, text string) error {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return book.SetCellValue(sheet, address, number)
	}
	if date, err := model.ParseDate(text); err == nil {
		return book.SetCellValue(sheet, address, date.Time())
	}
	if at, ok := value.ParseTime(text); ok {
		return book.SetCellValue(sheet, address, float64(at.Clock/model.Day))
	}
	if text == "" {
		return nil
	}
	return book.SetCellStr(sheet, address, text)
}
