package stops

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
)

// LacksRoutes reports whether a table is an order list: it has a row for each stop, and nothing that says how they were driven.
func LacksRoutes(doc *source.Document) bool {
	sheet := routeSheet(doc, trip.Input{})
	if sheet == nil || !hasStopInEachRow(sheet) {
		return false
	}
	t := openRouteTable(sheet, false)
	return t != nil && !t.showsDriving()
}

func hasStopInEachRow(s *table.Sheet) bool { return findLegLog(s) == nil && findRouteCells(s) == nil }

// showsDriving reports whether the table has routes, a driving order, or anything that is known only of a drive.
func (t *routeTable) showsDriving() bool {
	wasMeasured := t.legs != nil || t.Columns[table.FieldRouteCost] != nil || t.arrivals() != nil
	return t.form != rowIsStop || t.namesRoutes() || t.numbersStops() || wasMeasured || t.returnsToFirstRow()
}

// numbersStops reports whether a column gives a driving order. One such as "#" may only count the rows.
func (t *routeTable) numbersStops() bool {
	seq := t.Columns[table.FieldSeq]
	return seq != nil && !table.CountsLoosely(seq.Header)
}

// namesRoutes reports whether any row is on a route. A column of vehicle classes names none, since an order may ask for a class.
func (t *routeTable) namesRoutes() bool {
	routes := t.Columns[table.FieldRoute]
	if routes == nil || (routes == t.Columns[table.FieldVehicle] && namesClasses(routes)) {
		return false
	}
	return slices.ContainsFunc(t.Body, t.isOnRoute)
}

func (t *routeTable) isOnRoute(r table.Row) bool {
	route := t.Columns[table.FieldRoute].Text(r)
	return route != "" && !isUnassigned(route)
}

// returnsToFirstRow reports whether each day's rows end where they began, as a drive does.
func (t *routeTable) returnsToFirstRow() bool {
	ids := t.places.ids
	return ids != nil && !slices.ContainsFunc(t.likelyRoutes(), func(rows []table.Row) bool {
		return len(rows) < 3 || ids.Text(rows[0]) != ids.Text(rows[len(rows)-1]) || !varies(ids, rows)
	})
}
