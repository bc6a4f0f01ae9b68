package report

import (
	"slices"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

const howToGiveGoods = "To get them, import the cost of goods or the gross profit, or state a gross margin when you prepare the report. " +
	"State 100% if the revenue is already net of goods."

// Cautions are a report's caveats, sorted by how loudly a front should give them.
type Cautions struct {
	Outdated model.OutdatedWeeks
	// Alerts are the other things that must be known before any figure is used.
	Alerts []doc.Alert
	// Notes are the small print.
	Notes []string
}

// Cautions sorts the report's caveats.
func (r Report) Cautions() Cautions {
	withheld := "So this report gives no price change and no drop size to aim for."
	return r.cautions(r.OutdatedWeeks(), r.Total.MarginKind, withheld, r.Caveats)
}

// Cautions sorts the portfolio's caveats.
func (p Portfolio) Cautions() Cautions {
	withheld := "So customers with missing goods have no shortfall, no price change and no place on the whale curve."
	return p.cautions(p.OutdatedWeeks(), p.Total.MarginKind, withheld, p.Caveats)
}

// cautions sorts some caveats. withheld says which advice is left out if goods are missing.
func (r Reliance) cautions(outdated model.OutdatedWeeks, kind model.MarginKind, withheld string, caveats []string) Cautions {
	c := Cautions{Outdated: outdated, Notes: without(caveats, r.graveCaveats(outdated)...)}
	alert := func(title string, lines ...string) {
		c.Alerts = append(c.Alerts, doc.Alert{Title: title, Lines: lines})
	}
	if r.PlanCaveat != "" {
		alert("Planned, not driven", r.PlanCaveat)
	}
	if r.RoutesWarned > 0 {
		lines := slices.Concat([]string{r.warningSummary()}, r.Warnings)
		alert("Check before use: "+model.Counted(r.RoutesWarned, "route")+" with a warning", lines...)
	}
	if len(r.Gaps) > 0 {
		alert("These figures are not the whole picture", r.Gaps...)
	}
	switch {
	case r.MarginCaveat == "":
	case kind.CountsAllGoods():
		alert("The gross margin is stated, not measured", r.MarginCaveat)
	default:
		alert("These are not real margins", r.MarginCaveat, withheld+" "+howToGiveGoods)
	}
	return c
}

// alertBlocks open page one, where someone who reads nothing else will see them.
func (c Cautions) alertBlocks() (blocks []doc.Block) {
	if sentence := c.Outdated.Sentence(); sentence != "" {
		remedy := "For today's figures, prepare a new report."
		if c.Outdated.NeedComputing() {
			remedy = "Have those weeks computed again, or restated if they are closed, and prepare a new report."
		}
		blocks = append(blocks, doc.Alert{Title: "Outdated: don't rely on these figures", Lines: []string{sentence + " " + remedy}})
	}
	for _, alert := range c.Alerts {
		blocks = append(blocks, alert)
	}
	return blocks
}

// noteBlocks close page one, after some notes of the caller's.
func (c Cautions) noteBlocks(first ...string) []doc.Block {
	blocks := []doc.Block{doc.Heading("How far to rely on these figures")}
	for _, note := range without(slices.Concat(first, c.Notes), "") {
		blocks = append(blocks, doc.Note(note))
	}
	return blocks
}

// warningSection lists the warnings that page one only counts.
func (r Reliance) warningSection() doc.Section {
	const printedWarnings = 100
	s := doc.Section{Sheet: "Warnings", Title: "All warnings"}
	table := doc.Table{Columns: columns("Route and warning"), Limit: printedWarnings}
	for _, warning := range r.AllWarnings {
		table.Add(doc.Text(warning))
	}
	if len(table.Rows) > 0 {
		s.Add(table)
	}
	return s
}
