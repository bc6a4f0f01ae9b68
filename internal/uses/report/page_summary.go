package report

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	doc "fairmile/internal/render/document"
)

// fewCaveats is the most caveats that leave room on page one for a second chart.
const fewCaveats = 4

// summary is page one, which can be read without the rest.
func (r Report) summary() doc.Section {
	const weeklyHeight, perDropHeight = 160, 115
	s := doc.Section{Sheet: "Summary"}
	r.addHeadline(&s)
	s.Add(doc.Lead(r.costSentence() + r.marginSentence()))
	tiles := slices.Concat(r.costTiles(), r.marginTiles(), r.trendTiles(), distanceTiles(r.Total))
	s.Add(evenRows(tiles)...)
	if len(r.Weeks) > 1 {
		s.Add(r.weeklyChart().Drawing(weeklyHeight))
	}
	if len(r.Weeks) > 1 && len(r.Caveats) <= fewCaveats && r.RoutesWarned == 0 {
		s.Add(r.perDropChart().Drawing(perDropHeight))
	}
	if r.Pricing != nil {
		s.Add(doc.Heading("The revenue it would take"), r.priceTable())
	}
	addCaveats(&s, r.uncertainty(r.Total), r.Caveats)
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

func addCaveats(s *doc.Section, uncertainty string, caveats []string) {
	s.Add(doc.Heading("How far to rely on these figures"), doc.Note(uncertainty))
	for _, caveat := range caveats {
		s.Add(doc.Note(caveat))
	}
}

// cost writes the cost for use in a sentence, and says so if it is an estimate.
func (s Scope) cost(f Figures) string {
	if f.Estimate {
		return "an estimated " + s.money(f.Amount).String()
	}
	return s.money(f.Amount).String()
}

func (r Report) costSentence() string {
	drops := count(r.Total.Drops, "drop")
	locations := count(len(r.Locations), "location")
	return fmt.Sprintf("Making %s at %s cost %s.", drops, locations, r.cost(r.Total))
}

func (r Report) marginSentence() string {
	if r.Pricing == nil {
		return ""
	}
	outcome := "margin"
	if decimalOf(r.Total.Margin).IsNegative() {
		outcome = "loss"
	}
	text := fmt.Sprintf(" Revenue of %s leaves a %s of %s.",
		r.money(r.Total.Revenue), outcome, r.money(r.Total.Margin).Abs())
	needed := r.Pricing.Target
	goal := target(r.Pricing.TargetMargin)
	if !decimalOf(needed.Change).IsPositive() {
		return text + fmt.Sprintf(" That meets the target margin of %s, with %s of revenue to spare.",
			goal, r.money(needed.Change).Abs())
	}
	return text + fmt.Sprintf(" A margin of %s would take %s more, or %s a drop.",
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
	return tile
}

func (s Scope) perDropTile(f Figures) doc.Tile {
	return doc.Tile{Label: "Per drop", Value: s.money(f.PerDrop), Note: count(f.Drops, "drop")}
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
	margin := doc.Tile{Label: "Margin", Value: s.money(f.Margin)}
	if f.MarginPercent != nil {
		margin.Note = fmt.Sprintf("%s of revenue", doc.Percent(f.MarginPercent))
	}
	return doc.Tiles{{Label: "Revenue", Value: s.money(f.Revenue), Note: "Before delivery costs"}, margin}
}

func (r Report) marginTiles() doc.Tiles {
	if r.Pricing == nil {
		return nil
	}
	needed := r.Pricing.Target
	change := doc.Percent(needed.Percent)
	if change.IsBlank() {
		change = r.money(needed.Change)
	}
	return append(r.revenueTiles(r.Total), doc.Tile{
		Label: "Price change to target",
		Value: change.Signed(),
		Note:  byDirection(needed.Change, "To reach ", "Already above ") + target(r.Pricing.TargetMargin),
	})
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
		DotLegend: "Revenue",
	}
	for _, week := range r.Weeks {
		weekly.Columns = append(weekly.Columns, chart.Column{
			Label:     weekLabel(week.Week),
			Value:     doc.Amount(week.Amount),
			Certainty: certainties[week.Status],
			Dot:       doc.Amount(week.Revenue),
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
	table := doc.Table{Columns: columns("Aim", "Revenue needed", "Change", "In percent", "Per drop", "Per unit")}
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
