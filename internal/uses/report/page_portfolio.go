package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/render/chart"
	doc "fairmile/internal/render/document"

	"fairmile/internal/model"
)

const (
	// chartedCandidates is as many as fit on page one.
	chartedCandidates = 6
	// printedCandidates is as many as anyone reads on paper.
	printedCandidates = 500
)

func (p Portfolio) summary() doc.Section {
	const whaleHeight = 155
	s := doc.Section{Sheet: "Summary"}
	cautions := p.Cautions()
	s.Add(cautions.alertBlocks()...)
	candidatesTitle := "The largest shortfalls"
	if p.Whale != nil {
		s.Add(p.marginOverview()...)
	} else {
		s.Add(p.costOverview()...)
		candidatesTitle = "The largest excess costs"
	}
	s.Add(p.yearBlocks(p.Total, p.Year, "Shortfall to target", p.Shortfall)...)
	if p.Whale != nil {
		s.Add(p.whaleChart().Drawing(whaleHeight))
	}
	if bars := p.firstCandidates(); len(bars) > 0 {
		drawing := chart.Bars(bars, chart.Bar{})
		drawing.Title = candidatesTitle
		s.Add(drawing)
	}
	s.Add(cautions.noteBlocks(p.ratesNote(p.Rates), p.uncertainty(p.Total))...)
	return s
}

// marginOverview opens a portfolio that has margins.
func (p Portfolio) marginOverview() []doc.Block {
	shortfall := doc.Tile{
		Label: "Shortfall to target",
		Value: p.money(p.Shortfall),
		Note:  model.Counted(p.BelowTarget, "customer") + " below " + target(p.TargetMargin),
	}
	tiles := slices.Concat(doc.Tiles{p.costTile(p.Total)}, p.revenueTiles(p.Total), doc.Tiles{shortfall})
	return []doc.Block{doc.Lead(p.whaleSentence()), tiles}
}

// costOverview opens a portfolio that has none.
func (p Portfolio) costOverview() []doc.Block {
	lack := "With no revenue to set against that,"
	if p.Total.Revenue != "" {
		lack = "With the cost of goods missing, their margins are unknown, so"
	}
	lead := fmt.Sprintf("Serving %s %s. %s they are ranked by how much more they cost than the average.",
		model.Counted(len(p.Customers), "customer"), p.cost(p.Total), lack)
	tiles := slices.Concat(doc.Tiles{p.costTile(p.Total), p.perDropTile(p.Total)}, p.revenueTiles(p.Total), distanceTiles(p.Total))
	return append([]doc.Block{doc.Lead(lead)}, evenRows(tiles)...)
}

func (p Portfolio) firstCandidates() (bars []chart.Bar) {
	nameOf := distinctNames(p.Customers)
	for _, c := range p.Customers[:min(len(p.Customers), chartedCandidates)] {
		score := c.Shortfall
		if p.Whale == nil {
			score = c.ExcessCost
		}
		if decimalOf(score).IsPositive() {
			bars = append(bars, chart.Bar{Label: nameOf(c), Value: p.money(score)})
		}
	}
	return bars
}

func (p Portfolio) whaleSentence() string {
	w := p.Whale
	customers := model.Counted(len(w.Cumulative), "customer")
	if len(w.Cumulative) < len(p.Customers) {
		customers = fmt.Sprintf("the %s whose margin is known", customers)
	}
	text := fmt.Sprintf("Of %s, %s earned more than their goods and their cost to serve, by %s in all.",
		customers, number(w.Profitable), p.money(w.Peak))
	if w.Losing > 0 {
		text += fmt.Sprintf(" Losses at %s took %s off that.", model.Counted(w.Losing, "customer"), p.money(w.Lost))
	}
	goal := target(p.TargetMargin)
	if p.BelowTarget == 0 {
		return text + fmt.Sprintf(" All of them meet the target margin of %s.", goal)
	}
	return text + fmt.Sprintf(" Lifting everyone to a margin of at least %s would add %s.", goal, p.money(p.Shortfall))
}

