package report

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	doc "fairmile/internal/render/document"
)

// summary is page one, which can be read without the rest.
func (r Report) summary() doc.Section {
	const weeklyHeight, perDropHeight = 135, 115
	cautions := r.Cautions()
	s := doc.Section{Sheet: "Summary"}
	s.Add(cautions.alertBlocks()...)
	s.Add(doc.Lead(r.costSentence() + r.marginSentence() + r.targetSentence()))
	tiles := slices.Concat(r.costTiles(), r.revenueTiles(r.Total), r.targetTiles(), r.trendTiles(), distanceTiles(r.Total))
	s.Add(evenRows(tiles)...)
	var toTarget model.Amount
	if r.Pricing != nil {
		toTarget = r.Pricing.Target.Change
	}
	s.Add(r.yearBlocks(r.Total, r.Year, "Change to target", toTarget)...)
	if r.Pricing != nil {
		s.Add(r.priceTable())
	}
	if len(r.Weeks) > 1 {
		s.Add(r.weeklyChart().Drawing(weeklyHeight), r.perDropChart().Drawing(perDropHeight))
	}
	s.Add(cautions.noteBlocks(r.ratesNote(r.Rates), r.uncertainty(r.Total))...)
	return s
}

// evenRows sets tiles in as few rows as will hold them, with about as many in each.
func evenRows(tiles doc.Tiles) (rows []doc.Block) {
	const mostPerRow = 4
	rowCount := (len(tiles) + mostPerRow - 1) / mostPerRow
	perRow := (len(tiles) + rowCount - 1) / rowCount
	for row := range slices.Chunk(tiles, perRow) {
		rows = append(rows, row)
	}
	return rows
}

// cost ends a sentence with what some drops cost, and says so if that is an estimate or planned.
func (s Scope) cost(f Figures) string {
	amount := s.money(f.Amount).String()
	if f.Estimate {
		amount = "an estimated " + amount
	}
	switch mark := f.Mark(); {
	case mark.PartlyPlanned:
		return "comes to " + amount + ", partly as planned"
	case mark.Planned:
		return "would cost " + amount + " as planned"
	}
	return "cost " + amount
}

func (r Report) costSentence() string {
	drops := model.Counted(r.Total.Drops, "drop")
	locations := model.Counted(len(r.Locations), "location")
	return fmt.Sprintf("Making %s at %s %s.", drops, locations, r.cost(r.Total))
}

// marginSentence says what the revenue leaves. Like the next, it starts with a space, or is empty.
func (r Report) marginSentence() string {
	t := r.Total
	if t.Revenue == "" {
		return ""
	}
	revenue := r.money(t.Revenue)
	margin := r.money(t.Margin).Abs()
	isLoss := decimalOf(t.Margin).IsNegative()
	switch {
	case t.LacksGoods() && isLoss:
		return fmt.Sprintf(" Revenue of %s leaves a loss of %s, even before the goods whose cost is missing.", revenue, margin)
	case t.LacksGoods():
		return fmt.Sprintf(" Revenue was %s. With the cost of goods missing, the margin is unknown.", revenue)
	}

	goods := r.money(t.CostOfGoods).String()
	outcome := "a margin"
	if isLoss {
		outcome = "a loss"
	}
	if t.MarginKind == model.StatedGoods {
		goods = "an estimated " + goods
		outcome = strings.Replace(outcome, "a", "an estimated", 1)
	}
	return fmt.Sprintf(" After that and %s of goods, revenue of %s leaves %s of %s.", goods, revenue, outcome, margin)
}

func (r Report) targetSentence() string {
	if r.Pricing == nil {
		return ""
	}
	needed := r.Pricing.Target
	goal := target(r.Pricing.TargetMargin)
	if !decimalOf(needed.Change).IsPositive() {
		return fmt.Sprintf(" That meets the target margin of %s, with %s of revenue to spare.",
			goal, r.money(needed.Change).Abs())
	}
	return fmt.Sprintf(" A margin of %s would take %s more, or %s a drop.",
		goal, r.money(needed.Change), r.money(needed.PerDrop))
}

func (s Scope) uncertainty(f Figures) string {
	if !f.Estimate {
		return "No share was sampled, so the cost has no sampling error."
	}
	return fmt.Sprintf("The cost is an estimate, because the shares of some routes were sampled. Their 95%% intervals put it between %s and %s.",
		s.money(f.AmountLow), s.money(f.AmountHigh))
}

func (s Scope) costTile(f Figures) doc.Tile {
	tile := doc.Tile{Label: "Cost to serve", Value: s.money(f.Amount), Note: "No sampling error"}
	if f.Estimate {
		tile.Note = fmt.Sprintf("Estimate, within %s", s.money(halfWidth(f)))
	}
	if mark := f.Mark(); mark.Planned {
		tile.Label = "Cost, " + mark.PlanLabel()
	}
	return tile
}

func (s Scope) perDropTile(f Figures) doc.Tile {
	return doc.Tile{Label: "Per drop", Value: s.money(f.PerDrop), Note: model.Counted(f.Drops, "drop")}
}

