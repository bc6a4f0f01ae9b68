package document

import (
	"slices"
	"strings"
)

const (
	cellPadding = 4.0
	cellSize    = 8.0
	// shortTable is the most rows of a table that is never split.
	shortTable = 14
	// mostCellLines keeps one row from outgrowing a page.
	mostCellLines = 8
)

func tableStrips(g grid) []strip {
	widths, size := g.columnWidths()
	row := func(cells []string, style Style, decorate func(c Canvas, height float64)) strip {
		style.Size = size
		return g.rowStrip(cells, widths, style, decorate)
	}
	underline := func(stroke Stroke) func(Canvas, float64) {
		return func(c Canvas, height float64) { c.Line(stroke, Point{0, height}, Point{Width, height}) }
	}

	header := row(g.Titles, Style{Colour: Muted, Bold: true}, underline(Stroke{Colour: Ink, Width: 0.6}))
	header.above = 7
	header.keep = true
	strips := []strip{header}
	for _, values := range g.Rows {
		strips = append(strips, row(printed(values), Style{Colour: Ink}, underline(Stroke{Colour: Rule, Width: 0.4})))
	}
	if g.Total != nil {
		strips = append(strips, row(printed(g.Total), Style{Colour: Ink, Bold: true}, func(c Canvas, height float64) {
			Box(c, Wash, Point{0, 0.2}, Point{Width, height})
		}))
	}
	for i := 1; i < len(strips); i++ {
		after := len(strips) - 1 - i
		strips[i].header = &header
		strips[i].keep = after > 0 && (len(g.Rows) <= shortTable || i < 3 || after < 3)
	}
	return append(strips, textStrips(noteStyle, g.More, 4)...)
}

func printed(values []Value) []string {
	cells := make([]string, len(values))
	for i, v := range values {
		cells[i] = v.String()
	}
	return cells
}

func (g grid) rowStrip(cells []string, widths []float64, style Style, decorate func(c Canvas, height float64)) strip {
	const padding = 2.2
	lines := make([][]string, len(cells))
	most := 1
	for k, cell := range cells {
		room := widths[k] - 2*cellPadding
		lines[k] = style.wrap(style.Shorten(cell, room*mostCellLines), room)
		most = max(most, len(lines[k]))
	}
	lineHeight := style.Size * 1.3
	height := 2*padding + lineHeight*float64(most)
	return strip{height: height, draw: func(c Canvas) {
		decorate(c, height)
		left := 0.0
		for k, width := range widths {
			x := left + cellPadding
			align := Left
			left += width
			if g.Numeric[k] {
				x = left - cellPadding
				align = Right
			}
			for i, line := range lines[k] {
				c.Text(style.Aligned(align), Point{x, padding + style.Size + lineHeight*float64(i)}, line)
			}
		}
	}}
}

// measureColumn returns the width that needs no wrapping, and the least that keeps numbers and the title's words whole.
func (g grid) measureColumn(k int) (natural, least float64) {
	const narrowestText = 70.0
	plain := Style{Size: cellSize}
	strong := Style{Size: cellSize, Bold: true}
	var cells float64
	for _, row := range g.Rows {
		cells = max(cells, plain.Measure(row[k].String()))
	}
	if g.Total != nil {
		cells = max(cells, strong.Measure(g.Total[k].String()))
	}
	least = cells
	if !g.Numeric[k] {
		least = min(cells, narrowestText)
	}
	for word := range strings.FieldsSeq(g.Titles[k]) {
		least = max(least, strong.Measure(word))
	}
	return min(Width, max(cells, strong.Measure(g.Titles[k]))) + 2*cellPadding, least + 2*cellPadding
}

// columnWidths wraps text until the table fits, the column with most to give first. Type shrinks only after that.
func (g grid) columnWidths() (widths []float64, size float64) {
	widths = make([]float64, len(g.Titles))
	slack := make([]float64, len(g.Titles))
	for k := range widths {
		natural, least := g.measureColumn(k)
		widths[k] = natural
		slack[k] = natural - least
	}
	for sum(widths) > Width && slices.Max(slack) > 0 {
		k := slices.Index(slack, slices.Max(slack))
		step := min(1, slack[k])
		widths[k] = widths[k] - step
		slack[k] = slack[k] - step
	}
	return g.fill(widths)
}

// fill shares spare room equally among columns, or shrinks them and the type together.
func (g grid) fill(widths []float64) (_ []float64, size float64) {
	n := float64(len(widths))
	total := sum(widths)
	scale := min(1, (Width-2*cellPadding*n)/(total-2*cellPadding*n))
	spare := max(0, Width-total) / n
	for k := range widths {
		widths[k] = (widths[k]-2*cellPadding)*scale + 2*cellPadding + spare
	}
	// Rows' numbers stay at the edge, beside the names that they number.
	if len(widths) > 1 && g.Numeric[0] && !g.Numeric[1] {
		widths[0], widths[1] = widths[0]-spare, widths[1]+spare
	}
	return widths, cellSize * scale
}

func sum(terms []float64) (total float64) {
	for _, term := range terms {
		total += term
	}
	return total
}
