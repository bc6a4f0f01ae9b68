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
	s.Add(paragraphf("If every location left, the routes would cost %s less: revenue below that is worse than losing the customer. "+
		"Its fair share of the routes is %s. Served with nobody else on board, it would cost %s.%s",
		r.money(avoided.Amount), r.money(fair.Amount), r.money(alone.Amount), r.rangeVerdict()))

	table := doc.Table{Columns: columns("Measure", "Cost", "Per drop", "Per unit", "Revenue less cost")}
	var bars []chart.Bar
	add := func(name string, p RangePoint, main bool) {
		table.Add(doc.Text(name), doc.Amount(p.Amount), doc.Amount(p.PerDrop), doc.Amount(p.PerUnit), doc.Amount(p.Margin))
		bars = append(bars, chart.Bar{Label: name, Value: r.money(p.Amount), Main: main})
	}
	add("Avoided if it left", avoided, false)
	add("Fair share", fair, true)
	add("Served alone", alone, false)
	var revenue chart.Bar
	if fair.Margin != "" {
		revenue = chart.Bar{Label: "Revenue", Value: r.money(r.Total.Revenue)}
	}
	s.Add(chart.Bars(bars, revenue), table)
	belowRange := decimalOf(fair.Amount).LessThan(decimalOf(avoided.Amount))
	aboveRange := decimalOf(fair.Amount).GreaterThan(decimalOf(alone.Amount))
	if belowRange || aboveRange {
		s.Add(doc.Note("The fair share lies outside the other two. It is an average over every order in which stops could join a route, " +
			"and it includes part of the routes' detours and adjustments, so it need not fall between them."))
	}
	return s
}

// rangeVerdict says where the revenue lies in the range, in a sentence that starts with a space.
func (r Report) rangeVerdict() string {
	switch {
	case r.Range.Fair.Margin == "":
		return ""
	case decimalOf(r.Range.Avoided.Margin).IsNegative():
		return " Today's revenue doesn't cover even the cost that would go away."
	case decimalOf(r.Range.Fair.Margin).IsNegative():
		return " Today's revenue makes it worth keeping, but other customers carry part of its share."
	}
	return " Today's revenue covers its fair share."
}

func (r Report) leverSection() doc.Section {
	s := doc.Section{Sheet: "Levers", Title: "Levers other than price"}
	if r.ForCustomer {
		s.Title = "What would lower the cost"
	}
	table := doc.Table{Columns: columns("What if", "Cost a week", "Would be", "Change", "Change for all routes")}
	var explanations []doc.Block
	add := func(name string, lever *Lever, premise string) {
		text := premise + " " + r.leverOutcome(*lever)
		explanations = append(explanations, doc.Heading(name), doc.Paragraph(text))
		if lever.Change != "" {
			table.Add(
				doc.Text(name),
				doc.Amount(lever.Before),
				doc.Amount(lever.After),
				doc.Amount(lever.Change).Signed(),
				doc.Amount(lever.RoutesChange).Signed(),
			)
		}
	}
	if lever := r.Levers.FewerVisits; lever != nil {
		where := lever.Locations[0]
		if len(lever.Locations) > 1 {
			where = fmt.Sprintf("each of the %s served on several days", count(len(lever.Locations), "location"))
		}
		premise := fmt.Sprintf("Drop the costliest day at %s, and deliver the same goods on the other days.", where)
		add("One visit fewer a week", lever, premise)
	} else if r.Levers.Recruiting != nil {
		week := r.Levers.Recruiting.Week
		text := paragraphf("There is none to drop: no location was served on more than one day of %s.", week)
		explanations = append(explanations, doc.Heading("One visit fewer a week"), text)
	}
	if lever := r.Levers.Recruiting; lever != nil {
		premise := fmt.Sprintf("Recruit a customer next door to %s, served on the same days.", lever.Locations[0])
		add("A new neighbour", lever, premise)
	}
	if len(table.Rows) > 0 {
		s.Add(table)
	}
	s.Add(explanations...)
	s.Add(r.dropSizeBlocks()...)
	return s
}

func (r Report) dropSizeBlocks() []doc.Block {
	sizes := r.Levers.DropSize
	if sizes == nil {
		return nil
	}
	forTarget := "For a margin of " + target(r.Pricing.TargetMargin)
	table := doc.Table{
		Columns: columns("Units a drop today", "To cover the avoidable cost", "To cover the fair share", forTarget),
	}
	table.Add(doc.Tenths(&sizes.Today), doc.Tenths(&sizes.Avoided), doc.Tenths(&sizes.BreakEven), doc.Tenths(&sizes.Target))
	text := paragraphf("At today's revenue per unit, a drop breaks even at %s units. Drops that earned less than they cost: %s of %s.",
		doc.Tenths(&sizes.BreakEven), number(sizes.LosingDrops), number(r.Total.Drops))
	return []doc.Block{doc.Heading("The break-even drop size"), text, table}
}

func (r Report) leverOutcome(l Lever) string {
	switch {
	case l.Failure != "":
		return fmt.Sprintf("This couldn't be priced on the routes of %s: %s.", l.Week, l.Failure)
	case l.Change == "":
		return fmt.Sprintf("This couldn't be priced on the routes of %s.", l.Week)
	}
	moves := func(change model.Amount) string {
		if decimalOf(change).IsZero() {
			return "stays the same"
		}
		about := ""
		if l.Estimate {
			about = "an estimated "
		}
		return fmt.Sprintf("%s by %s%s", byDirection(change, "rises", "falls"), about, r.money(change).Abs())
	}
	text := fmt.Sprintf("With the routes of %s planned anew, that week's cost to serve %s.", l.Week, moves(l.Change))
	if l.RoutesChange != "" {
		text += fmt.Sprintf(" The cost of all routes together %s.", moves(l.RoutesChange))
	}
	return text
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
