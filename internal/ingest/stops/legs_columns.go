package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// drivingTimeWords set a leg's duration apart from the time spent at a stop.
var drivingTimeWords = value.NewWordSet("travel drive driving leg transit traveltime drivetime fahrzeit trajet " +
	"conduite viaje viagem viaggio reistijd rijtijd")

// findLegColumns finds the columns that measure what was driven.
// It returns nil if no column may measure legs, or a matrix does that.
func (t *routeTable) findLegColumns(hasMatrix bool) *legColumns {
	named := map[table.Field]*table.Column{}
	for _, f := range legFields {
		named[f] = t.Columns[f]
		delete(t.Columns, f)
	}
	if hasMatrix {
		return nil
	}
	legs := t.chooseDistances(named)
	if legs == nil {
		return nil
	}
	t.Columns[legs.reading] = legs.distance
	if legs.departure != nil {
		t.Columns[table.FieldOdometerStart] = legs.departure
	}
	c := named[table.FieldDuration]
	if t.holdsDrivingTimes(c) && (legs.reading != table.FieldOdometer || legs.departure != nil) {
		legs.duration = c
		legs.durationUnit = t.ColumnUnit(c, value.Duration)
		t.Columns[table.FieldDuration] = c
	}
	if table.NamesOdometer(legs.distance.Header) || legs.departure != nil {
		legs.distance.ExpectThousands()
		legs.departure.ExpectThousands()
	}
	legs.distanceUnit = t.distanceUnit(legs)
	legs.breaks = map[int]table.Row{}
	return legs
}

// chooseDistances prefers what the user named, and then the column that is clearest about what was driven.
func (t *routeTable) chooseDistances(named map[table.Field]*table.Column) *legColumns {
	readAs := func(f table.Field) *legColumns {
		legs := &legColumns{reading: f, distance: named[f]}
		if f == table.FieldOdometer {
			legs.departure = named[table.FieldOdometerStart]
		}
		return legs
	}
	for _, f := range distanceFields {
		if named[f] != nil && named[f].Mapped {
			return readAs(f)
		}
	}
	if pair := t.findOdometerPair(); pair != nil {
		return pair
	}
	for _, f := range []table.Field{table.FieldFromPrevious, table.FieldToNext, table.FieldOdometer} {
		if named[f] != nil && t.holdsMeasures(named[f]) {
			return readAs(f)
		}
	}
	if c := t.clearestDistances(named[table.FieldDistance]); c != nil {
		return &legColumns{reading: table.FieldDistance, distance: c}
	}
	return nil
}

// findOdometerPair recognises the readings at both ends of each leg by their values, since
// their headers are too many: "Km départ" and "Km arrivée", "Opening km" and "Closing km".
func (t *routeTable) findOdometerPair() *legColumns {
	const mostTried = 10
	if slices.ContainsFunc(distanceFields, t.IsMapped) {
		return nil
	}
	readings := slices.DeleteFunc(t.Unused(), func(c *table.Column) bool {
		measures, _ := value.NamedDimension(c.Header)
		isLeg := slices.Contains([]table.Field{table.FieldFromPrevious, table.FieldToNext}, table.LegField(c.Header))
		return isLeg || (measures != value.Distance && !table.NamesOdometer(c.Header))
	})
	readings = readings[:min(len(readings), mostTried)]
	for _, departure := range readings {
		for _, arrival := range readings {
			if t.isOdometerPair(departure, arrival) {
				return &legColumns{reading: table.FieldOdometer, distance: arrival, departure: departure}
			}
		}
	}
	return nil
}

