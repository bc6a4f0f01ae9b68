package report

import (
	"fmt"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	doc "fairmile/internal/render/document"
)

func (r Report) rangeSection() doc.Section {
	s := doc.Section{Sheet: "Negotiating range", Title: "The negotiating range"}
	if r.Range == nil {
		return s
	}
	avoided := r.Range.Avoided
	fair := r.Range.Fair
	alone := r.Range.StandAlone
	s.Add(paragraphf("If every location left, the routes would cost %s less: a gross profit below that is worse than losing the customer. "+
		"Its fair share of the routes is %s. Served with nobody else on board, it would cost %s.%s",
		r.money(avoided.Amount), r.money(fair.Amount), r.money(alone.Amount), r.rangeVerdict()))

	table := doc.Table{Columns: columns("Measure", "Cost", "Per drop", "Per unit", r.Total.MarginKind.Label())}
	var bars []chart.Bar
	add := func(name string, p RangePoint, main bool) {
		table.Add(doc.Text(name), doc.Amount(p.Amount), doc.Amount(p.PerDrop), doc.Amount(p.PerUnit), doc.Amount(p.Margin))
		bars = append(bars, chart.Bar{Label: name, Value: r.money(p.Amount), Main: main})
	}
	add("Avoided if it left", avoided, false)
	add("Fair share", fair, true)
	add("Served alone", alone, false)
	var grossProfit chart.Bar
	if fair.Margin != "" {
		grossProfit = chart.Bar{Label: grossProfitTitle(r.Total.MarginKind), Value: r.money(r.Total.GrossProfit)}
	}
	s.Add(chart.Bars(bars, grossProfit), table)
	belowRange := decimalOf(fair.Amount).LessThan(decimalOf(avoided.Amount))
	aboveRange := decimalOf(fair.Amount).GreaterThan(decimalOf(alone.Amount))
	if belowRange || aboveRange {
		s.Add(doc.Note("The fair share lies outside the other two. It is an average over every order in which stops could join a route, " +
			"and it includes part of the routes' detours and adjustments, so it need not fall between them."))
	}
	return s
}

// rangeVerdict says where the gross profit lies in the range, in a sentence that starts with a space.
func (r Report) rangeVerdict() string {
	switch {
	case r.Range.Fair.Margin == "":
		return ""
	case decimalOf(r.Range.Avoided.Margin).IsNegative():
		return " What it earns today doesn't cover even the cost that would go away." // Missing goods could only make this worse.
	case r.Total.LacksGoods() && decimalOf(r.Range.Fair.Margin).IsNegative():
		return " Even before goods, what it earns today doesn't cover its fair share."
	case r.Total.LacksGoods():
		return " Without the cost of goods, there is no telling whether it covers any of these."
	case decimalOf(r.Range.Fair.Margin).IsNegative():
		return " Today's gross profit makes it worth keeping, but other customers carry part of its share."
	}
	return " Today's gross profit covers its fair share."
}

var ruleNames = map[alloc.Method]string{
	alloc.Quantity:         "by quantity",
	alloc.Equal:            "equally per drop",
	alloc.QuantityDistance: "by quantity times distance",
	alloc.Depot:            "by distance from the depot",
}

func ruleName(basis model.Basis) string {
	if name, ok := ruleNames[basis.Method()]; ok {
		return name
	}
	return "by " + string(basis)
}

func (r Report) ruleSection() doc.Section {
	s := doc.Section{Sheet: "Rules of thumb", Title: "What a rule of thumb would charge"}
	if len(r.RulesOfThumb) == 0 {
		return s
	}
	today := r.RulesOfThumb[0]
	difference := fmt.Sprintf("%s %s than", r.money(today.Difference).Abs(), byDirection(today.Difference, "more", "less"))
	if decimalOf(today.Difference).IsZero() {
		difference = "the same as"
	}
	table := doc.Table{Columns: columns("Driving is split", "Cost", "Per drop", "Against the fair share", "In percent")}
	for _, rule := range r.RulesOfThumb {
		table.Add(
			doc.Text(ruleName(rule.Basis)),
			doc.Amount(rule.Amount),
			doc.Amount(rule.PerDrop),
			doc.Amount(rule.Difference).Signed(),
			doc.Percent(rule.Percent).Signed(),
		)
	}
	s.Add(paragraphf("Splitting each route's driving %s would charge %s, which is %s the fair share.",
		ruleName(today.Basis), r.money(today.Amount), difference))
	s.Add(table)
	return s
}
