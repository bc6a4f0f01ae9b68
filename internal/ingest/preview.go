package ingest

import "context"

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

// PreviewStops shows how a file's columns are taken, even if its rows can't be read.
// The Preview is empty for a file that isn't a table.
func PreviewStops(ctx context.Context, f File, opts Options) (p Preview) {
	// Its problems are for ReadRoutes to report.
	_, _, _ = read(ctx, opts, func(r *reading) struct{} {
		if doc := r.open(f); doc != nil && !isJSON(doc.text) && !isTSPLIB(doc.text) && !isSolution(doc.text) {
			p = doc.preview(listLayout(stopListFields))
		}
		return struct{}{}
	})
	return p
}

func (d *document) preview(l layout) (p Preview) {
	s := d.listSheet(l)
	if s == nil {
		return p
	}
	header := s.likelyHeader()
	if index, found := s.findHeader(l); found > 0 {
		header = s.rows[index]
	}
	cells := func(r row) []string {
		texts := make([]string, header.width())
		for i := range texts {
			texts[i] = r.at(i).text
		}
		return texts
	}
	p.Header = cells(header)
	for _, r := range s.rows {
		if r.number > header.number && len(p.Rows) < previewRows {
			p.Rows = append(p.Rows, cells(r))
		}
	}
	found := s.matches(header, l)
	for _, f := range l.fields {
		column := PreviewColumn{Name: string(f)}
		if m, ok := found[f]; ok {
			column.Header = header.at(m.index).text
		}
		p.Columns = append(p.Columns, column)
	}
	return p
}
