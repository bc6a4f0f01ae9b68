package report

import (
	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

// yearBlocks set a year beside the period. shortfall is the period's, under its column's title.
func (s Scope) yearBlocks(total Figures, year *Year, shortfallTitle string, shortfall model.Amount) []doc.Block {
	if year == nil {
		return []doc.Block{doc.Note("There are no yearly figures, because no week of the period has whole figures.")}
	}
	table := doc.Table{
		Title: "The period, and a year like it",
		Columns: columns("Over", "Drops", "Revenue", goodsTitle(total.MarginKind), "Cost to serve",
			total.MarginKind.Label(), shortfallTitle),
	}
	period := model.Period{First: s.From, Last: s.To}
	table.Add(
		doc.Text("The period, "+model.Counted(period.Weeks(), "week")),
		doc.Int(total.Drops),
		doc.Amount(total.Revenue),
		doc.Amount(total.CostOfGoods),
		doc.Amount(total.Amount),
		doc.Amount(total.Margin),
		doc.Amount(shortfall).Signed(),
	)
	table.Add(
		doc.Text("A year, extrapolated"),
		doc.Int(year.Drops),
		doc.Amount(year.Revenue),
		doc.Amount(year.CostOfGoods),
		doc.Amount(year.Amount),
		doc.Amount(year.Margin),
		doc.Amount(year.Shortfall).Signed(),
	)
	return []doc.Block{table, doc.Note(year.Basis)}
}
