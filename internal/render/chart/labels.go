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
type box struct {
	centre                doc.Point
	halfWidth, halfHeight float64
}

func (b box) overlapsBox(other box) bool {
	dx := math.Abs(b.centre.X - other.centre.X)
	dy := math.Abs(b.centre.Y - other.centre.Y)
	return dx < b.halfWidth+other.halfWidth && dy < b.halfHeight+other.halfHeight
}

func (b box) overlapsDisc(d disc) bool {
	dx := max(0, math.Abs(d.centre.X-b.centre.X)-b.halfWidth)
	dy := max(0, math.Abs(d.centre.Y-b.centre.Y)-b.halfHeight)
	return math.Hypot(dx, dy) < d.radius
}

// labeller names marks in the order asked, and leaves out a label that would cover anything.
type labeller struct {
	// marks are in the order drawn, so later ones lie on top.
	marks []disc
	// placed are the labels written beside marks so far.
	placed []box
}

// labelDirections lists where a label may go from its mark, the best first.
var labelDirections = []doc.Point{
	at(1, 0), at(-1, 0), at(0, -1), at(0, 1),
	at(0.8, -0.8), at(-0.8, -0.8), at(0.8, 0.8), at(-0.8, 0.8),
}

// label writes within mark i if the text fits and shows there, and otherwise beside it.
func (l *labeller) label(c doc.Canvas, i int, text string) {
	style := doc.Style{Size: 7, Colour: doc.White, Bold: true, Align: doc.Centre}
	mark := l.marks[i]
	room := box{centre: mark.centre, halfWidth: style.Measure(text) / 2, halfHeight: 2.8}
	fits := math.Hypot(room.halfWidth, room.halfHeight) < mark.radius
	if !fits || slices.ContainsFunc(l.marks[i+1:], room.overlapsDisc) {
		var found bool
		room, found = l.placeBeside(mark, room)
		if !found {
			return
		}
		style.Colour = doc.Ink
	}
	c.Text(style, at(room.centre.X, room.centre.Y+2.5), text)
}

// placeBeside moves a label to the first free place beside its mark, and takes that place.
func (l *labeller) placeBeside(mark disc, room box) (_ box, found bool) {
	const padding, gap = 1, 0.5
	room.halfWidth += padding
	room.halfHeight += padding
	for _, direction := range labelDirections {
		room.centre.X = mark.centre.X + direction.X*(mark.radius+room.halfWidth+gap)
		room.centre.Y = mark.centre.Y + direction.Y*(mark.radius+room.halfHeight+gap)
		if l.isFree(room) {
			l.placed = append(l.placed, room)
			return room, true
		}
	}
	return box{}, false
}

func (l *labeller) isFree(room box) bool {
	onMap := room.centre.X > room.halfWidth && room.centre.X < doc.Width-room.halfWidth
	return onMap && !slices.ContainsFunc(l.marks, room.overlapsDisc) && !slices.ContainsFunc(l.placed, room.overlapsBox)
}
