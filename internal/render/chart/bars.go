package chart

import (
	"strings"

	doc "fairmile/internal/render/document"
)

const (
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

// bar is a Bar with its place on the axis.
type bar struct {
	Bar
	from, to float64
	fill     doc.Colour
}

// Bars compares values. The reference, unless blank, is a line across them.
func Bars(bars []Bar, reference Bar) doc.Drawing {
	placed := make([]bar, len(bars))
	for i, b := range bars {
		placed[i] = (bar{b, 0, b.Value.Float(), doc.Tint})
		if b.Main {
			placed[i].fill = doc.Accent
		}
	}
	return drawBars(placed, reference, false)
}

// Waterfall starts each step where the one before it ended, and closes with their sum.
func Waterfall(steps []Bar, sum Bar) doc.Drawing {
	var placed []bar
	level := 0.0
	for _, step := range steps {
		b := bar{step, level, level + step.Value.Float(), doc.Warm}
		if b.to < b.from {
			b.fill = doc.Tint
		}
		placed = append(placed, b)
		level = b.to
	}
	sum.Main = true
	return drawBars(append(placed, bar{sum, 0, sum.Value.Float(), doc.Accent}), Bar{}, true)
}

func drawBars(bars []bar, reference Bar, linked bool) doc.Drawing {
	values := []float64{reference.Value.Float()}
	valueWidth := 0.0
	top := 2.0
	var description []string
	for _, b := range bars {
		values = append(values, b.from, b.to)
		valueWidth = max(valueWidth, strong.Measure(b.Value.String()))
		description = append(description, b.Label+": "+b.Value.String())
	}
	if !reference.Value.IsBlank() {
		top += 13
	}
	valueEdge := labelWidth + valueWidth
	x := scaleOf(values, valueEdge+12, doc.Width-1)
	bottom := top + barPitch*float64(len(bars))

	return doc.Drawing{Height: bottom + 2, Description: strings.Join(description, "; "), Draw: func(c doc.Canvas) {
		for i, b := range bars {
			middle := top + barPitch*(float64(i)+0.5)
			style := label
			if b.Main {
				style = strong
			}
			c.Text(style, at(0, middle+3), style.Shorten(b.Label, labelWidth-6))
			c.Text(style.Aligned(doc.Right), at(valueEdge, middle+3), b.Value.String())
			doc.Box(c, b.fill, at(x.at(b.from), middle-barThickness/2), at(x.at(b.to), middle+barThickness/2))
			if linked && i+1 < len(bars) {
				c.Line(baseLine, at(x.at(b.to), middle-barThickness/2), at(x.at(b.to), middle+barPitch+barThickness/2))
			}
		}
		c.Line(baseLine, at(x.at(0), top), at(x.at(0), bottom))
		if !reference.Value.IsBlank() {
			text := reference.Label + " " + reference.Value.String()
			line := x.at(reference.Value.Float())
			c.Line(guide, at(line, top-2), at(line, bottom))
			c.Text(label.Aligned(doc.Centre), at(min(line, doc.Width-label.Measure(text)/2), top-6), text)
		}
	}}
}