func (r Report) costTiles() doc.Tiles {
	tiles := doc.Tiles{r.costTile(r.Total), r.perDropTile(r.Total)}
	if r.Total.PerUnit != "" {
		note := fmt.Sprintf("%s units a drop", doc.Tenths(r.Total.DropSize))
		tiles = append(tiles, doc.Tile{Label: "Per unit", Value: r.money(r.Total.PerUnit), Note: note})
	}
	return tiles
}

func (s Scope) revenueTiles(f Figures) doc.Tiles {
	if f.Revenue == "" {
		return nil
	}
	revenue := doc.Tile{Label: "Revenue", Value: s.money(f.Revenue)}
	margin := doc.Tile{Label: f.MarginKind.Label(), Value: s.money(f.Margin)}
	if f.LacksGoods() {
		revenue.Note = "Before goods and delivery"
		margin.Note = "The real margin is lower"
		return doc.Tiles{revenue, margin}
	}
	revenue.Note = fmt.Sprintf("%s %s", grossProfitTitle(f.MarginKind), s.money(f.GrossProfit))
	if f.MarginPercent != nil {
		margin.Note = fmt.Sprintf("%s of revenue", doc.Percent(f.MarginPercent))
	}
	return doc.Tiles{revenue, margin}
}

// targetTiles give the price rise that would reach the target. What lies above the target is room, and no advice to cut a price.
func (r Report) targetTiles() doc.Tiles {
	if r.Pricing == nil {
		return nil
	}
	needed := r.Pricing.Target
	goal := target(r.Pricing.TargetMargin)
	change := doc.Percent(needed.Percent)
	if change.IsBlank() {
		change = r.money(needed.Change)
	}
	if !decimalOf(needed.Change).IsPositive() {
		return doc.Tiles{{Label: "Room in the price", Value: change.Abs(), Note: "Already meets " + goal}}
	}
	return doc.Tiles{{Label: "Price change to target", Value: change.Signed(), Note: "To reach " + goal}}
}

func (r Report) trendTiles() doc.Tiles {
	if r.Trend == nil || r.Trend.Percent == nil {
		return nil
	}
	note := "Last week against first"
	if r.Trend.Weeks > 1 {
		note = fmt.Sprintf("Last %d weeks against first %[1]d", r.Trend.Weeks)
	}
	return doc.Tiles{{Label: "Trend in cost per drop", Value: doc.Percent(r.Trend.Percent).Signed(), Note: note}}
}

// distanceTiles shows the kilometres and any CO2e. The CO2e has a tile of its own
// only in a report without revenue, which has room for one.
func distanceTiles(f Figures) doc.Tiles {
	tiles := doc.Tiles{{Label: "Kilometres", Value: doc.Tenths(&f.Km), Note: "By share of the driving"}}
	switch {
	case f.CO2eKg == nil:
	case f.Revenue == "":
		tiles = append(tiles, doc.Tile{Label: "CO2e, kg", Value: doc.Tenths(f.CO2eKg), Note: "By the same shares"})
	default:
		tiles[0].Note = fmt.Sprintf("%s kg CO2e", doc.Tenths(f.CO2eKg))
	}
	return tiles
}

var certainties = map[WeekStatus]chart.Certainty{
	Closed:     chart.Final,
	Open:       chart.Provisional,
	Incomplete: chart.Partial,
	Missing:    chart.Unknown,
}

func (r Report) weeklyChart() chart.Columns {
	weekly := chart.Columns{
		Title: "Cost by week, " + r.Currency,
		Legend: map[chart.Certainty]string{
			chart.Final:       "Closed week",
			chart.Provisional: "Open week",
			chart.Partial:     "Incomplete",
			chart.Unknown:     "Missing",
		},
		DotLegend: grossProfitTitle(r.Total.MarginKind),
	}
	for _, week := range r.Weeks {
		weekly.Columns = append(weekly.Columns, chart.Column{
			Label:     weekLabel(week.Week),
			Value:     doc.Amount(week.Amount),
			Certainty: certainties[week.Status],
			Dot:       doc.Amount(week.GrossProfit),
			Planned:   week.Planned,
		})
	}
	return weekly
}

func (r Report) perDropChart() chart.Line {
	line := chart.Line{Title: "Cost per drop, " + r.Currency}
	for _, week := range r.Weeks {
		line.Labels = append(line.Labels, weekLabel(week.Week))
		line.Values = append(line.Values, doc.Amount(week.PerDrop))
	}
	return line
}

// weekLabel writes "W07". The year is in the subtitle.
func weekLabel(week model.Week) string {
	_, label, _ := strings.Cut(week.String(), "-")
	return label
}

func (r Report) priceTable() doc.Table {
	table := doc.Table{
		Title:   "The revenue it would take",
		Columns: columns("Aim", "Revenue needed", "Change", "In percent", "Per drop", "Per unit"),
	}
	add := func(aim string, p PriceChange) {
		table.Add(
			doc.Text(aim),
			doc.Amount(p.Revenue),
			doc.Amount(p.Change).Signed(),
			doc.Percent(p.Percent).Signed(),
			doc.Amount(p.PerDrop).Signed(),
			doc.Amount(p.PerUnit).Signed(),
		)
	}
	add("Break even", r.Pricing.BreakEven)
	add("A margin of "+target(r.Pricing.TargetMargin), r.Pricing.Target)
	return table
}
