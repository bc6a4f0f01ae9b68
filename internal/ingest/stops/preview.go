package stops

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
)

// previewRows is how many rows below the header a preview shows.
const previewRows = 5

// Preview is the top of a table of routes as the reader sees it, for someone who is mapping its columns.
type Preview struct {
	Header []string
	Rows   [][]string
	// Columns are those that the table can have, in the order of the reference.
	Columns []PreviewColumn
}

// PreviewColumn is one of our columns, and the header that gives it, if any does.
type PreviewColumn struct {
	Name, Header string
}

// usualFields are offered for every table.
var usualFields = slices.Concat(locationFields, []table.Field{
	table.FieldDate, table.FieldRoute, table.FieldTrip, table.FieldType, table.FieldSeq,
	table.FieldDepot, table.FieldDepotLat, table.FieldDepotLon, table.FieldVehicle,
	table.FieldQuantity, table.FieldRevenue, table.FieldGoods, table.FieldGrossProfit, table.FieldGrossMargin,
	table.FieldService, table.FieldStopCost, table.FieldRouteCost,
	table.FieldOpens, table.FieldCloses, table.FieldWindow,
	table.SizeField("weight"), table.SizeField("volume"), table.SizeField("pallets"),
	table.FieldFromPrevious, table.FieldToNext, table.FieldOdometer,
	table.FieldFrom, table.FieldTo, table.FieldDistance, table.FieldDuration, table.FieldStops,
})

// PreviewTable shows how the columns of a table of routes are taken, even if its rows can't be read.
func PreviewTable(doc *source.Document) Preview {
	s := routeSheet(doc, trip.Input{})
	if s == nil {
		return Preview{}
	}
	header, headerOf := previewHeader(s)
	cells := func(r table.Row) []string {
		texts := make([]string, header.Width())
		for i := range texts {
			texts[i] = r.At(i).Text
		}
		return texts
	}
	p := Preview{Header: cells(header)}
	for _, r := range s.Rows {
		if r.Number > header.Number && len(p.Rows) < previewRows {
			p.Rows = append(p.Rows, cells(r))
		}
	}
	for _, f := range offeredFields(headerOf, s.Options) {
		p.Columns = append(p.Columns, PreviewColumn{Name: string(f), Header: headerOf[f]})
	}
	return p
}

// offeredFields adds to the usual fields the rarer ones that the table has, or that the user has left out.
func offeredFields(headerOf map[table.Field]string, options source.Options) []table.Field {
	fields := slices.Clone(usualFields)
	for _, f := range slices.Concat(stopLayout.Fields, legLayout.Fields) {
		_, isMapped := options.Columns[string(f)]
		isOnlyUse := headerOf[f] != "" && headerOf[f] != headerOf[table.FieldRoute]
		if (isMapped || isOnlyUse) && !slices.Contains(fields, f) {
			fields = append(fields, f)
		}
	}
	return fields
}

// previewHeader finds the header row, and each field's header.
// For a table that can't be opened it goes by the headers alone.
func previewHeader(s *table.Sheet) (table.Row, map[table.Field]string) {
	headerOf := map[table.Field]string{}
	if t := openRouteTable(s, false); t != nil {
		for f, c := range t.Columns {
			headerOf[f] = c.Header
		}
		return t.Header, headerOf
	}
	header := s.LikelyHeader()
	if index, found := s.FindHeader(stopLayout); found > 0 {
		header = s.Rows[index]
	}
	for f, m := range s.Matches(header, stopLayout) {
		headerOf[f] = header.At(m.Index).Text
	}
	return header, headerOf
}
