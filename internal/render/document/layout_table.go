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

// rowStyle is how one kind of row looks in a PDF.
type rowStyle struct {
	text Style
	// drawBackground draws the row's rule or its fill.
	drawBackground func(c Canvas, height float64)
}

var (
	headerRow = rowStyle{Style{Colour: Muted, Bold: true}, underline(Stroke{Colour: Ink, Width: 0.6})}
	bodyRow   = rowStyle{Style{Colour: Ink}, underline(Stroke{Colour: Rule, Width: 0.4})}
	totalRow  = rowStyle{Style{Colour: Ink, Bold: true}, shade}
)

func underline(stroke Stroke) func(Canvas, float64) {
	return func(c Canvas, height float64) { c.Line(stroke, Point{0, height}, Point{Width, height}) }
}

func shade(c Canvas, height float64) { Box(c, Wash, Point{0, 0.2}, Point{Width, height}) }

func tableStrips(g grid) []strip {
	widths, size := g.columnWidths()
	row := func(cells []string, style rowStyle) strip {
		style.text.Size = size
		return g.rowStrip(cells, widths, style)
	}

	header := row(g.Titles, headerRow)
	header.above = 7
	header.keepWithNext = true
	strips := []strip{header}
	for _, values := range g.Rows {
		strips = append(strips, row(printed(values), bodyRow))
	}
	if g.Total != nil {
		strips = append(strips, row(printed(g.Total), totalRow))
	}

	// A long table may break, but leaves at least three rows on either side.
	const minRows = 3
	for i := 1; i < len(strips); i++ {
		rowsAfter := len(strips) - 1 - i
		mayBreak := len(g.Rows) > shortTable && i >= minRows && rowsAfter >= minRows
		strips[i].header = &header
		strips[i].keepWithNext = rowsAfter > 0 && !mayBreak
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

func (g grid) rowStrip(cells []string, widths []float64, row rowStyle) strip {
	const padding = 2.2
	style := row.text
	lines := make([][]string, len(cells))
	mostLines := 1
	for k, cell := range cells {
		room := widths[k] - 2*cellPadding
		text := style.Shorten(cell, room*mostCellLines)
		lines[k] = style.wrap(text, room)
		mostLines = max(mostLines, len(lines[k]))
	}
	lineHeight := style.Size * 1.3
	height := 2*padding + lineHeight*float64(mostLines)
	return strip{height: height, draw: func(c Canvas) {
		row.drawBackground(c, height)
		left := 0.0
		for k, width := range widths {
			right := left + width
			x := left + cellPadding
			align := Left
			if g.Numeric[k] {
				x = right - cellPadding
				align = Right
			}
			for i, line := range lines[k] {
				baseline := padding + style.Size + lineHeight*float64(i)
				c.Text(style.Aligned(align), Point{x, baseline}, line)
			}
			left = right
		}
	}}
}

// measureColumn returns the width that needs no wrapping, and the least that keeps numbers and the title's words whole.
func (g grid) measureColumn(k int) (natural, least float64) {
	const narrowestText = 70.0
	normal := Style{Size: cellSize}
	strong := Style{Size: cellSize, Bold: true}
	var widestCell float64
	for _, row := range g.Rows {
		widestCell = max(widestCell, normal.Measure(row[k].String()))
	}
	if g.Total != nil {
		widestCell = max(widestCell, strong.Measure(g.Total[k].String()))
	}
	least = widestCell
	if !g.Numeric[k] {
		least = min(widestCell, narrowestText)
	}
	for word := range strings.FieldsSeq(g.Titles[k]) {
		least = max(least, strong.Measure(word))
	}
	natural = max(widestCell, strong.Measure(g.Titles[k]))
	return min(Width, natural) + 2*cellPadding, least + 2*cellPadding
}

// columnWidths narrows columns of text until the table fits, the one with the most
// slack first. It also returns the size of type, which shrinks only if that isn't enough.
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
		widths[k] -= step
		slack[k] -= step
	}
	return g.fitToPage(widths)
}

// fitToPage shares spare room equally among columns, or shrinks them and the type together.
func (g grid) fitToPage(widths []float64) (_ []float64, size float64) {
	n := float64(len(widths))
	total := sum(widths)
	scale := min(1, (Width-2*cellPadding*n)/(total-2*cellPadding*n))
	spare := max(0, Width-total) / n
	for k := range widths {
		widths[k] = (widths[k]-2*cellPadding)*scale + 2*cellPadding + spare
	}
	// A first column that numbers the rows gives its spare room to the names beside it.
	if len(widths) > 1 && g.Numeric[0] && !g.Numeric[1] {
		widths[0] -= spare
		widths[1] += spare
	}
	return widths, cellSize * scale
}

func sum(terms []float64) (total float64) {
	for _, term := range terms {
		total += term
	}
	return total
}
