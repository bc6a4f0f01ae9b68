package stops

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// findOrderColumn keeps a column such as "Stop Number" as the driving order,
// if its numbers are places in a route rather than ids.
func (t *routeTable) findOrderColumn() {
	c := t.Columns[table.FieldSeq]
	if t.IsMapped(table.FieldSeq) || (c != nil && !c.Guessed) {
		return
	}
	// A column headed "Stop" was taken for the name, but may hold the stop's number.
	names := t.Columns[table.FieldName]
	if c == nil && names != nil && !names.Mapped && value.Fold(names.Header) == "stop" {
		c = t.NewColumn(names.Index)
		c.Guessed = true
	}
	delete(t.Columns, table.FieldSeq)
	// A plan has its column for the actual order still blank.
	unused := t.Unused()
	i := slices.IndexFunc(unused, func(c *table.Column) bool { return table.Suggests(c.Header, table.FieldSeq) })
	if c == nil && i >= 0 {
		c = unused[i]
		c.Guessed = true
	}
	if c == nil && len(unused) == 0 && t.days.datedBy == nil {
		return
	}
	routes := t.likelyRoutes()
	wasDrivenOtherwise := c != nil && table.IsPlanned(c.Header) && t.arrivalsConfirm(routes)
	if c != nil && !wasDrivenOtherwise {
		t.judgeOrderColumn(c, routes)
	}
	if t.Columns[table.FieldSeq] == nil && t.form == rowIsStop {
		t.warnOfRowOrder(routes)
		t.checkArrivals(routes)
	}
}

func (t *routeTable) judgeOrderColumn(c *table.Column, routes [][]table.Row) {
	c.CheckComputed()
	step, isCounted := countingStep(c)
	isAlsoName := t.Columns[table.FieldName] != nil && t.Columns[table.FieldName].Index == c.Index
	isLoose := table.CountsLoosely(c.Header)
	if !isCounted && !isAlsoName && !isLoose {
		t.Notice(c.HeaderSpot(),
			"this column doesn't hold whole numbers, so the rows give the driving order; "+
				"number the stops, or sort the rows")
	}
	if !isCounted || (isLoose && !countsEachRoute(c, t.firstLines(routes))) {
		return
	}
	isShared := t.isSharedByPlaces(c)
	switch {
	case isAlsoName && !isShared && t.Columns[table.FieldLocation] == nil:
		return
	case isShared || isDense(c, routes, step):
		t.Columns[table.FieldSeq] = c
		if isAlsoName {
			delete(t.Columns, table.FieldName)
		}
	case !isAlsoName && slices.ContainsFunc(routes, func(rows []table.Row) bool { return !ascends(c, rows) }):
		t.Notice(c.HeaderSpot(),
			"these numbers look like ids, so the rows give the driving order; "+
				"if the numbers do, use --column seq=HEADER")
	}
}

// warnOfRowOrder warns of a column that we can't name, but that counts each route's rows in another order than theirs.
func (t *routeTable) warnOfRowOrder(routes [][]table.Row) {
	const minRowsToJudge = 6 // fewer small numbers could be anything
	if len(t.Body) < minRowsToJudge {
		return
	}
	for _, c := range t.Unused() {
		// A van is loaded in the reverse of the driving order.
		isShuffled := func(rows []table.Row) bool {
			reversed := placeNumbers(c, rows)
			slices.Reverse(reversed)
			return !ascends(c, rows) && !slices.IsSorted(reversed)
		}
		if countsEachRoute(c, routes) && slices.ContainsFunc(routes, isShuffled) {
			t.WarnAll(c.HeaderSpot(), "the rows give the driving order, though the column %q counts the stops in another; "+
				"if that is how they were driven, use --column seq=HEADER, and otherwise --column seq=", value.Clip(c.Header))
			return
		}
	}
}

// firstLines keeps one row of each run at one place, such as an order's lines.
func (t *routeTable) firstLines(routes [][]table.Row) [][]table.Row {
	isSamePlace := func(a, b table.Row) bool { return t.Keys() != nil && t.Keys().Text(a) == t.Keys().Text(b) }
	firsts := make([][]table.Row, len(routes))
	for i, rows := range routes {
		firsts[i] = slices.CompactFunc(slices.Clone(rows), isSamePlace)
	}
	return firsts
}

