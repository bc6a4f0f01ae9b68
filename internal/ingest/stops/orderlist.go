package stops

import (
	"cmp"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// orderTable gathers a table's rows into orders. Its rows are read as a stop list's are, and
// it has a draft for each date, or for each route if the table has routes.
type orderTable struct {
	*routeTable
	// hasRoutes is whether the table says which vehicle served each row, or in which order.
	hasRoutes bool
	depots    depotList
}

// ReadOrders reads a table of orders. One that has routes is read as the orders that they serve.
func ReadOrders(doc *source.Document, in trip.Input) trip.Orders {
	if in.Solution != nil {
		doc.Problem(source.Spot{}, "an order list has no solution to go with it; leave out --solution")
		return trip.Orders{}
	}
	sheet := routeSheet(doc, in)
	if sheet == nil {
		return trip.Orders{}
	}
	if !hasStopInEachRow(sheet) {
		return trip.OrdersOf(doc.Reporter, readRoutes(sheet, in))
	}
	t := openOrderTable(sheet, in.Distances != nil)
	if t == nil {
		return trip.Orders{}
	}
	for i := range t.Body {
		t.Checkpoint()
		t.readOrderRow(i)
	}
	if t.Failed() {
		return trip.Orders{}
	}
	t.places.check()
	list := t.orderList()
	if len(list.Orders) == 0 && !t.Failed() {
		t.Problem(source.Spot{}, "the file has no orders; it needs a depot and at least one other row")
	}
	trip.CheckOrdersReach(t.Reporter, list)
	return trip.Orders{
		OrderList:         list,
		CustomerNames:     t.CustomerNames(),
		Columns:           t.ReportColumns(),
		QuantityDimension: t.sizes.quantityDimension,
	}
}

// openOrderTable settles what each column holds. It returns nil after reporting why it can't.
func openOrderTable(s *table.Sheet, hasMatrix bool) *orderTable {
	t := &orderTable{routeTable: newRouteTable(s)}
	t.Table = openList(s, stopLayout)
	if t.Table == nil {
		return nil
	}
	if cmp.Or(t.Columns[table.FieldRoute], t.Columns[table.FieldDriver], t.Columns[table.FieldPlate]) != nil {
		t.findDates()
	} else {
		t.findOrderDates()
	}
	// Whatever these two have to say is about routes.
	t.Rehearse(t.findRouteColumn)
	t.Rehearse(t.findOrderColumn)
	if !t.findCallColumns(hasMatrix) {
		return nil
	}
	t.findLegColumns(true)
	t.hasRoutes = t.namesRoutes() || t.numbersStops()
	t.plan = findPlanColumns(t.Table)
	t.findOrderLimits()
	t.dropRouteColumns()
	return t
}

// findOrderLimits finds the windows and the sizes. They decide the plan, so a cell of them that can't be read is refused.
func (t *orderTable) findOrderLimits() {
	least := table.MayBeVisit
	if t.hasRoutes {
		least = table.NamesALimit
	}
	t.windows = findWindowColumns(t.Table, t.freeForWindows(), least)
	t.windows.isStrict = true
	t.sizes = findSizeColumns(t.Table, true)

	// The only size that a table has is what a vehicle's capacity must be about.
	if t.Columns[table.FieldQuantity] == nil && !t.IsMapped(table.FieldQuantity) && len(t.sizes.columns) == 1 {
		only := &t.sizes.columns[0]
		delete(t.Columns, table.SizeField(only.dimension))
		t.Columns[table.FieldQuantity] = only.Column
		t.sizes.quantityDimension = only.dimension
		only.Column = nil
	}
}

// dropRouteColumns leaves out the columns that only a drive has a use for.
func (t *orderTable) dropRouteColumns() {
	unwanted := []table.Field{table.FieldTrip, table.FieldDriver, table.FieldPlate, table.FieldRouteCost}
	vehicles := t.Columns[table.FieldVehicle]
	switch {
	case t.hasRoutes:
		trip.NoticeRoutesIgnored(t.Reporter, cmp.Or(t.Columns[table.FieldRoute], t.Columns[table.FieldSeq]).HeaderSpot())
		if vehicles != nil && !vehicles.Mapped {
			t.PassOver(vehicles) // it says which vehicle came, and not which may
			unwanted = append(unwanted, table.FieldVehicle)
		}
	case vehicles != nil && !namesClasses(vehicles):
		unwanted = append(unwanted, table.FieldVehicle, table.FieldRoute, table.FieldSeq)
	default:
		unwanted = append(unwanted, table.FieldRoute, table.FieldSeq)
	}
	for _, f := range unwanted {
		delete(t.Columns, f)
	}
	if t.Options.Rounding != "" {
		t.Notice(source.Spot{}, "--rounding is for VRPLIB instances, so it is not applied to an order list")
	}
}

var classHeaders = value.NewWordSet("vehicle vehicleclass vehicletype trucktype")

// namesClasses tells "Vehicle type" from "Vehicle ID".
func namesClasses(vehicles *table.Column) bool {
	return vehicles.Mapped || classHeaders[value.Fold(vehicles.Header)]
}

// readOrderRow adds a row of the body to the draft of its date.
func (t *orderTable) readOrderRow(i int) {
	r := t.Body[i]
	c := call{row: r, role: t.role(r)}
	if c.role == roleBreak {
		t.readBreak(c)
		return
	}
	t.readCall(i, &c)
	key := routeKey{id: t.Columns[table.FieldRoute].Text(r)}
	// A depot needs no date, and it isn't yet known which rows are depots.
	if !t.lacksDate(r) {
		key.date, _ = t.dateOf(i)
	}
	if !t.Failed() {
		d := t.draftFor(key, r)
		d.calls = append(d.calls, c)
	}
}

func (t *orderTable) lacksDate(r table.Row) bool {
	return t.days.column != nil && t.days.column.Text(r) == ""
}

// orderList sorts the rows into depots and orders.
func (t *orderTable) orderList() model.OrderList {
	t.places.settleChanges(t.drafts)
	t.findDepots()
	var lines []model.Order
	var rows []table.Row
	for _, d := range t.drafts {
		ofDraft := t.depotOfDraft(d)
		for _, c := range d.calls {
			t.Checkpoint()
			if !c.role.isStop() {
				continue
			}
			if t.lacksDate(c.row) {
				t.days.column.Date(c.row) // reports that it is missing
			}
			line := model.Order{Stop: c.Stop, Date: d.Date, Vehicles: t.classesOf(c.row)}
			line.Depot = cmp.Or(t.depotOfRow(c), ofDraft)
			t.places.complete(&line.Location, d.Date)
			lines = append(lines, line)
			rows = append(rows, c.row)
		}
	}
	t.settleDepots(lines)
	if t.Failed() {
		return model.OrderList{}
	}
	t.noticeRepeats(rows)
	slices.SortStableFunc(lines, func(a, b model.Order) int { return cmp.Compare(a.Row, b.Row) })
	for i, line := range lines {
		t.fitToShift(&lines[i], t.depots.hoursFor(line.Depot))
	}
	return model.OrderList{Orders: t.joinLines(lines), Depots: t.depots.list, File: t.File}
}

// classesOf reads the vehicle classes that may serve a row, such as "van" or "van; truck". It is nil if any may.
func (t *orderTable) classesOf(r table.Row) []string {
	text := t.Columns[table.FieldVehicle].OptionalID(r)
	if slices.Contains([]string{"", "any", "all"}, value.Fold(text)) {
		return nil
	}
	var classes []string
	for class := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
		if class = strings.TrimSpace(class); class != "" {
			classes = append(classes, class)
		}
	}
	slices.Sort(classes)
	return slices.Compact(classes)
}
