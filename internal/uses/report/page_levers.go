package report

import (
	"fmt"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

const (
	fewerVisitsName = "One visit fewer a week"
	fortnightName   = "A visit every second week"
	recruitingName  = "A new neighbour"
)

// leverPage gathers the levers' figures in one table, and their explanations after it.
type leverPage struct {
	Scope
	table        doc.Table
	explanations []doc.Block
}

func (r Report) leverSection() doc.Section {
	s := doc.Section{Sheet: "Levers", Title: "Levers other than price"}
	if r.ForCustomer {
		s.Title = "What would lower the cost"
	}
	// There is a neighbour to recruit whenever there is a week to try levers on.
	if recruiting := r.Levers.Recruiting; recruiting != nil {
		page := leverPage{Scope: r.Scope}
		page.table.Columns = columns("What if", "Cost a week", "Would be", "Change", "Change a year",
			"Change for all routes", "All routes, a year")
		page.addFewerVisits(r.Levers.FewerVisits, recruiting.Week)
		page.addFortnight(r.Levers.Fortnight, recruiting.Week)
		page.add(recruitingName, *recruiting,
			fmt.Sprintf("Recruit a customer next door to %s, served on the same days.", recruiting.Locations[0]))
		if len(page.table.Rows) > 0 {
			s.Add(page.table, doc.Note(r.leverNote(recruiting.Week)))
		}
		s.Add(page.explanations...)
	}
	s.Add(r.dropSizeBlocks()...)
	return s
}

func (r Report) leverNote(week model.Week) string {
	note := "Each is priced alone, so they can't be added up, and each assumes that the customer orders as much as today."
	if r.Levers.WeeksAYear > 0 {
		note += fmt.Sprintf(" The year is an extrapolation: %s like %s.", model.Counted(r.Levers.WeeksAYear, "week"), week)
	}
	if !r.ForCustomer {
		note += " What you really save is the change for all routes: the rest only moves between customers."
	}
	return note
}

func (p *leverPage) addFewerVisits(lever *Lever, week model.Week) {
	if lever == nil {
		p.explain(fewerVisitsName, fmt.Sprintf("There is none to drop: no location was served on more than one day of %s.", week))
		return
	}
	where := lever.where("served on several days")
	premise := fmt.Sprintf("Drop the costliest day at %s, and deliver the same goods on the other days. "+
		"Those visits are taken to last no longer, so less may be saved.", where)
	p.add(fewerVisitsName, *lever, premise)
}

func (p *leverPage) addFortnight(lever *FortnightLever, week model.Week) {
	if lever == nil {
		p.explain(fortnightName, fmt.Sprintf("There is none to skip: no location of %s is served every week.", week))
		return
	}
	premise := fmt.Sprintf("Visit %s once in two weeks, on its cheapest day, with two weeks' goods. "+
		"That visit is taken to last as long as all that it replaces, so more may be saved.", lever.where("served every week"))
	if lever.WithVisit != "" {
		premise += fmt.Sprintf(" A week with the visit would cost %s and the week between %s, and the figures are their average.",
			p.money(lever.WithVisit), p.money(lever.WithoutVisit))
	}
	p.add(fortnightName, lever.Lever, premise)
}

// where names the lever's location, or counts those that fit a description.
func (l Lever) where(description string) string {
	if len(l.Locations) == 1 {
		return l.Locations[0]
	}
	return fmt.Sprintf("each of the %s %s", model.Counted(len(l.Locations), "location"), description)
}

func (p *leverPage) explain(name, text string) {
	p.explanations = append(p.explanations, doc.Heading(name), doc.Paragraph(text))
}

func (p *leverPage) add(name string, lever Lever, premise string) {
	p.explain(name, premise+" "+p.outcome(lever))
	if lever.Change == "" {
		return
	}
	p.table.Add(
		doc.Text(name),
		doc.Amount(lever.Before),
		doc.Amount(lever.After),
		doc.Amount(lever.Change).Signed(),
		doc.Amount(lever.YearlyChange).Signed(),
		doc.Amount(lever.RoutesChange).Signed(),
		doc.Amount(lever.YearlyRoutesChange).Signed(),
	)
}

func (p *leverPage) outcome(l Lever) string {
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
		return fmt.Sprintf("%s by %s%s", byDirection(change, "rises", "falls"), about, p.money(change).Abs())
	}
	text := fmt.Sprintf("With the routes of %s planned anew, a week's cost to serve %s.", l.Week, moves(l.Change))
	if l.RoutesChange != "" {
		text += fmt.Sprintf(" The cost of all routes together %s.", moves(l.RoutesChange))
	}
	if l.LoadUnchecked {
		text += " Whether the larger drops fit the vehicles is not checked, for lack of a capacity or a quantity."
	}
	return text
}

func (r Report) dropSizeBlocks() []doc.Block {
	const heading = doc.Heading("The break-even drop size")
	sizes := r.Levers.DropSize
	if sizes == nil {
		if r.Total.GrossProfit == "" || decimalOf(r.Total.GrossProfit).IsPositive() || !r.Total.hasQuantity() {
			return nil
		}
		return []doc.Block{heading, doc.Paragraph("There is none: the goods cost at least what they earn, so only a higher price can help.")}
	}

	goal := target(r.Pricing.TargetMargin)
	text := fmt.Sprintf("At today's gross profit per unit, a drop breaks even at %s units. Drops that earned less than they cost: %s of %s.",
		doc.Tenths(&sizes.BreakEven), number(sizes.LosingDrops), number(r.Total.Drops))
	forTarget := doc.Tenths(&sizes.Target)
	if sizes.TargetOutOfReach {
		forTarget = doc.Value{}
		text += fmt.Sprintf(" No drop is large enough for a margin of %s, because the goods alone leave no more than that.", goal)
	}
	table := doc.Table{
		Columns: columns("Units a drop today", "To cover the avoidable cost", "To cover the fair share", "For a margin of "+goal),
	}
	table.Add(doc.Tenths(&sizes.Today), doc.Tenths(&sizes.Avoided), doc.Tenths(&sizes.BreakEven), forTarget)
	return []doc.Block{heading, doc.Paragraph(text), table}
}