// countsEachRoute reports whether each route's numbers run from 0 or 1, with none missing and none twice.
func countsEachRoute(c *table.Column, routes [][]table.Row) bool {
	for _, rows := range routes {
		numbers := placeNumbers(c, rows)
		slices.Sort(numbers)
		if 2*len(numbers) < len(rows) || (numbers[0] != 0 && numbers[0] != 1) {
			return false
		}
		for i, number := range numbers {
			if number != numbers[0]+float64(i) {
				return false
			}
		}
	}
	return true
}

// decoratedNumber matches "#3" and "3 of 12".
var decoratedNumber = regexp.MustCompile(`^#? ?(\d{1,4})(?: ?(?:/|of|von|de|sur|van|di) ?\d+)?$`)

// placeNumber reads a row's place in its route, and reports nothing if there is none.
func placeNumber(c *table.Column, r table.Row) (float64, bool) {
	if number, ok := c.Peek(r); ok {
		return number, true
	}
	match := decoratedNumber.FindStringSubmatch(c.Text(r))
	if match == nil {
		return 0, false
	}
	number, err := strconv.ParseFloat(match[1], 64)
	return number, err == nil
}

func placeNumbers(c *table.Column, rows []table.Row) []float64 {
	var numbers []float64
	for _, r := range rows {
		if number, ok := placeNumber(c, r); ok {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// isUnnumbered recognises what stands in a column of numbers for a depot: nothing, or a word such as "Start".
func isUnnumbered(text string) bool { return value.IsNoValue(text) || !roleOf(text).isStop() }

// readSeq reads a row's place in its route.
func (t *routeTable) readSeq(r table.Row) (float64, bool) {
	c := t.Columns[table.FieldSeq]
	if _, isPlain := c.Peek(r); c != nil && !isPlain {
		if number, ok := placeNumber(c, r); ok || isUnnumbered(c.Text(r)) {
			return number, ok
		}
	}
	return c.Float(r)
}

// countingStep is the greatest common divisor of a column of whole numbers, such as 10 for 10, 20, 30.
func countingStep(c *table.Column) (step int64, isCounted bool) {
	for _, r := range c.Body {
		number, ok := placeNumber(c, r)
		if !ok && !isUnnumbered(c.Text(r)) {
			return 0, false
		}
		if number != math.Floor(number) || number < 0 {
			return 0, false
		}
		step = gcd(step, int64(number))
	}
	return step, step > 0
}

// gcd is Euclid's algorithm for the greatest common divisor.
func gcd(a, b int64) int64 {
	for b > 0 {
		remainder := a % b
		a = b
		b = remainder
	}
	return a
}

// isSharedByPlaces reports whether one number goes with two places, as no id does.
func (t *routeTable) isSharedByPlaces(c *table.Column) bool {
	for _, f := range []table.Field{table.FieldLocation, table.FieldCustomer, table.FieldName, table.FieldLat, table.FieldX} {
		places := t.Columns[f]
		if places == nil || places.Index == c.Index {
			continue
		}
		placeOf := map[string]string{}
		for _, r := range t.Body {
			t.Checkpoint()
			if earlier, seen := placeOf[c.Text(r)]; seen && c.Text(r) != "" && earlier != places.Text(r) {
				return true
			}
			placeOf[c.Text(r)] = places.Text(r)
		}
		break
	}
	return false
}

// isDense reports whether each route's numbers leave few gaps. The way home may be number 999.
func isDense(c *table.Column, routes [][]table.Row, step int64) bool {
	for _, rows := range routes {
		numbers := placeNumbers(c, rows)
		numbers = slices.DeleteFunc(numbers, func(number float64) bool { return number == 99 || value.IsLimit(number) })
		if len(numbers) == 0 {
			continue
		}
		steps := (slices.Max(numbers) - slices.Min(numbers)) / float64(step)
		if steps >= 2*float64(len(numbers)) {
			return false
		}
	}
	return true
}

func ascends(c *table.Column, rows []table.Row) bool { return slices.IsSorted(placeNumbers(c, rows)) }
