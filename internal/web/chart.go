package web

import (
	"math"

	"fairmile/internal/model"
)

// Charts are SVG with coordinates in percent, so that they fit any width without scaling their text.

// span is a horizontal bar in a table's cell.
type span struct {
	X, Width float64
	// Kind is total, up or down. Each has a fill of its own, and the row has the sign.
	Kind string
	// Low and High draw an interval, where they differ.
	Low, High float64
}

// scale maps values onto 0 to 100. The zero scale includes 0.
type scale struct{ low, high float64 }

func (s *scale) include(values ...float64) {
	for _, v := range values {
		s.low, s.high = min(s.low, v), max(s.high, v)
	}
}

func (s scale) at(v float64) float64 {
	if s.high == s.low {
		return 0
	}
	return math.Round(1e4*(v-s.low)/(s.high-s.low)) / 100
}

func (s scale) span(from, to float64, kind string) *span {
	left, right := s.at(min(from, to)), s.at(max(from, to))
	return &span{X: left, Width: max(0.3, math.Round(100*(right-left))/100), Kind: kind}
}

// trend is a bar for each week of a period.
type trend struct {
	Label      string
	Bars       []trendBar
	Lines      []gridLine
	HasRevenue bool
}

type trendBar struct {
	X, Width, Middle, Top, Height float64
	// Low and High draw an interval where they differ, and Revenue a mark unless it is nil.
	Low, High        float64
	Revenue          *float64
	Tick, Title, URL string
	Current          bool
}

type gridLine struct {
	Y     float64
	Label string
}

// weekValue is one week of a trend. Its bounds and revenue may be absent.
type weekValue struct {
	week                       model.Week
	amount, low, high, revenue model.Amount
	url                        string
}

// newTrend draws values, oldest first. A week without one leaves a gap.
func newTrend(label string, values []weekValue, current model.Week) *trend {
	if len(values) < 2 {
		return nil
	}
	var s scale
	for _, v := range values {
		s.include(size(v.amount), size(v.high), size(v.revenue))
	}
	step := niceStep(s.high / 4)
	s.include(math.Ceil(s.high/step) * step)
	y := func(v float64) float64 { return math.Round(100*(100-s.at(v))) / 100 }

	t := &trend{Label: label}
	for line := 0.0; line <= s.high*1.001; line += step {
		t.Lines = append(t.Lines, gridLine{y(line), fixed(line, decimalsOf(step))})
	}
	weeks := model.Period{First: values[0].week, Last: values[len(values)-1].week}.Weeks()
	slot := 100 / float64(weeks)
	tickEvery := (weeks + 6) / 7
	for _, v := range values {
		i := model.Period{First: values[0].week, Last: v.week}.Weeks() - 1
		top, bottom := y(max(0, size(v.amount))), y(min(0, size(v.amount)))
		bar := trendBar{
			X: slot * (float64(i) + 0.18), Width: slot * 0.64, Middle: slot * (float64(i) + 0.5), Top: top, Height: bottom - top,
			Low: y(size(v.low)), High: y(size(v.high)), Title: v.week.String() + ": " + money(v.amount), URL: v.url, Current: v.week == current,
		}
		if (weeks-1-i)%tickEvery == 0 {
			bar.Tick = v.week.String()[len("2026-"):]
		}
		if v.revenue != "" {
			bar.Revenue = new(y(size(v.revenue)))
			bar.Title = bar.Title + ", revenue " + money(v.revenue)
			t.HasRevenue = true
		}
		t.Bars = append(t.Bars, bar)
	}
	return t
}

// niceStep rounds up to 1, 2 or 5 times a power of ten.
func niceStep(x float64) float64 {
	if x <= 0 {
		return 1
	}
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, multiple := range []float64{1, 2, 5} {
		if x <= multiple*power {
			return multiple * power
		}
	}
	return 10 * power
}

func decimalsOf(step float64) int { return max(0, -int(math.Floor(math.Log10(step)))) }
