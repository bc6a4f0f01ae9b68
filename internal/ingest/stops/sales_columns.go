package stops

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

var (
	// goodsFields each give the cost of goods, the surest first.
	goodsFields = []table.Field{table.FieldGoods, table.FieldGrossProfit, table.FieldGrossMargin}
	// salesFields say what was sold at a stop.
	salesFields = slices.Concat([]table.Field{table.FieldRevenue}, goodsFields)

	// marginWords head columns of percentages about as often as columns of money.
	marginWords = value.NewWordSet("margin gm marge margen margem bruttomarge brutomarge")
)

// salesColumns read a row's revenue and the cost of its goods. Any of them may be nil.
type salesColumns struct {
	*table.Table
	revenue, goods, profit, percent *table.Column
	// costsAreNegative is set where the file writes costs as a ledger does, with a minus.
	costsAreNegative bool
	// percentIsFraction is set where 0.25 stands for 25%.
	percentIsFraction bool
}

// findSalesColumns settles which of a table's columns give the goods, and says why it leaves out any that seem to.
func findSalesColumns(t *table.Table) salesColumns {
	s := salesColumns{Table: t, revenue: t.Columns[table.FieldRevenue]}
	s.goods = s.chooseMoney(table.FieldGoods)
	s.profit = s.chooseMoney(table.FieldGrossProfit)
	if s.goods == nil && s.profit == nil {
		s.percent = t.Columns[table.FieldGrossMargin]
	}
	s.checkRevenue()
	s.keep(table.FieldGoods, s.goods)
	s.keep(table.FieldGrossProfit, s.profit)
	s.keep(table.FieldGrossMargin, s.percent)

	switch {
	case s.goods != nil && s.hasLedgerSigns():
		s.costsAreNegative = true
		s.Notice(s.goods.HeaderSpot(), "the costs of goods are negative, as in a ledger, so their signs were reversed")
	case s.percent != nil && s.percent.HasBareFractions():
		s.percentIsFraction = true
		s.Notice(s.percent.HeaderSpot(), "no gross margin is above 1, so they were read as fractions: 0.25 is 25%%")
	case !s.hasGoods():
		s.offerPercentages()
	}
	return s
}

func (s salesColumns) hasGoods() bool { return cmp.Or(s.goods, s.profit, s.percent) != nil }

func (s salesColumns) keep(f table.Field, c *table.Column) {
	if c == nil {
		delete(s.Columns, f)
	} else {
		s.Columns[f] = c
	}
}

// isNamed reports whether the user has said what a column holds, by a mapping or by giving it our own name.
// Any other column only seems to hold goods, and so is no reason to refuse a file.
func isNamed(c *table.Column) bool {
	return c.Mapped || slices.Contains(goodsFields, table.Field(c.Header))
}

// chooseMoney finds the column for a field: the first with a fitting header whose values are amounts of money.
func (s salesColumns) chooseMoney(f table.Field) *table.Column {
	best := s.Columns[f]
	if s.IsMapped(f) {
		return best
	}
	// A user who has chosen a column for the goods wants no other to overrule it.
	if slices.ContainsFunc(goodsFields, func(other table.Field) bool { return s.Columns[other] != nil && s.Columns[other].Mapped }) {
		return nil
	}
	candidates := slices.DeleteFunc(s.Unused(), func(c *table.Column) bool {
		meaning, _ := table.MeaningOf(c.Header)
		return meaning.Field != f
	})
	if best != nil {
		candidates = slices.Insert(candidates, 0, best)
	}
	for _, c := range candidates {
		if s.acceptAsMoney(c, f) {
			return c
		}
	}
	return nil
}

// acceptAsMoney reports whether a column holds amounts of money, and gives a notice if that is in doubt.
func (s salesColumns) acceptAsMoney(c *table.Column, f table.Field) bool {
	switch {
	case c.HoldsPercentages():
		return false
	case isNamed(c):
		return true
	}
	numbers := s.numbersOf(c)
	switch {
	case len(numbers) == 0:
		return false
	case slices.Min(numbers) == 0 && slices.Max(numbers) == 0:
		s.Notice(c.HeaderSpot(), "every amount is 0, so the column is left out; if that is right, use --column %s=HEADER", f)
		return false
	case f == table.FieldGrossProfit && s.mayBePercentages(c, numbers):
		s.Notice(c.HeaderSpot(), "the column may hold percentages, and is left out; "+
			"say which with --column gross_profit=HEADER for money, or --column gross_margin_percent=HEADER")
		return false
	}
	return c.IsReadable(func(c *table.Column, r table.Row) { s.amount(c, r) })
}

