package stops

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// form is what a row of a table of routes stands for.
type form uint8

const (
	rowIsStop form = iota
	rowIsLeg
	rowIsRoute
)

var (
	routeFields = []table.Field{
		table.FieldDate, table.FieldRoute, table.FieldTrip, table.FieldDriver, table.FieldPlate,
		table.FieldDepot, table.FieldVehicle, table.FieldRouteCost,
	}
	callFields = slices.Concat(salesFields, table.WindowFields, []table.Field{
		table.FieldType, table.FieldSeq, table.FieldQuantity, table.FieldService, table.FieldStopCost,
		table.FieldPlanned, table.FieldSpeedFactor,
	})
	depotPositionFields = []table.Field{table.FieldDepotLat, table.FieldDepotLon, table.FieldDepotX, table.FieldDepotY}

	stopLayout = listLayout(slices.Concat(locationFields, routeFields, callFields, depotPositionFields, legFields))
)

func listLayout(fields []table.Field) table.Layout {
	return table.Layout{
		Fields: fields,
		Needs: [][]table.Field{
			{table.FieldLocation},
			{table.FieldName},
			{table.FieldCustomer},
			{table.FieldLat},
			{table.FieldLon},
			{table.FieldLatLon},
			{table.FieldX, table.FieldY},
		},
		Doubtful: []table.Field{table.FieldDistance, table.FieldDuration, table.FieldGoods, table.FieldGrossProfit},
	}
}

// routeSheet picks the sheet that looks most like routes. It returns nil after reporting why it can't.
func routeSheet(doc *source.Document, in trip.Input) *table.Sheet {
	option := table.SheetBinds
	if in.Distances != nil && in.Distances.IsArchive() {
		option = table.SheetMayBind
	}
	return table.ReadSheet(doc, option, func(s *table.Sheet) int {
		// A sheet of legs beside a sheet of stops is more likely its matrix.
		if _, fields := s.FindHeader(stopLayout); fields > 0 {
			return 1 + fields
		}
		if findLegLog(s) != nil || findRouteCells(s) != nil {
			return 1
		}
		return 0
	})
}

func newRouteTable(s *table.Sheet) *routeTable {
	return &routeTable{
		index:       map[routeKey]*draft{},
		routesOn:    map[model.Date]int{},
		namedDepots: map[string]bool{s.Options.Depot: true},
	}
}

// openRouteTable settles a sheet's form and what each column holds. It returns nil after reporting why it can't.
func openRouteTable(s *table.Sheet, hasMatrix bool) *routeTable {
	t := newRouteTable(s)
	if log := findLegLog(s); log != nil {
		t.form = rowIsLeg
		t.Table = log.open()
	} else if cells := findRouteCells(s); cells != nil {
		t.form = rowIsRoute
		t.Table = cells.open()
	} else {
		t.Table = openList(s, stopLayout)
	}
	if t.Table == nil {
		return nil
	}

	t.findDates()
	t.findRouteColumn()
	t.findOrderColumn()
	if !t.findCallColumns(hasMatrix) {
		return nil
	}
	t.legs = t.findLegColumns(hasMatrix)
	if t.form != rowIsRoute {
		t.plan = findPlanColumns(t.Table)
		t.windows = findWindowColumns(t.Table, t.freeForWindows(), table.NamesALimit)
		t.sizes = findSizeColumns(t.Table, false).withoutLoneQuantity()
	}
	return t
}

// findCallColumns settles the columns that say where a call is, and what it brings. It reports whether it could.
func (t *routeTable) findCallColumns(hasMatrix bool) bool {
	t.findLoads()
	t.sales = findSalesColumns(t.Table)
	t.places = newPlaceIndex(t.Table, hasMatrix)
	if t.places == nil {
		return false
	}
	t.places.mayChange = t.spansWeeks()
	t.depotPositions = t.findDepotPositions()
	t.roles = t.findRoles()
	t.serviceUnit = t.Columns[table.FieldService].Unit(value.Minutes)
	for c := range t.Columns[table.FieldDepot].Cells {
		t.namedDepots[c.Label()] = true
	}
	return true
}

// freeForWindows lists the columns that may hold windows. One of timestamps may give the dates as well.
func (t *routeTable) freeForWindows() []*table.Column {
	free := t.Unused()
	if t.days.column != nil {
		free = append(free, t.days.column.Column)
	}
	return free
}

// openList makes a table of a sheet that has a location in each row. It returns nil after reporting why it can't.
func openList(s *table.Sheet, l table.Layout) *table.Table {
	if index, found := s.FindHeader(l); found > 0 {
		return s.NewTable(index, l)
	}
	header := s.LikelyHeader()
	if !s.CheckMappings(header, l) {
		return nil
	}
	if index, found := s.FindHeader(legLayout); found > 0 {
		s.Problem(source.Spot{Row: s.Rows[index].Number},
			"the rows are legs, but don't follow on from one another; "+
				"give a matrix with --distances beside its routes, "+
				"or read deliveries from a depot with --column depot=HEADER --column location=HEADER")
		return nil
	}
	refuseHeader(s, header)
	return nil
}

func refuseHeader(s *table.Sheet, header table.Row) {
	s.Problem(source.Spot{Row: header.Number},
		"no column of locations is among %s; "+
			`add a header row that has "location", or name the column with --column location=HEADER, `+
			"or those of a log with --column from=HEADER --column to=HEADER%s",
		value.Quoted(header.Texts()), s.EncodingHint(header))
}
