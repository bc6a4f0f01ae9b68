package cli

import (
	"encoding/json"
	"fmt"

	"fairmile/internal/render/tabular"
	"fairmile/internal/store"
)

// printData writes to stdout: the document as JSON, or its rows as CSV or a table.
func printData[Document, Row any](con *console, document Document, rows []Row) error {
	switch con.Format {
	case "json":
		encoder := json.NewEncoder(con.stdout)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(document)
	case "csv":
		return tabular.CSV(con.stdout, rows)
	}
	return tabular.Table(con.stdout, rows)
}

func printItem[T any](con *console, item T) error { return printData(con, item, []T{item}) }

// printValue prints one value alone, for $(fairmile ...), or the whole item if a format is asked for.
func printValue[T any](con *console, value string, item T) error {
	if !con.wantsTable() {
		return printItem(con, item)
	}
	_, err := fmt.Fprintln(con.stdout, value)
	return err
}

// printList prints a list in the form that the API gives it.
func printList[T any](con *console, items []T) error {
	return printData(con, store.Page[T]{Items: items}, items)
}

func (con *console) wantsTable() bool { return con.Format == "" || con.Format == "table" }