func (p Portfolio) whaleChart() chart.Whale {
	whale := chart.Whale{
		Title:  "Cumulative margin, " + p.Currency,
		XTitle: "Customers, from the most profitable to the least",
		Peak:   p.Whale.Profitable,
		Top:    p.money(p.Whale.Peak),
		End:    p.money(p.Whale.Cumulative[len(p.Whale.Cumulative)-1]),
	}
	if p.Total.StatedGrossMargin != 0 {
		whale.Title = "Cumulative estimated margin, " + p.Currency
	}
	for _, total := range p.Whale.Cumulative {
		whale.Totals = append(whale.Totals, decimalOf(total).InexactFloat64())
	}
	return whale
}

var rankingTitles = []string{
	"Shortfall", "Price change", "Excess cost", "+Cumulative margin",
	"+Cost a year, extrapolated", "Shortfall a year, extrapolated", "+Merged into it", "Routes are",
}

func (p Portfolio) rankingSection() doc.Section {
	figures := figureColumnsFor(p.Total, p.Customers)
	titles := slices.Concat([]string{"Rank", "+Id", "Customer"}, figures.titles(), rankingTitles)
	table := doc.Table{Columns: columns(titles...), Limit: printedCandidates}
	if p.Total.Revenue != "" {
		// Paper has room for the columns about revenue only if these are left to the workbook.
		lesser := []string{"Drop size", "Per unit", goodsTitle(figures.kind), figures.kind.Label()}
		if p.Whale != nil && len(p.Whale.Cumulative) == len(p.Customers) {
			lesser = append(lesser, "Excess cost")
		}
		for i, column := range table.Columns {
			if slices.Contains(lesser, column.Title) {
				table.Columns[i].Detail = true
			}
		}
	}
	nameOf := distinctNames(p.Customers)
	for _, c := range p.Customers {
		who := []doc.Value{doc.Int(c.Rank), doc.Text(c.Customer), doc.Text(nameOf(c))}
		table.Add(slices.Concat(who, figures.cells(c.Figures), c.rankingCells())...)
	}
	noRanking := make([]doc.Value, len(rankingTitles))
	table.Total = slices.Concat([]doc.Value{{}, {}, doc.Text("All customers")}, figures.cells(p.Total), noRanking)
	return doc.Section{Sheet: "Customers", Title: "The ranking", Blocks: []doc.Block{table}}
}

// rankingCells returns a value for each of rankingTitles.
func (c Candidate) rankingCells() []doc.Value {
	year := cmp.Or(c.Year, &YearFigures{})
	return []doc.Value{
		doc.Amount(c.Shortfall),
		doc.Percent(c.PriceChange).Signed(),
		doc.Amount(c.ExcessCost),
		doc.Amount(c.CumulativeMargin),
		doc.Amount(year.Amount),
		doc.Amount(year.Shortfall),
		doc.Text(strings.Join(c.Merged, "; ")),
		planCell(c.Figures),
	}
}

func (p Portfolio) methodSection() doc.Section {
	s := methodSection(p.Total, p.Reliance)
	if p.Whale != nil {
		s.Add(paragraphf("A customer's shortfall is the further revenue that would bring its margin to %s; a negative one is room to spare. "+
			"Customers are ranked by it, and those who meet the target by their margin in percent. "+
			"A loss is no reason in itself to let a customer go, because part of its cost would stay and fall on its neighbours. "+
			"Its own report says how much would really go away.", target(p.TargetMargin)))
	}
	if p.Whale == nil || len(p.Whale.Cumulative) < len(p.Customers) {
		s.Add(doc.Paragraph("A customer whose revenue or goods are missing is ranked by excess cost: its cost, less what it would be at the average cost per unit, " +
			"or per drop where quantities are lacking."))
	}
	return s
}
