package chart

import (
	"html/template"
	"slices"
	"strings"
	"testing"

	doc "fairmile/internal/render/document"
)

func wantPieces(t *testing.T, svg template.HTML, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		if !strings.Contains(string(svg), piece) {
			t.Errorf("no %s in\n%s", piece, svg)
		}
	}
}

func TestColumnsInAPage(t *testing.T) {
	svg, err := Columns{Title: "Cost", Columns: []Column{
		{Label: "W01", Value: doc.Int(200), Low: doc.Int(100), High: doc.Int(300), URL: "/first", Description: "First"},
		{}, // a gap
		{Label: "W03", Value: doc.Int(100), Dot: doc.Int(400), Current: true},
		{},
	}}.SVG()
	if err != nil {
		t.Fatal(err)
	}
	wantPieces(t, svg,
		`<a href="/first" aria-label="First">`,
		`<title>First</title>`,
		`<rect class="total" x="4.5%" width="16%" y="50%" height="50%"`,
		`<line class="interval" x1="12.5%" x2="12.5%" y1="75%" y2="25%"/>`,
		`<rect class="total current" x="54.5%" width="16%" y="75%" height="25%"`,
		`<circle class="dot" cx="62.5%" cy="0%"`,
		`>400</text>`,
		`>W03</text>`)
	if columns := strings.Count(string(svg), "<rect"); columns != 2 {
		t.Errorf("it has %d columns, want 2", columns)
	}
}

// A page's content security policy refuses inline styles, and users' text must never become markup.
func TestChartsInAPageHaveNoStylesAndEscapeTheirText(t *testing.T) {
	const markup = `"><script>`
	column := Column{Label: markup, Value: doc.Int(1), URL: markup, Description: markup}
	columns, err := Columns{Title: markup, Columns: []Column{column}}.SVG()
	if err != nil {
		t.Fatal(err)
	}
	bar := CellScale{}.Total(0).SVG(markup)
	both := string(columns + bar)
	if strings.Contains(both, "<script") || strings.Contains(both, "style") {
		t.Errorf("got %s", both)
	}
}

func TestCellBarsShareAScaleThatIncludesZero(t *testing.T) {
	var scale CellScale
	scale.Include(-10, 30)
	got := []CellBar{scale.Change(-10), scale.Change(30), scale.Total(0), scale.Estimate(10, 6, 14)}
	want := []CellBar{
		{kind: fallBar, left: 0, width: 25},
		{kind: riseBar, left: 25, width: 75},
		{kind: totalBar, left: 25, width: 0.3},
		{kind: totalBar, left: 25, width: 25, low: 40, high: 60},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCellWaterfallStartsNearASmallChange(t *testing.T) {
	got, base := CellWaterfall(1000, []float64{20, -10}, 1010)
	want := []CellBar{
		{kind: totalBar, left: 0, width: 33.33},
		{kind: riseBar, left: 33.33, width: 66.67},
		{kind: fallBar, left: 66.67, width: 33.33},
		{kind: totalBar, left: 0, width: 66.67},
	}
	if !slices.Equal(got, want) || base.String() != "990" {
		t.Errorf("got %+v from %s, want %+v from 990", got, base, want)
	}
	if _, base := CellWaterfall(10, []float64{90}, 100); !base.IsBlank() {
		t.Errorf("the bars of a large change start from %s, want zero", base)
	}
}
