package chart

import (
	_ "embed"
	"html/template"
	"math"
	"strings"
)

// A chart in a page is an SVG with coordinates in percent, so that it fits any
// width without scaling its text. It sets no colours: its marks have classes,
// and the page's style sheet gives them their look.

//go:embed columns.svg.tmpl
var columnsSource string

var columnsTemplate = template.Must(template.New("columns").Parse(columnsSource))

// hundredths rounds a percentage to what a screen can show.
func hundredths(percent float64) float64 { return math.Round(100*percent) / 100 }

// pageColumns is a [Columns] chart laid out in percent.
type pageColumns struct {
	Title     string
	GridLines []pageGridLine
	Columns   []pageColumn
}

type pageGridLine struct {
	Y     float64
	Label string
}

type pageColumn struct {
	Column
	Left, Centre, Width float64
	Top, Height         float64
	LowY, HighY, DotY   float64
	// Labelled is set on the few columns whose labels are written.
	Labelled bool
}

// SVG draws the chart for a page. A column with a blank value leaves a gap.
// The page shows the title and the legend itself, as text that can wrap.
func (ch Columns) SVG() (template.HTML, error) {
	const (
		roughSteps  = 4
		mostLabels  = 7    // as many as fit on a phone
		columnWidth = 0.64 // of its slot
	)
	var values []float64
	for _, column := range ch.Columns {
		values = append(values, column.Value.Float(), column.Low.Float(), column.High.Float(), column.Dot.Float())
	}
	axis, ticks := scaleOf(values, 100, 0).rounded(roughSteps)
	y := func(value float64) float64 { return hundredths(axis.at(value)) }

	layout := pageColumns{Title: ch.Title}
	for _, tick := range ticks {
		layout.GridLines = append(layout.GridLines, pageGridLine{Y: y(tick.Float()), Label: tick.String()})
	}

	count := len(ch.Columns)
	x := slots{width: 100 / float64(count)}
	width := x.width * columnWidth
	labelEvery := (count + mostLabels - 1) / mostLabels
	for i, column := range ch.Columns {
		if column.Value.IsBlank() {
			continue
		}
		top := y(max(0, column.Value.Float()))
		bottom := y(min(0, column.Value.Float()))
		layout.Columns = append(layout.Columns, pageColumn{
			Column:   column,
			Left:     x.centre(i) - width/2,
			Centre:   x.centre(i),
			Width:    width,
			Top:      top,
			Height:   bottom - top,
			LowY:     y(column.Low.Float()),
			HighY:    y(column.High.Float()),
			DotY:     y(column.Dot.Float()),
			Labelled: (count-1-i)%labelEvery == 0, // counted back, so that the latest has a label
		})
	}

	// The result is safe in a page, because the template escapes all text.
	var svg strings.Builder
	err := columnsTemplate.Execute(&svg, layout)
	return template.HTML(svg.String()), err
}
