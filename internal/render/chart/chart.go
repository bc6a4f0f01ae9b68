// Package chart lays out every chart: its scales, its ticks and its marks.
//
// Most charts become a [doc.Drawing], which a PDF, a report in HTML and a PNG
// file can all show. [Columns] and [CellBar] have an SVG method for the site's
// pages, where a chart must fit any width.
//
// No chart in a report or a page relies on colour alone: each mark has a label,
// a shape or a place of its own.
package chart

import doc "fairmile/internal/render/document"

var (
	smallText  = doc.Style{Size: 7.5, Colour: doc.Muted}
	labelText  = doc.Style{Size: 8.5, Colour: doc.Ink}
	strongText = doc.Style{Size: 8.5, Colour: doc.Ink, Bold: true}
	titleText  = doc.Style{Size: 10, Colour: doc.Ink, Bold: true}

	gridLine  = doc.Stroke{Colour: doc.Rule, Width: 0.5}
	baseLine  = doc.Stroke{Colour: doc.Muted, Width: 0.6}
	guideLine = doc.Stroke{Colour: doc.Ink, Width: 0.8, Dashed: true}
)

// titleBaseline is how far below a chart's top its title and its legend stand.
const titleBaseline = 16

func at(x, y float64) doc.Point { return doc.Point{X: x, Y: y} }
