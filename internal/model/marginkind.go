package model

import "fmt"

// MarginKind says what a margin knows of the cost of goods.
type MarginKind string

const (
	// AfterGoods is a true margin: the files give the goods of every drop.
	AfterGoods MarginKind = "after_goods"
	// StatedGoods is an estimate: some goods, or all, come from a stated gross margin.
	StatedGoods MarginKind = "stated_goods"
	// BeforeSomeGoods is too high: the goods of some drops are unknown, and count as nothing.
	BeforeSomeGoods MarginKind = "before_some_goods"
	// BeforeGoods is only the revenue less the cost to serve.
	BeforeGoods MarginKind = "before_goods"
)

// Kind says which kind of margin the earnings give.
func (e Earnings) Kind() MarginKind {
	switch {
	case e.FiledDrops+e.StatedDrops == 0:
		return BeforeGoods
	case e.DropsWithoutGoods() > 0:
		return BeforeSomeGoods
	case e.StatedDrops > 0:
		return StatedGoods
	}
	return AfterGoods
}

// CountsAllGoods reports whether every drop's goods are taken off. Only then is the margin a ground for advice on prices.
func (k MarginKind) CountsAllGoods() bool { return k == AfterGoods || k == StatedGoods }

// Label is what a heading calls a margin of this kind.
func (k MarginKind) Label() string {
	switch k {
	case StatedGoods:
		return "Estimated margin"
	case BeforeSomeGoods:
		return "Margin before some goods"
	case BeforeGoods:
		return "Margin before goods"
	}
	return "Margin"
}

// Caveat says in whole sentences what the margin leaves out or assumes, and is empty for a true margin.
// It suits any reader: a front adds its own way to state a gross margin.
func (e Earnings) Caveat() string {
	switch e.Kind() {
	case BeforeGoods:
		return "The cost of goods is missing, so the margin before goods is only revenue less the cost to serve. The real margin is lower."
	case BeforeSomeGoods:
		return fmt.Sprintf("The cost of goods is missing for %s, whose goods count as free. The real margin is lower.",
			e.someDeliveries(e.DropsWithoutGoods()))
	case StatedGoods:
		estimate := fmt.Sprintf("The margin is an estimate: a stated gross margin of %s%% stands in for the cost of goods", e.Stated.Number())
		if e.FiledDrops > 0 {
			return fmt.Sprintf("%s of %s.", estimate, e.someDeliveries(e.StatedDrops))
		}
		return estimate + "."
	}
	return ""
}

func (e Earnings) someDeliveries(some int) string {
	return fmt.Sprintf("%s of the %s deliveries", Rounded(float64(some)), Rounded(float64(e.Drops)))
}

// GoodsFigures say what lies between a revenue and its margin, as people and JSON see it. They are empty where there is no margin.
type GoodsFigures struct {
	CostOfGoods       Amount      `json:"cost_of_goods,omitempty" doc:"As far as it is known or stated. Absent if it is neither."`
	GrossProfit       Amount      `json:"gross_profit,omitempty" table:"-" doc:"Revenue less the cost of goods, where that is known or stated for every stop."`
	MarginKind        MarginKind  `json:"margin_kind,omitempty" enum:"after_goods,stated_goods,before_some_goods,before_goods" doc:"Whether the margin is after the goods in the files, after goods estimated from a stated gross margin, or too high because some or all goods are unknown."`
	StatedGrossMargin GrossMargin `json:"stated_gross_margin,omitempty" table:"-" doc:"The percentage that stood in for the goods of stops without any."`
	StopsWithoutGoods int         `json:"stops_without_goods,omitempty" table:"-" doc:"Stops whose goods the margin leaves out."`
}

// GoodsFigures formats what the earnings know of their goods.
func (c Currency) GoodsFigures(e Earnings) GoodsFigures {
	f := GoodsFigures{MarginKind: e.Kind(), StatedGrossMargin: e.Stated, StopsWithoutGoods: e.DropsWithoutGoods()}
	if f.MarginKind != BeforeGoods {
		f.CostOfGoods = c.Format(e.Goods)
	}
	if f.MarginKind.CountsAllGoods() {
		f.GrossProfit = c.Format(e.GrossProfit())
	}
	return f
}