func (s salesColumns) numbersOf(c *table.Column) []float64 {
	var numbers []float64
	for _, r := range s.Body {
		if number, ok := peekAmount(c, r); ok {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// peekAmount is [table.Column.Peek] for money, which seldom has three decimals: it takes the text 1,234 for thousands.
func peekAmount(c *table.Column, r table.Row) (float64, bool) {
	number, ok := c.Peek(r)
	if n, _ := value.ParseNumeral(c.Text(r)); ok && n.Ambiguous != 0 && r.At(c.Index).Kind == table.CellText {
		number *= 1000
	}
	return number, ok
}

// mayBePercentages judges a column of gross profits that shows no percent sign.
func (s salesColumns) mayBePercentages(c *table.Column, numbers []float64) bool {
	if slices.Max(numbers) > 100 || c.ShowsCurrency() {
		return false
	}
	if c.HasBareFractions() {
		return true
	}
	var values, ratios []float64
	for _, r := range s.Body {
		profit, hasProfit := peekAmount(c, r)
		revenue, _ := peekAmount(s.revenue, r)
		if hasProfit && revenue > 0 {
			values = append(values, profit)
			ratios = append(ratios, profit/revenue)
		}
	}
	// A profit in money rises with the revenue, so its ratio to that is the steadier. A percentage is steadier itself.
	const fewestRows, clearly = 4, 2
	isEnough := len(values) >= fewestRows
	if marginWords.HasAny(value.HeaderWords(c.Header)) {
		isMoney := isEnough && clearly*variation(ratios) < variation(values)
		return !isMoney
	}
	return isEnough && clearly*variation(values) < variation(ratios)
}

// variation is the coefficient of variation.
func variation(values []float64) float64 {
	var mean, variance float64
	for _, x := range values {
		mean += x / float64(len(values))
	}
	for _, x := range values {
		variance += (x - mean) * (x - mean) / float64(len(values))
	}
	return math.Sqrt(variance) / math.Abs(mean)
}

// checkRevenue leaves out the columns that mean nothing beside the revenue that the table has.
func (s *salesColumns) checkRevenue() {
	if s.revenue == nil {
		if c := cmp.Or(s.profit, s.percent); c != nil && s.goods == nil {
			s.Notice(c.HeaderSpot(), "there is no revenue to set the column against, so it is left out; "+
				"name the column of sales with --column revenue=HEADER")
			s.profit = nil
			s.percent = nil
		}
		return
	}
	meaning, _ := table.MeaningOf(s.revenue.Header)
	if meaning.Field == table.FieldGrossProfit && s.hasGoods() {
		s.Notice(s.revenue.HeaderSpot(), "a gross profit is read as the revenue, so the goods aren't taken off it again; "+
			"for true margins, name the column of sales with --column revenue=HEADER")
		s.goods = nil
		s.profit = nil
		s.percent = nil
	}
}

// hasLedgerSigns reports whether some sales have a negative cost, and none a positive one.
func (s salesColumns) hasLedgerSigns() bool {
	found := false
	for _, r := range s.Body {
		goods, _ := s.goods.Peek(r)
		sale, _ := cmp.Or(s.revenue, s.profit).Peek(r)
		switch {
		case sale > 0 && goods > 0:
			return false
		case sale > 0 && goods < 0:
			found = true
		}
	}
	return found
}

// offerPercentages points to a column such as "GP %". It isn't read unasked, since it may be a mark-up or a net margin.
func (s salesColumns) offerPercentages() {
	if s.revenue == nil || s.IsMapped(table.FieldGrossMargin) {
		return
	}
	for _, c := range s.Unused() {
		words := value.HeaderWords(c.Header)
		isAboutProfit := marginWords.HasAny(words) || slices.Contains(words, "gp") || slices.Contains(words, "profit")
		if isAboutProfit && c.HoldsPercentages() {
			s.Notice(c.HeaderSpot(), "the column holds percentages, and is left out; "+
				"if they are gross profit in percent of revenue, read it with --column gross_margin_percent=HEADER")
			return
		}
	}
}
