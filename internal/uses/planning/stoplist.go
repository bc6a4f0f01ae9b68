package planning

import (
	"maps"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
)

// listRow is a row of a stop list: a route's start, one of its stops, or its end.
type listRow struct {
	route *Route
	// kind is start, stop or end.
	kind string
	seq  int
	Order
	arrives, begins, leaves *Time
	// leg leads to the row. It is nil for a start, and where the list gives no legs.
	leg *Leg
}

// listColumn says how to fill one column of a stop list.
type listColumn struct {
	name string
	// numeric is as in [tabular.GridColumn]. An optional column is left out if no row fills it.
	numeric, optional bool
	cell              func(listRow) string
}

// StopList lays the routes out as a stop list, which reads back to the same routes.
func (p Plan) StopList() tabular.Grid {
	var rows []listRow
	var dimensions []string
	for i := range p.Routes {
		rows = append(rows, p.Routes[i].rows(p.FileDistances)...)
		dimensions = slices.AppendSeq(dimensions, maps.Keys(p.Routes[i].Sizes))
	}
	slices.Sort(dimensions)

	var grid tabular.Grid
	for _, column := range listColumns(slices.Compact(dimensions)) {
		cells := make([]string, len(rows))
		for i, row := range rows {
			cells[i] = column.cell(row)
		}
		if !column.optional || slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			grid = append(grid, tabular.GridColumn{Name: column.name, Numeric: column.numeric, Cells: cells})
		}
	}
	return grid
}

func (r *Route) rows(withLegs bool) []listRow {
	depot := func(place model.Place) Order {
		return Order{Location: place.ID, Name: place.Name, Coordinates: place.Coordinates}
	}
	rows := []listRow{{route: r, kind: "start", Order: depot(r.Start), leaves: &r.Leaves}}
	for _, stop := range r.Stops {
		leaves := timeAt(stop.Begins.Minute + stop.ServiceMinutes.InexactFloat64())
		rows = append(rows, listRow{
			route: r, kind: "stop", seq: len(rows), Order: stop.Order,
			arrives: &stop.Arrives, begins: &stop.Begins, leaves: &leaves, leg: &stop.Leg,
		})
	}
	if r.End != nil {
		rows = append(rows, listRow{route: r, kind: "end", seq: len(rows), Order: depot(*r.End), arrives: &r.Ends, leg: r.LastLeg})
	}
	if !withLegs {
		for i := range rows {
			rows[i].leg = nil
		}
	}
	return rows
}

func listColumns(dimensions []string) []listColumn {
	always := func(name string, cell func(listRow) string) listColumn { return listColumn{name: name, cell: cell} }
	text := func(name string, cell func(listRow) string) listColumn {
		return listColumn{name: name, optional: true, cell: cell}
	}
	numeric := func(name string, cell func(listRow) string) listColumn {
		return listColumn{name: name, optional: true, numeric: true, cell: cell}
	}
	columns := []listColumn{
		text("date", func(r listRow) string { return r.route.Date.String() }),
		always("route", func(r listRow) string { return r.route.Route }),
		always("type", func(r listRow) string { return r.kind }),
		numeric("seq", func(r listRow) string { return strconv.Itoa(r.seq) }),
		always("location", func(r listRow) string { return r.Location }),
		text("name", func(r listRow) string { return r.Name }),
		text("customer", func(r listRow) string { return r.Customer }),
		text("customer_name", func(r listRow) string { return r.CustomerName }),
		numeric("lat", func(r listRow) string { return floatCell(r.Lat) }),
		numeric("lon", func(r listRow) string { return floatCell(r.Lon) }),
		numeric("x", func(r listRow) string { return floatCell(r.X) }),
		numeric("y", func(r listRow) string { return floatCell(r.Y) }),
		text("vehicle", func(r listRow) string { return r.route.Vehicle }),
		numeric("quantity", func(r listRow) string { return decimalCell(r.Quantity) }),
	}
	for _, dimension := range dimensions {
		columns = append(columns, numeric(ingest.SizeHeader(dimension), func(r listRow) string {
			if size, ok := r.Sizes[dimension]; ok {
				return size.String()
			}
			return ""
		}))
	}
	return append(columns,
		numeric("revenue", func(r listRow) string { return decimalCell(r.Revenue) }),
		numeric("cost_of_goods", func(r listRow) string { return decimalCell(r.Goods) }),
		numeric("service_minutes", func(r listRow) string { return unlessZero(r.ServiceMinutes) }),
		numeric("stop_cost", func(r listRow) string { return unlessZero(r.Fees) }),
		numeric("distance_from_previous", func(r listRow) string { return floatCell(r.leg.distance()) }),
		numeric("travel_minutes", func(r listRow) string { return floatCell(r.leg.minutes()) }),
		numeric("speed_factor", func(r listRow) string { return unlessZero(decimal.NewFromFloat(r.route.SpeedFactor)) }),
		text("opens", func(r listRow) string { return timeCell(r.Opens) }),
		text("closes", func(r listRow) string { return timeCell(r.Closes) }),
		always("arrival", func(r listRow) string { return timeCell(r.arrives) }),
		always("begins", func(r listRow) string { return timeCell(r.begins) }),
		always("departure", func(r listRow) string { return timeCell(r.leaves) }),
		always("planned", func(listRow) string { return "yes" }),
	)
}

func (l *Leg) distance() *float64 {
	if l == nil {
		return nil
	}
	return &l.Distance
}

func (l *Leg) minutes() *float64 {
	if l == nil {
		return nil
	}
	return l.Minutes
}

func floatCell(x *float64) string {
	if x == nil {
		return ""
	}
	return strconv.FormatFloat(*x, 'f', -1, 64)
}

func decimalCell(d *decimal.Decimal) string {
	if d == nil {
		return ""
	}
	return d.String()
}

func unlessZero(d decimal.Decimal) string {
	if d.IsZero() {
		return ""
	}
	return d.String()
}

func timeCell(t *Time) string {
	if t == nil {
		return ""
	}
	return t.Clock
}
