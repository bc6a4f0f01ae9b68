package chart

import (
	"math"
	"slices"

	doc "fairmile/internal/render/document"
)

// disc is a mark on a map.
type disc struct {
	centre doc.Point
	radius float64
}

// box is the room that a label takes.
type box struct{ centre, half doc.Point }

func (b box) meetsBox(o box) bool {
	return math.Abs(b.centre.X-o.centre.X) < b.half.X+o.half.X && math.Abs(b.centre.Y-o.centre.Y) < b.half.Y+o.half.Y
}

func (b box) meetsDisc(d disc) bool {
	return math.Hypot(max(0, math.Abs(d.centre.X-b.centre.X)-b.half.X), max(0, math.Abs(d.centre.Y-b.centre.Y)-b.half.Y)) < d.radius
}

// labeller names marks, first come first served, and leaves out a label that would cover anything.
type labeller struct {
	// marks are in the order drawn, so later ones lie on top.
	marks []disc
	taken []box
}

// around lists where a label may go, the best first.
var around = []doc.Point{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 0.8, Y: -0.8}, {X: -0.8, Y: -0.8}, {X: 0.8, Y: 0.8}, {X: -0.8, Y: 0.8}}

// label writes within mark i if the text fits and shows there, and otherwise beside it.
func (l *labeller) label(c doc.Canvas, i int, text string) {
	style := doc.Style{Size: 7, Colour: doc.White, Bold: true, Align: doc.Centre}
	mark := l.marks[i]
	b := box{mark.centre, at(style.Measure(text)/2, 2.8)}
	write := func() { c.Text(style, at(b.centre.X, b.centre.Y+2.5), text) }
	if math.Hypot(b.half.X, b.half.Y) < mark.radius && !slices.ContainsFunc(l.marks[i+1:], b.meetsDisc) {
		write()
		return
	}
	style.Colour = doc.Ink
	b.half = at(b.half.X+1, b.half.Y+1)
	for _, way := range around {
		b.centre = at(mark.centre.X+way.X*(mark.radius+b.half.X+0.5), mark.centre.Y+way.Y*(mark.radius+b.half.Y+0.5))
		onMap := b.centre.X > b.half.X && b.centre.X < doc.Width-b.half.X
		if onMap && !slices.ContainsFunc(l.marks, b.meetsDisc) && !slices.ContainsFunc(l.taken, b.meetsBox) {
			l.taken = append(l.taken, b)
			write()
			return
		}
	}
}
