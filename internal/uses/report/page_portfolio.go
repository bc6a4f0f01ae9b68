package report

import (
	"fmt"
	"slices"

	"fairmile/internal/render/chart"
	doc "fairmile/internal/render/document"
)

const (
	// chartedCandidates fit on page one, and printedCandidates are as many as anyone reads on paper.
	chartedCandidates = 8
	printedCandidates = 500
)

func (p Portfolio) summary() doc.Section {
	const chartHeight = 215
	s := doc.Section{Sheet: "Summary"}
	t := p.Total
	p.addHeadline(&s)
	if p.Whale == nil {
		s.Add(doc.Lead(fmt.Sprintf("Serving %s cost %s. With no revenue to set against that, they are ranked by how much more they cost than the average.",
			count(len(p.Customers), "customer"), p.cost(t))))
		tiles := doc.Tiles{p.costTile(t), {Label: "Per drop", Value: p.money(t.PerDrop), Note: count(t.Drops, "drop")}}
		s.Add(append(tiles, distanceTiles(t)...))
	} else {
		s.Add(doc.Lead(p.whaleSentence()))
		s.Add(slices.Concat(doc.Tiles{p.costTile(t)}, p.revenueTiles(t), doc.Tiles{
			{Label: "Shortfall to target", Value: p.money(p.Shortfall), Note: fmt.Sprintf("%s below %s", count(p.BelowTarget, "customer"), target(p.TargetMargin))},
		}))
		s.Add(p.whaleChart().Drawing(chartHeight))
	}

	if first := p.firstCandidates(); len(first) > 0 {
		drawing := chart.Bars(first, chart.Bar{})
		drawing.Title = "The largest shortfalls"
		if p.Whale == nil {
			drawing.Title = "The largest excess costs"
		}
		s.Add(drawing)
	}
	addCaveats(&s, append([]string{p.uncertainty(t)}, p.Caveats...))
	return s
}

func (p Portfolio) firstCandidates() (bars []chart.Bar) {
	for _, c := range p.Customers[:min(len(p.Customers), chartedCandidates)] {
		score := c.Shortfall
		if p.Whale == nil {
			score = c.ExcessCost
		}
		if exact(score).IsPositive() {
			bars = append(bars, chart.Bar{Label: c.Name, Value: p.money(score)})
		}
	}
	return bars
}

func (p Portfolio) whaleSentence() string {
	w := p.Whale
	text := fmt.Sprintf("Of %s, %s earned more than their cost to serve, by %s in all.", count(len(w.Cumulative), "customer"), number(w.Profitable), p.money(w.Peak))
	if w.Losing > 0 {
		text += fmt.Sprintf(" Losses at %s took %s off that.", count(w.Losing, "customer"), p.money(w.Lost))
	}
	if p.BelowTarget == 0 {
		return text + fmt.Sprintf(" All of them meet the target margin of %s.", target(p.TargetMargin))
	}
	return text + fmt.Sprintf(" Lifting everyone to a margin of at least %s would add %s.", target(p.TargetMargin), p.money(p.Shortfall))
}

func (p Portfolio) whaleChart() chart.Whale {
	whale := chart.Whale{
		Title: "Cumulative margin, " + p.Currency, Across: "Customers, from the most profitable to the least", Peak: p.Whale.Profitable,
		Top: p.money(p.Whale.Peak), End: p.money(p.Total.Margin),
	}
	for _, total := range p.Whale.Cumulative {
		whale.Totals = append(whale.Totals, exact(total).InexactFloat64())
	}
	return whale
}

func (p Portfolio) rankingSection() doc.Section {
	// Paper has room for the ranking's own columns only if some of the usual ones give way.
	own := []string{"Shortfall", "Price change", "Excess cost", "+Cumulative margin"}
	titles := slices.Concat([]string{"Rank", "+Id", "Customer"}, figureTitles, own)
	for i, title := range titles {
		crowded := slices.Contains([]string{"Drop size", "Per unit", "Margin", "Excess cost"}, title)
		if crowded && p.Whale != nil {
			titles[i] = "+" + title
		}
	}
	table := doc.Table{
		Columns: columns(titles...), Limit: printedCandidates,
		Total: slices.Concat([]doc.Value{{}, {}, doc.Text("All customers")}, p.Total.cells(), make([]doc.Value, len(own))),
	}
	for _, c := range p.Customers {
		table.Add(slices.Concat([]doc.Value{doc.Int(c.Rank), doc.Text(c.Customer), doc.Text(c.Name)}, c.cells(),
			[]doc.Value{doc.Amount(c.Shortfall), doc.Percent(c.PriceChange).Signed(), doc.Amount(c.ExcessCost), doc.Amount(c.CumulativeMargin)})...)
	}
	return doc.Section{Sheet: "Customers", Title: "The ranking", NewPage: true, Blocks: []doc.Block{table}}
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
