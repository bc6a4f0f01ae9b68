package stops

import (
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
)

// previewRows is how many rows below the header a preview shows.
const previewRows = 5

// Preview is the top of a stop list as the reader sees it, for someone who is mapping its columns.
type Preview struct {
	Header []string
	Rows   [][]string
	// Columns are those that a stop list can have, in the order of the reference.
	Columns []PreviewColumn
}

// PreviewColumn is one of our columns, and the header that gives it, if any does.
type PreviewColumn struct {
	Name, Header string
}

func previewTable(d *source.Document, l table.Layout) (p Preview) {
	s := listSheet(d, l)
	if s == nil {
		return p
	}
	header := s.LikelyHeader()
	if index, found := s.FindHeader(l); found > 0 {
		header = s.Rows[index]
	}
	cells := func(r table.Row) []string {
		texts := make([]string, header.Width())
		for i := range texts {
			texts[i] = r.At(i).Text
		}
		return texts
	}
	p.Header = cells(header)
	for _, r := range s.Rows {
		if r.Number > header.Number && len(p.Rows) < previewRows {
			p.Rows = append(p.Rows, cells(r))
		}
	}
	found := s.Matches(header, l)
	for _, f := range l.Fields {
		column := PreviewColumn{Name: string(f)}
		if m, ok := found[f]; ok {
			column.Header = header.At(m.Index).Text
		}
		p.Columns = append(p.Columns, column)
	}
	return p
}

// PreviewList shows how a stop list's columns are taken.
func PreviewList(doc *source.Document) Preview { return previewTable(doc, listLayout(stopListFields)) }
