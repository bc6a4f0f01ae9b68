package stops

import (
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// planColumns are what a stop list that Fairmile planned has beside the usual columns. Either may be nil.
type planColumns struct {
	planned, speedFactors *table.Column
}

// timetableHeaders head the times that a plan works out. They follow from the rest, so they are not read.
var timetableHeaders = value.NewWordSet("arrival begins departure")

// truths has many languages, since a spreadsheet translates TRUE and FALSE.
var truths = value.ByName(map[bool]string{
	true:  "true yes y 1 wahr vrai verdadero verdadeiro vero waar prawda sant ja oui si sim",
	false: "false no n 0 falsch faux falso onwaar falsz falskt nein non nao nee",
})

// isOurs reports whether the table is one that Fairmile planned.
func (p planColumns) isOurs() bool { return p.planned != nil }

// findPlanColumns recognises a planned stop list. Other exports have a column "Planned" too, for the stops that were
// expected, so it counts only if the user names it or it has our column "begins" beside it.
func findPlanColumns(t *table.Table) planColumns {
	unused := t.Unused()
	named := func(f table.Field) *table.Column {
		i := slices.IndexFunc(unused, func(c *table.Column) bool { return value.Fold(c.Header) == value.Fold(string(f)) })
		if t.IsMapped(f) || i < 0 {
			return t.Columns[f]
		}
		return unused[i]
	}
	planned := named(table.FieldPlanned)
	if planned == nil {
		delete(t.Columns, table.FieldSpeedFactor)
		return planColumns{}
	}
	hasBegins := slices.ContainsFunc(t.Header.Cells, func(c table.Cell) bool { return value.Fold(c.Text) == "begins" })
	if !planned.Mapped && (!hasBegins || !holdsTruths(planned)) {
		return planColumns{}
	}

	found := planColumns{planned: planned, speedFactors: named(table.FieldSpeedFactor)}
	t.Columns[table.FieldPlanned] = planned
	if found.speedFactors != nil {
		t.Columns[table.FieldSpeedFactor] = found.speedFactors
	}
	for _, c := range unused {
		if timetableHeaders[value.Fold(c.Header)] {
			t.PassOver(c)
		}
	}
	// A plan has a column for each size, and none of those stands in for quantities that its orders lacked.
	if c := t.Columns[table.FieldQuantity]; c != nil && !planned.Mapped && isSizeOfPlan(c) {
		delete(t.Columns, table.FieldQuantity)
	}
	t.DropFormulaGuards()
	return found
}

func isSizeOfPlan(c *table.Column) bool {
	_, isSize := table.Field(c.Header).Dimension()
	return isSize && !c.Mapped
}

func holdsTruths(c *table.Column) bool {
	for cell := range c.Cells {
		if _, ok := truths[value.Fold(cell.Text)]; !ok && cell.IsFilled() {
			return false
		}
	}
	return true
}

// markPlanned gives a route what the plan's columns say of it. It is planned if any of its rows is.
func (t *routeTable) markPlanned(d *draft) {
	if !t.plan.isOurs() {
		return
	}
	for _, c := range d.calls {
		text := t.plan.planned.Text(c.row)
		isPlanned, ok := truths[value.Fold(text)]
		if !ok && text != "" {
			t.Problem(t.plan.planned.Spot(c.row), "%q is neither true nor false; correct it, or leave the cell blank", value.Clip(text))
		}
		d.Planned = d.Planned || isPlanned
		t.readSpeedFactor(d, c.row)
	}
	// The plan of a VRPLIB instance costs the same only if its straight lines are rounded as they were.
	if kind, isRounded := roundedLines[t.Options.Rounding]; isRounded && t.places.positions.frame == model.Planar {
		d.Distances = model.Source{Kind: kind}
	}
}

var roundedLines = map[string]model.SourceKind{"nearest": model.TSPLIBEuc2D, "dimacs": model.TSPLIBDimacs}

func (t *routeTable) readSpeedFactor(d *draft, r table.Row) {
	column := t.plan.speedFactors
	factor, ok := column.Float(r)
	switch {
	case !ok || factor == 1:
	case factor < trip.SlowestFactor || factor > trip.FastestFactor:
		t.Problem(column.Spot(r), "%v is no speed factor; give one from %v to %v", factor, trip.SlowestFactor, trip.FastestFactor)
	case d.SpeedFactor != 0 && d.SpeedFactor != factor:
		t.Problem(column.Spot(r), "route %q has the speed factor %v here but %v in an earlier row; correct one", d.ID, factor, d.SpeedFactor)
	default:
		d.SpeedFactor = factor
	}
}
