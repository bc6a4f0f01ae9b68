package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest"
)

// leaveOut is the choice that says the file has no such column. Without any choice, the column is looked for by its usual names.
const leaveOut = "(leave out)"

// columnLabels word the names of columns that don't read well by themselves.
var columnLabels = map[string]string{
	"name":                   "Location's name",
	"customer_name":          "Customer's name",
	"lat":                    "Latitude",
	"lon":                    "Longitude",
	"lat_lon":                "Latitude and longitude",
	"type":                   "Depot or delivery",
	"seq":                    "Driving order",
	"depot_lat":              "Depot's latitude",
	"depot_lon":              "Depot's longitude",
	"from_lat":               "Latitude of a leg's start",
	"from_lon":               "Longitude of a leg's start",
	"vehicle":                "Vehicle class",
	"service_minutes":        "Minutes at the door",
	"opens":                  "Start of the delivery window",
	"closes":                 "End of the delivery window",
	"window":                 "Delivery window, in one cell",
	"planned":                "Planned, not driven",
	"stop_cost":              "Fees at the stop",
	"route_cost":             "Route's actual cost",
	"gross_margin_percent":   "Gross margin in percent",
	"distance_from_previous": "Distance from the last stop",
	"distance_to_next":       "Distance to the next stop",
	"from":                   "Start of a leg",
	"to":                     "End of a leg",
	"duration":               "Driving time",
	"stops":                  "List of a route's stops",
}

func columnLabel(name string) string { return cmp.Or(columnLabels[name], labelOf(name)) }

// chosenColumns returns the header that the form chooses for each of our columns. An empty one leaves the column out.
func chosenColumns(r *request) map[string]string {
	columns := map[string]string{}
	for _, name := range ingest.ColumnNames() {
		if header := r.Form.Get("column." + name); header != "" {
			columns[name] = strings.TrimPrefix(header, leaveOut)
		}
	}
	return columns
}

// columnsView shows how a table's columns are taken. It is zero for a file that isn't a table.
type columnsView struct {
	File []fileColumn
	// InUse are the choices of our columns that the file has, or that someone has set. Unused are the rest.
	InUse, Unused []columnChoice
}

// fileColumn is a column of the user's file, with its first values and what it is read as.
type fileColumn struct{ Header, Values, ReadAs string }

// columnChoice is a list from which to pick the header of one of our columns.
type columnChoice struct {
	Name, Label, Chosen string
	// Blank is the label of the empty option, and Options are the others.
	Blank   string
	Options []string
}

// shownValues is how many of a column's values the page shows.
const shownValues = 3

func columnsOf(r *request, preview ingest.Preview) columnsView {
	var v columnsView
	headers := slices.DeleteFunc(slices.Clone(preview.Header), func(header string) bool { return header == "" })
	readAs := map[string][]string{}
	for _, column := range preview.Columns {
		choice := columnChoice{
			Name:    column.Name,
			Label:   columnLabel(column.Name),
			Chosen:  r.Form.Get("column." + column.Name),
			Options: slices.Concat(headers, []string{leaveOut}),
		}
		readAs[column.Header] = append(readAs[column.Header], choice.Label)
		switch {
		case choice.Chosen != "":
			choice.Blank = "Find it"
			v.InUse = append(v.InUse, choice)
		case column.Header != "":
			choice.Blank = column.Header
			v.InUse = append(v.InUse, choice)
		default:
			choice.Blank = "None found"
			v.Unused = append(v.Unused, choice)
		}
	}
	for i, header := range preview.Header {
		if header != "" {
			v.File = append(v.File, fileColumn{Header: header, Values: firstValues(preview.Rows, i), ReadAs: strings.Join(readAs[header], ", ")})
		}
	}
	return v
}

// firstValues lists the first different values of a column.
func firstValues(rows [][]string, column int) string {
	var values []string
	for _, cells := range rows {
		if cell := asExcelShows(cells[column]); cell != "" && len(values) < shownValues && !slices.Contains(values, cell) {
			values = append(values, cell)
		}
	}
	return strings.Join(values, " · ")
}

// asExcelShows rounds a long fraction to 15 digits, since a workbook stores a formula's 75.4 as 75.40000000000001.
func asExcelShows(cell string) string {
	const digits = 15
	number, err := strconv.ParseFloat(cell, 64)
	if err != nil || len(cell) <= digits+1 || !strings.Contains(cell, ".") {
		return cell
	}
	return strconv.FormatFloat(number, 'g', digits, 64)
}
