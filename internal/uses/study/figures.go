package study

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"fairmile/internal/alloc"
	"fairmile/internal/render/chart"
	"fairmile/internal/render/document"
)

// scatterStops is the size of the games in the paper's Figure 3.
const scatterStops = 20

// drawnProxies are the paper's proxies, in the order of its table, and the two most telling of ours.
var drawnProxies = []alloc.Method{
	alloc.Shortcut, alloc.Reroute, alloc.Depot, alloc.Moat,
	alloc.Christofides, alloc.Blend, alloc.FixedOrder, alloc.Equal,
}

// Draw writes the counterparts of the paper's Figures 1 to 3 into a folder, which
// it creates if need be, as PNG files. It returns their paths.
func (r Report) Draw(dir string) ([]string, error) {
	if len(r.outcomes) == 0 {
		return nil, errors.New("only the report of a finished study can be drawn")
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("making the folder for figures: %w", err)
	}
	figures := []struct {
		file    string
		drawing document.Drawing
	}{
		{"figure-1-samplers.png", r.samplersFigure()},
		{"figure-2-sizes.png", r.sizesFigure()},
		{"figure-3-errors.png", r.errorsFigure()},
	}
	var paths []string
	for _, figure := range figures {
		path := filepath.Join(dir, figure.file)
		if err := savePNG(path, figure.drawing); err != nil {
			return nil, fmt.Errorf("drawing %s: %w", path, err)
		}
		paths = append(paths, path)
	}
	return paths, nil
}

func savePNG(path string, drawing document.Drawing) error {
	var file bytes.Buffer
	if err := drawing.WritePNG(&file); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}

// samplersFigure shows how each sampler's error falls with its iterations.
func (r Report) samplersFigure() document.Drawing {
	const rowHeight = 190
	// A logarithmic axis has no zero, so an error is drawn as 0.001% at least.
	percent := func(fraction float64) float64 { return max(100*fraction, 0.001) }
	figure := chart.Figure{
		Title:      "Error of the two samplers: mean, least and greatest among a game's stops (" + r.samplerCorpus + ")",
		PerRow:     len(samplers),
		SharedAxes: true,
	}
	for i, method := range samplers {
		series := chart.Series{Colour: chart.Palette[i]}
		for _, c := range r.Convergence {
			if c.Method != method {
				continue
			}
			series.Points = append(series.Points, chart.Point{
				X:    float64(c.Iterations),
				Y:    percent(c.Mean),
				Low:  percent(c.Least),
				High: percent(c.Greatest),
			})
		}
		figure.Panels = append(figure.Panels, chart.Panel{
			Title:  string(method),
			X:      chart.Axis{Title: "iterations", Log: true},
			Y:      chart.Axis{Title: "error (% of the Shapley value)", Log: true},
			Series: []chart.Series{series},
		})
	}
	return figure.Drawing(rowHeight)
}

// sizesFigure shows how well each proxy does as games grow.
func (r Report) sizesFigure() document.Drawing {
	const rowHeight = 220
	stops := chart.Axis{Title: "stops", MinStep: 1}
	distance := chart.Panel{
		Title:  "Distance from the Shapley value",
		X:      stops,
		Y:      chart.Axis{Title: "root of summed squares (lower is better)", Covers: []float64{0}},
		Series: r.seriesBySize(Row.rootSquaresPoint),
	}
	agreement := chart.Panel{
		Title:  "Agreement in ranking",
		X:      stops,
		Y:      chart.Axis{Title: "Kendall's τ (higher is better)", Covers: []float64{0, 1}},
		Series: r.seriesBySize(Row.tauPoint),
	}
	figure := chart.Figure{
		Title:  "Each proxy by size of game: mean, with a band of one standard deviation",
		Panels: []chart.Panel{distance, agreement},
		PerRow: 2,
	}
	return figure.Drawing(rowHeight)
}

// seriesBySize returns a series for each proxy, with a point for each size of game.
func (r Report) seriesBySize(pointOf func(Row) chart.Point) []chart.Series {
	var all []chart.Series
	for i, method := range drawnProxies {
		series := chart.Series{Name: string(method), Colour: chart.Palette[i]}
		for _, row := range r.Rows {
			if row.Method == method {
				series.Points = append(series.Points, pointOf(row))
			}
		}
		all = append(all, series)
	}
	return all
}

func (row Row) rootSquaresPoint() chart.Point {
	return chart.Point{
		X:    float64(row.Stops),
		Y:    row.RootSquares,
		Low:  max(0, row.RootSquares-row.RootSquaresSD),
		High: row.RootSquares + row.RootSquaresSD,
	}
}

func (row Row) tauPoint() chart.Point {
	return chart.Point{
		X:    float64(row.Stops),
		Y:    row.Tau,
		Low:  max(-1, row.Tau-row.TauSD),
		High: min(1, row.Tau+row.TauSD),
	}
}

// errorsFigure shows which stops each proxy gets wrong.
func (r Report) errorsFigure() document.Drawing {
	const rowHeight = 135
	outcomes, corpus := nearest(r.outcomes, outcome.stops, scatterStops)
	figure := chart.Figure{
		Title:      "Each stop's error against its Shapley share (" + corpus + ")",
		PerRow:     4,
		SharedAxes: true,
	}
	for i, method := range drawnProxies {
		series := chart.Series{Colour: chart.Palette[i], Scatter: true}
		for _, o := range outcomes {
			for stop, share := range o.shapley {
				gap := math.Abs(o.proxies[method][stop] - share)
				series.Points = append(series.Points, chart.Point{X: 100 * share, Y: 100 * gap})
			}
		}
		figure.Panels = append(figure.Panels, chart.Panel{
			Title:  string(method),
			X:      chart.Axis{Title: "Shapley share (%)", Covers: []float64{0}, MinStep: 0.01},
			Y:      chart.Axis{Title: "absolute error (% of the route)", Covers: []float64{0}, MinStep: 0.01},
			Series: []chart.Series{series},
		})
	}
	return figure.Drawing(rowHeight)
}
