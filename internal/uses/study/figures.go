package study

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"fairmile/internal/alloc"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// scatterStops is the size of the games in the paper's Figure 3.
const scatterStops = 20

// drawn are the paper's proxies, in the order of its table, and the two most telling of ours.
var drawn = []alloc.Method{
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
	var paths []string
	for _, f := range []figure{r.samplersFigure(), r.sizesFigure(), r.errorsFigure()} {
		path := filepath.Join(dir, f.file)
		if err := f.save(path); err != nil {
			return nil, fmt.Errorf("drawing %s: %w", path, err)
		}
		paths = append(paths, path)
	}
	return paths, nil
}

func (r Report) samplersFigure() figure {
	f := figure{
		file:    "figure-1-samplers.png",
		title:   "Error of the two samplers: mean, least and greatest among a game's stops (" + r.samplerCorpus + ")",
		columns: len(samplers), panelWidth: 5.5 * vg.Inch, panelHeight: 4.2 * vg.Inch,
	}
	// The logarithms are taken here, since gonum's own scale misplaces an axis's label.
	percent := func(x float64) float64 { return math.Log10(max(100*x, 0.001)) }
	for i, method := range samplers {
		var s series
		for _, c := range r.Convergence {
			if c.Method == method {
				s.add(math.Log10(float64(c.Iterations)), percent(c.Least), percent(c.Mean), percent(c.Greatest))
			}
		}
		p := newPanel(string(method), "iterations", "error (% of the Shapley value)")
		p.Add(s.band(palette[i], 0.2), s.line(palette[i]), s.dots(palette[i]))
		p.X.Tick.Marker, p.Y.Tick.Marker = logTicks, logTicks
		f.panels = append(f.panels, p)
	}
	f.shareAxes()
	return f
}

func (r Report) sizesFigure() figure {
	roots := newPanel("Distance from the Shapley value", "stops", "root of summed squares (lower is better)")
	taus := newPanel("Agreement in ranking", "stops", "Kendall's τ (higher is better)")
	f := figure{
		file:    "figure-2-sizes.png",
		title:   "Each proxy by size of game: mean, with a band of one standard deviation",
		columns: 2, panelWidth: 6 * vg.Inch, panelHeight: 5 * vg.Inch, panels: []*plot.Plot{roots, taus},
	}
	for i, method := range drawn {
		var root, tau series
		for _, row := range r.Rows {
			if row.Method == method {
				root.add(float64(row.Stops), max(0, row.RootSquares-row.RootSquaresSD), row.RootSquares, row.RootSquares+row.RootSquaresSD)
				tau.add(float64(row.Stops), max(-1, row.Tau-row.TauSD), row.Tau, min(1, row.Tau+row.TauSD))
			}
		}
		roots.Add(root.band(palette[i], 0.1), root.line(palette[i]), root.dots(palette[i]))
		taus.Add(tau.band(palette[i], 0.1), tau.line(palette[i]), tau.dots(palette[i]))
		f.key = append(f.key, string(method))
	}
	roots.Y.Min = 0
	taus.Y.Max = 1.05
	for _, p := range f.panels {
		p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks(1), roundTicks(0.001)
	}
	return f
}

func (r Report) errorsFigure() figure {
	outcomes, corpus := nearest(r.outcomes, func(o outcome) int { return len(o.shapley) }, scatterStops)
	f := figure{
		file:    "figure-3-errors.png",
		title:   "Each stop's error against its Shapley share (" + corpus + ")",
		columns: 4, panelWidth: 3.1 * vg.Inch, panelHeight: 3.1 * vg.Inch,
	}
	for i, method := range drawn {
		var points plotter.XYs
		for _, o := range outcomes {
			for stop, share := range o.shapley {
				points = append(points, plotter.XY{X: 100 * share, Y: 100 * math.Abs(o.proxies[method][stop]-share)})
			}
		}
		p := newPanel(string(method), "Shapley share (%)", "absolute error (% of the route)")
		p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: fade(palette[i], 0.5), Radius: 1.7, Shape: draw.CircleGlyph{}}})
		p.X.Min = min(0, p.X.Min)
		p.X.Max = 1.05 * p.X.Max
		p.Y.Min = 0
		p.Y.Max = 1.05 * p.Y.Max
		p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks(0.01), roundTicks(0.01)
		f.panels = append(f.panels, p)
	}
	f.shareAxes()
	return f
}

// logTicks labels an axis of logarithms with the plain numbers 1, 2, 5, 10 and so on.
var logTicks = plot.TickerFunc(func(least, most float64) (ticks []plot.Tick) {
	for power := int(math.Floor(least)); float64(power) <= most; power++ {
		for _, digit := range []float64{1, 2, 5} {
			x := digit * math.Pow10(power)
			if at := math.Log10(x); least <= at && at <= most {
				ticks = append(ticks, plot.Tick{Value: at, Label: fmt.Sprintf("%.6g", x)})
			}
		}
	}
	return ticks
})

// roundTicks labels an axis at the smallest round multiple of a unit that gives at most ten labels.
func roundTicks(unit float64) plot.Ticker {
	return plot.TickerFunc(func(least, most float64) (ticks []plot.Tick) {
		step := unit
		for i := 0; most-least >= 10*step; i++ {
			step *= [...]float64{2, 2.5, 2}[i%3]
		}
		for k := int(math.Ceil(least / step)); float64(k)*step <= most; k++ {
			x := float64(k) * step
			ticks = append(ticks, plot.Tick{Value: x, Label: fmt.Sprintf("%.6g", x)})
		}
		return ticks
	})
}