// isOdometerPair reports whether a count rises from one column to another on most rows, and goes on from there.
// Planned and actual km rise too, so unless a header speaks of a beginning, it takes many rows that follow on exactly.
func (t *routeTable) isOdometerPair(departure, arrival *table.Column) bool {
	rows := t.Body[:min(len(t.Body), sampleRows)]
	arrivals := make([]float64, len(rows))
	for i, r := range rows {
		arrivals[i], _ = arrival.Peek(r)
	}
	var rising, falling, resumed, following int
	for i, r := range rows {
		from, ok := departure.Peek(r)
		if ok && from > arrivals[i] && arrivals[i] > 0 {
			falling++
		}
		if !ok || from >= arrivals[i] {
			continue
		}
		rising++
		if slices.Contains(arrivals, from) {
			resumed++
		}
		if i > 0 && from == arrivals[i-1] {
			following++
		}
	}
	if 2*rising <= len(rows) || 10*falling > len(rows) {
		return false
	}
	if table.NamesBeginning(departure.Header) {
		return 2*resumed >= rising
	}
	return following >= minCallsToJudge && 2*following > len(rows)
}

// clearestDistances chooses among the columns whose headers say just that they are distances. It warns of a tie.
func (t *routeTable) clearestDistances(synonym *table.Column) *table.Column {
	if t.IsMapped(table.FieldDistance) {
		return nil
	}
	candidates := slices.DeleteFunc(t.Unused(), func(c *table.Column) bool {
		isLength := t.form == rowIsLeg && synonym != nil && c.Index == synonym.Index
		isDistance := isLength || table.LegField(c.Header) == table.FieldDistance
		return !isDistance || !t.holdsMeasures(c)
	})
	if len(candidates) == 0 {
		return nil
	}
	best := slices.MinFunc(candidates, func(a, b *table.Column) int {
		return cmp.Compare(table.ClarityOf(a.Header), table.ClarityOf(b.Header))
	})
	for _, rival := range candidates {
		isAsClear := rival.Index != best.Index && table.ClarityOf(rival.Header) == table.ClarityOf(best.Header)
		if isAsClear && t.form == rowIsLeg && rival.Unit(value.Kilometres) == best.Unit(value.Kilometres) {
			t.WarnAll(rival.HeaderSpot(),
				"the legs are measured by %q alone, and %q is left out; choose with --column distance=HEADER",
				value.Clip(best.Header), value.Clip(rival.Header))
		}
	}
	return best
}

func (t *routeTable) holdsDrivingTimes(c *table.Column) bool {
	if c == nil || c.Mapped {
		return c != nil
	}
	namesDrivingTime := drivingTimeWords.HasAny(value.HeaderWords(c.Header))
	isOfLeg := t.form == rowIsLeg && value.Fold(c.Header) != "time"
	return (namesDrivingTime || isOfLeg) && t.holdsMeasures(c)
}

// distanceUnit lets an odometer that states no unit count miles, if another column does.
func (t *routeTable) distanceUnit(legs *legColumns) value.Unit {
	_, isStated := value.StatedUnit(legs.distance.UnitText, value.Distance)
	if legs.reading != table.FieldOdometer || isStated || t.Options.DistanceUnit != "" {
		return t.ColumnUnit(legs.distance, value.Distance)
	}
	for _, c := range t.Unused() {
		if c.Unit(value.Kilometres) == value.Miles {
			t.Notice(legs.distance.HeaderSpot(),
				"the readings are taken as miles, like the column %q; --distance-unit changes that", value.Clip(c.Header))
			return value.Miles
		}
	}
	return t.ColumnUnit(legs.distance, value.Distance)
}

// A column is judged by at most this many rows, or routes.
const sampleRows, sampleRoutes = 1000, 200

// holdsMeasures reports whether most of a column's values are measures, and not all of them 0.
func (t *routeTable) holdsMeasures(c *table.Column) bool {
	c.CheckComputed()
	balance := 0
	anyPositive := false
	for _, r := range t.Body[:min(len(t.Body), sampleRows)] {
		number, isNumber := c.Peek(r)
		cell := r.At(c.Index)
		switch {
		case cell.IsMeasure():
			balance++
			anyPositive = anyPositive || !isNumber || number > 0
		case !value.IsNoValue(cell.Text):
			balance--
		}
	}
	return balance > 0 && anyPositive
}
