package web

import (
	"io"
	"strconv"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
)

// pageRows is how many rows a table shows at a time. Its CSV has them all.
const pageRows = 50

// table is rows ready for the shared template.
type table struct {
	Name, Caption string
	Heads         []head
	Rows          [][]cell
	// CSV, Previous and Next are URLs. Range says which rows these are, where there are more.
	CSV, Previous, Next, Range string
	HasEstimate                bool
}

type head struct {
	Label   string
	Numeric bool
	// Sort is the URL that sorts by this column, and Sorted is set if the table is.
	Sort, Sorted string
}

type cell struct {
	Text, URL string
	// Class is num, warn or wrap, or several of those.
	Class    string
	Estimate bool
	// Span draws a bar in place of the text, which then describes it.
	Span *span
}

// column says how to show one thing about a row.
type column[T any] struct {
	label string
	cell  func(T) cell
}

// newTable shows a page of rows, or makes all of them the response if the request is for this table's CSV.
// It leaves out a column that no row on the page fills.
func newTable[T any](r *request, name, caption string, rows []T, columns ...column[T]) table {
	offerCSV(r, name, rows)
	t := table{Name: name, Caption: caption, CSV: r.here("csv", name)}
	if len(rows) > pageRows {
		key := name + "_page"
		pages := (len(rows) + pageRows - 1) / pageRows
		page := min(max(1, int(r.integer(key))), pages)
		first, last := (page-1)*pageRows, min(page*pageRows, len(rows))
		if page > 1 {
			t.Previous = r.here(key, strconv.Itoa(page-1)) + "#" + name
		}
		if page < pages {
			t.Next = r.here(key, strconv.Itoa(page+1)) + "#" + name
		}
		t.Range = count(first+1) + "–" + count(last) + " of " + count(len(rows))
		rows = rows[first:last]
	}

	t.Rows = make([][]cell, len(rows))
	for _, c := range columns {
		cells := make([]cell, len(rows))
		h := head{Label: c.label}
		filled := false
		for i, row := range rows {
			cells[i] = c.cell(row)
			filled = filled || cells[i].Text != ""
			h.Numeric = h.Numeric || strings.HasPrefix(cells[i].Class, "num")
			t.HasEstimate = t.HasEstimate || cells[i].Estimate
		}
		for i := 0; filled && i < len(rows); i++ {
			t.Rows[i] = append(t.Rows[i], cells[i])
		}
		if filled {
			t.Heads = append(t.Heads, h)
		}
	}
	return t
}

// offerCSV makes rows the response if the request is for the CSV of that name.
func offerCSV[T any](r *request, name string, rows []T) {
	if r.text("csv") == name {
		r.csv = func(w io.Writer) error { return tabular.CSV(w, rows) }
	}
}

func text(s string) cell { return cell{Text: s} }

func prose(s string) cell { return cell{Text: s, Class: "wrap"} }

func linked(s, url string) cell { return cell{Text: s, URL: url} }

func number(s string) cell { return cell{Text: s, Class: "num"} }

func amount(a model.Amount) cell { return number(money(a)) }

// estimated is an amount that is marked if it was sampled.
func estimated(a model.Amount, estimate bool) cell {
	return cell{Text: money(a), Class: "num", Estimate: estimate}
}

// balance is an amount that stands out where it is below zero, and is blank where it is absent.
func balance(a *model.Amount) cell {
	switch {
	case a == nil:
		return cell{}
	case size(*a) < 0:
		return cell{Text: money(*a), Class: "num warn"}
	}
	return amount(*a)
}

// nonZero leaves a zero blank, so that a column of them goes away.
func nonZero(a model.Amount) cell {
	if size(a) == 0 {
		return cell{}
	}
	return amount(a)
}

// componentColumns show a cost's components.
func componentColumns[T any](of func(T) model.Breakdown) []column[T] {
	return []column[T]{
		{"Travel", func(row T) cell { return amount(of(row).Travel) }},
		{"Detour", func(row T) cell { return nonZero(of(row).Detour) }},
		{"Vehicle", func(row T) cell { return nonZero(of(row).Vehicle) }},
		{"Service", func(row T) cell { return nonZero(of(row).Service) }},
		{"Adjustment", func(row T) cell { return nonZero(of(row).Adjustment) }},
	}
}
