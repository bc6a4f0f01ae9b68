package intake

import (
	"fmt"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Sales is what a file says of revenue and goods. A column that was misread shows in the gross margin.
type Sales struct {
	Stops              int      `json:"stops" doc:"Stops that have a revenue."`
	StopsWithGoods     int      `json:"stops_with_goods" doc:"Those of them that also have a cost of goods."`
	GrossMarginPercent *float64 `json:"gross_margin_percent,omitempty" doc:"Of the stops with goods, if their revenue is above zero."`
}

// salesOf returns nil if no stop has a revenue.
func salesOf(routes []model.Route) *Sales {
	var sales Sales
	var revenue, goods decimal.Decimal
	for _, route := range routes {
		for _, stop := range route.Stops {
			if !stop.Revenue.Valid {
				continue
			}
			sales.Stops++
			if stop.Goods.Valid {
				sales.StopsWithGoods++
				revenue = revenue.Add(stop.Revenue.Decimal)
				goods = goods.Add(stop.Goods.Decimal)
			}
		}
	}
	if sales.Stops == 0 {
		return nil
	}
	if revenue.IsPositive() {
		sales.GrossMarginPercent = new(revenue.Sub(goods).Shift(2).DivRound(revenue, 1).InexactFloat64())
	}
	return &sales
}

func (s *Sales) describe() string {
	if s.StopsWithGoods == 0 {
		return "There is revenue but no cost of goods, so margins are before goods unless a gross margin is stated."
	}
	text := "Every stop with a revenue has a cost of goods."
	if lacking := s.Stops - s.StopsWithGoods; lacking > 0 {
		text = fmt.Sprintf("The cost of goods is missing for %s of the %s with a revenue.",
			model.Rounded(float64(lacking)), model.Counted(s.Stops, "stop"))
	}
	if s.GrossMarginPercent != nil {
		text += fmt.Sprintf(" The goods that are given leave a gross margin of %v%%.", *s.GrossMarginPercent)
	}
	return text
}
