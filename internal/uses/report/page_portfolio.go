package report

import (
	"fmt"
	"slices"

	"fairmile/internal/render/chart"
	doc "fairmile/internal/render/document"
)

const (
	// chartedCandidates is as many as fit on page one.
	chartedCandidates = 8
	// printedCandidates is as many as anyone reads on paper.
	printedCandidates = 500
)

func (p Portfolio) summary() doc.Section {
	s := doc.Section{Sheet: "Summary"}
	p.addHeadline(&s)
	candidatesTitle := "The largest shortfalls"
	if p.Whale != nil {
		s.Add(p.marginOverview()...)
	} else {
		s.Add(p.costOverview()...)
		candidatesTitle = "The largest excess costs"
	}
	if bars := p.firstCandidates(); len(bars) > 0 {
		drawing := chart.Bars(bars, chart.Bar{})
		drawing.Title = candidatesTitle
		s.Add(drawing)
	}
	addCaveats(&s, p.uncertainty(p.Total), p.Caveats)
	return s
}

// marginOverview opens a portfolio that has revenue.
func (p Portfolio) marginOverview() []doc.Block {
	const chartHeight = 215
	shortfall := doc.Tile{
		Label: "Shortfall to target",
		Value: p.money(p.Shortfall),
		Note:  count(p.BelowTarget, "customer") + " below " + target(p.TargetMargin),
	}
	tiles := slices.Concat(doc.Tiles{p.costTile(p.Total)}, p.revenueTiles(p.Total), doc.Tiles{shortfall})
	return []doc.Block{doc.Lead(p.whaleSentence()), tiles, p.whaleChart().Drawing(chartHeight)}
}

// costOverview opens a portfolio that has no revenue.
func (p Portfolio) costOverview() []doc.Block {
	lead := fmt.Sprintf("Serving %s cost %s. With no revenue to set against that, they are ranked by how much more they cost than the average.",
		count(len(p.Customers), "customer"), p.cost(p.Total))
	tiles := doc.Tiles{p.costTile(p.Total), p.perDropTile(p.Total)}
	tiles = append(tiles, distanceTiles(p.Total)...)
	return []doc.Block{doc.Lead(lead), tiles}
}

func (p Portfolio) firstCandidates() (bars []chart.Bar) {
	for _, c := range p.Customers[:min(len(p.Customers), chartedCandidates)] {
		score := c.Shortfall
		if p.Whale == nil {
			score = c.ExcessCost
		}
		if decimalOf(score).IsPositive() {
			bars = append(bars, chart.Bar{Label: c.Name, Value: p.money(score)})
		}
	}
	return bars
}

func (p Portfolio) whaleSentence() string {
	w := p.Whale
	text := fmt.Sprintf("Of %s, %s earned more than their cost to serve, by %s in all.",
		count(len(w.Cumulative), "customer"), number(w.Profitable), p.money(w.Peak))
	if w.Losing > 0 {
		text += fmt.Sprintf(" Losses at %s took %s off that.", count(w.Losing, "customer"), p.money(w.Lost))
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
		End:    p.money(p.Total.Margin),
	}
	for _, total := range p.Whale.Cumulative {
		whale.Totals = append(whale.Totals, decimalOf(total).InexactFloat64())
	}
	return whale
}

func (p Portfolio) rankingSection() doc.Section {
	rankingTitles := []string{"Shortfall", "Price change", "Excess cost", "+Cumulative margin"}
	titles := slices.Concat([]string{"Rank", "+Id", "Customer"}, figureTitles, rankingTitles)
	table := doc.Table{Columns: columns(titles...), Limit: printedCandidates}
	if p.Whale != nil {
		// Paper has room for the columns about revenue only if these are left to the workbook.
		lesser := []string{"Drop size", "Per unit", "Margin", "Excess cost"}
		for i, column := range table.Columns {
			if slices.Contains(lesser, column.Title) {
				table.Columns[i].Detail = true
			}
		}
	}
	for _, c := range p.Customers {
		who := []doc.Value{doc.Int(c.Rank), doc.Text(c.Customer), doc.Text(c.Name)}
		ranking := []doc.Value{
			doc.Amount(c.Shortfall),
			doc.Percent(c.PriceChange).Signed(),
			doc.Amount(c.ExcessCost),
			doc.Amount(c.CumulativeMargin),
		}
		table.Add(slices.Concat(who, c.cells(), ranking)...)
	}
	noRanking := make([]doc.Value, len(rankingTitles))
	table.Total = slices.Concat([]doc.Value{{}, {}, doc.Text("All customers")}, p.Total.cells(), noRanking)
	return doc.Section{Sheet: "Customers", Title: "The ranking", Blocks: []doc.Block{table}}
}

func (p Portfolio) methodSection() doc.Section {
	s := methodSection(p.Total)
	if p.Whale != nil {
		s.Add(paragraphf("A customer's shortfall is the further revenue that would bring its margin to %s; a negative one is room to spare. "+
			"Customers are ranked by it, and those who meet the target by their margin in percent. "+
			"A loss is no reason in itself to let a customer go, because part of its cost would stay and fall on its neighbours. "+
			"Its own report says how much would really go away.", target(p.TargetMargin)))
	}
	if p.Whale == nil || len(p.Whale.Cumulative) < len(p.Customers) {
		s.Add(doc.Paragraph("A customer without revenue is ranked by excess cost: its cost, less what it would be at the average cost per unit, " +
			"or per drop where quantities are lacking."))
	}
	p.addDetails(&s)
	return s
}
