package chart

import (
	"fmt"
	"html/template"
	"math"

	doc "fairmile/internal/render/document"
)

// CellBar is a horizontal bar that fills one cell of a page's table.
type CellBar struct {
	kind barKind
	// All four are in percent of the cell's width. The interval from low to high is drawn where they differ.
	left, width float64
	low, high   float64
}

// barKind is a bar's class in the page's style sheet.
type barKind string

const (
	totalBar barKind = "total"
	riseBar  barKind = "up"
	fallBar  barKind = "down"
)

func kindOfChange(change float64) barKind {
	if change < 0 {
		return fallBar
	}
	return riseBar
}

// SVG draws the bar. The description, which is escaped here, stands in for it with those who can't see it.
func (b CellBar) SVG(description string) template.HTML {
	svg := fmt.Sprintf(`<svg role="img" aria-label="%s">`, template.HTMLEscapeString(description))
	svg += fmt.Sprintf(`<rect class="%s" x="%g%%" width="%g%%" y="2" height="12" rx="1.5"/>`, b.kind, b.left, b.width)
	if b.low != b.high {
		svg += fmt.Sprintf(`<line class="interval" x1="%g%%" x2="%g%%" y1="8" y2="8"/>`, b.low, b.high)
	}
	return template.HTML(svg + "</svg>")
}

// CellScale is the scale that the bars in one column of a table share. Its zero value covers only zero.
type CellScale struct{ values scale }

// Include widens the scale to cover the values. Call it for every row before asking for a bar.
func (s *CellScale) Include(values ...float64) { s.values.include(values...) }

// Total returns a bar from zero to a value.
func (s CellScale) Total(value float64) CellBar { return s.bar(totalBar, 0, value) }

// Estimate returns a bar from zero to a value, with the interval from low to high drawn over it.
func (s CellScale) Estimate(value, low, high float64) CellBar {
	bar := s.Total(value)
	bar.low, bar.high = s.percent(low), s.percent(high)
	return bar
}

// Change returns a bar from zero that shows a rise or a fall.
func (s CellScale) Change(change float64) CellBar { return s.bar(kindOfChange(change), 0, change) }

func (s CellScale) bar(kind barKind, from, to float64) CellBar {
	const leastWidth = 0.3 // so that a zero still shows
	left := s.percent(min(from, to))
	right := s.percent(max(from, to))
	return CellBar{kind: kind, left: left, width: max(leastWidth, hundredths(right-left))}
}

func (s CellScale) percent(value float64) float64 {
	if s.values.low == s.values.high {
		return 0
	}
	across := scale{low: s.values.low, high: s.values.high, end: 100}
	return hundredths(across.at(value))
}

// CellWaterfall returns a bar for the total before, one for each change, and one for the total after.
//
// Bars from zero would hide a small change in a large total, so the totals' bars may start
// at a round number a little below the lowest level. That number is base, which is blank otherwise.
func CellWaterfall(before float64, changes []float64, after float64) (bars []CellBar, base doc.Value) {
	levels := []float64{before}
	for i, change := range changes {
		levels = append(levels, levels[i]+change)
	}
	s := CellScale{scale{low: after, high: after}}
	s.Include(levels...)

	spread := s.values.high - s.values.low
	roughBase := s.values.low - spread/2
	if roughBase > 0 && spread > 0 {
		step := roundStep(spread / 4)
		base = step.Times(int(math.Floor(roughBase / step.Float())))
	}
	s.Include(base.Float())

	bars = append(bars, s.bar(totalBar, base.Float(), before))
	for i, change := range changes {
		bars = append(bars, s.bar(kindOfChange(change), levels[i], levels[i+1]))
	}
	return append(bars, s.bar(totalBar, base.Float(), after)), base
}
