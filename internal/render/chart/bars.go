package chart

import (
	"strings"

	doc "fairmile/internal/render/document"
)

const (
	// barPitch is the distance from one bar to the next.
	barPitch     = 18.0
	barThickness = 11.0
	labelWidth   = 130.0
)

// Bar is a named value.
type Bar struct {
	Label string
	Value doc.Value
	// Main makes it stand out.
	Main bool
}

// barChart is horizontal bars, each beside its label and its value.
type barChart struct {
	bars []placedBar
	// reference, unless blank, is a line across the bars.
	reference Bar
	// linked joins the end of each bar to the next bar.
	linked bool
}

// placedBar is a Bar with its place on the axis.
type placedBar struct {
	Bar
	from, to float64
	fill     doc.Colour
}

// Bars compares values. The reference, unless blank, is a line across them.
func Bars(bars []Bar, reference Bar) doc.Drawing {
	ch := barChart{reference: reference}
	for _, bar := range bars {
		ch.bars = append(ch.bars, bar.fromZero())
	}
	return ch.drawing()
}

// Waterfall starts each step where the one before it ended, and closes with their sum.
func Waterfall(steps []Bar, sum Bar) doc.Drawing {
	ch := barChart{linked: true}
	level := 0.0
	for _, step := range steps {
		bar := placedBar{Bar: step, from: level, to: level + step.Value.Float(), fill: doc.Warm}
		if bar.to < bar.from {
			bar.fill = doc.Tint
		}
		ch.bars = append(ch.bars, bar)
		level = bar.to
	}
	sum.Main = true
	ch.bars = append(ch.bars, sum.fromZero())
	return ch.drawing()
}

func (b Bar) fromZero() placedBar {
	fill := doc.Tint
	if b.Main {
		fill = doc.Accent
	}
	return placedBar{Bar: b, to: b.Value.Float(), fill: fill}
}

func (ch barChart) drawing() doc.Drawing {
	values := []float64{ch.reference.Value.Float()}
	valueWidth := 0.0
	var description []string
	for _, bar := range ch.bars {
		values = append(values, bar.from, bar.to)
		valueWidth = max(valueWidth, strongText.Measure(bar.Value.String()))
		description = append(description, bar.Label+": "+bar.Value.String())
	}
	valueEdge := labelWidth + valueWidth
	x := scaleOf(values, valueEdge+12, doc.Width-1)

	hasReference := !ch.reference.Value.IsBlank()
	top := 2.0
	if hasReference {
		top += 13 // for its label
	}
	bottom := top + barPitch*float64(len(ch.bars))

	draw := func(c doc.Canvas) {
		for i, bar := range ch.bars {
			middle := top + barPitch*(float64(i)+0.5)
			bar.drawText(c, valueEdge, middle+3)
			start, end := x.at(bar.from), x.at(bar.to)
			doc.Box(c, bar.fill, at(start, middle-barThickness/2), at(end, middle+barThickness/2))
			if ch.linked && i+1 < len(ch.bars) {
				c.Line(baseLine, at(end, middle-barThickness/2), at(end, middle+barPitch+barThickness/2))
			}
		}
		zero := x.at(0)
		c.Line(baseLine, at(zero, top), at(zero, bottom))
		if hasReference {
			ch.drawReference(c, x, top, bottom)
		}
	}
	return doc.Drawing{Height: bottom + 2, Description: strings.Join(description, "; "), Draw: draw}
}

// drawText writes the label at the left, and the value so that it ends at valueEdge.
func (b Bar) drawText(c doc.Canvas, valueEdge, baseline float64) {
	style := labelText
	if b.Main {
		style = strongText
	}
	c.Text(style, at(0, baseline), style.Shorten(b.Label, labelWidth-6))
	c.Text(style.Aligned(doc.Right), at(valueEdge, baseline), b.Value.String())
}

func (ch barChart) drawReference(c doc.Canvas, x scale, top, bottom float64) {
	lineX := x.at(ch.reference.Value.Float())
	c.Line(guideLine, at(lineX, top-2), at(lineX, bottom))
	text := ch.reference.Label + " " + ch.reference.Value.String()
	textX := min(lineX, doc.Width-labelText.Measure(text)/2)
	c.Text(labelText.Aligned(doc.Centre), at(textX, top-6), text)
}
