package report

import (
	"slices"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

// goodsInWords says where the goods of a row come from, in a table whose rows differ in that.
var goodsInWords = map[model.MarginKind]string{
	model.AfterGoods:      "known",
	model.StatedGoods:     "stated",
	model.BeforeSomeGoods: "partly missing",
	model.BeforeGoods:     "missing",
}

// goodsTitle heads the cost of goods behind a kind of margin.
func goodsTitle(kind model.MarginKind) string {
	switch kind {
	case model.StatedGoods:
		return "Estimated goods"
	case model.BeforeSomeGoods:
		return "Known goods"
	}
	return "Goods"
}

func grossProfitTitle(kind model.MarginKind) string {
	if kind == model.StatedGoods {
		return "Estimated gross profit"
	}
	return "Gross profit"
}

// figureColumns are the columns that show a [Figures] in each row of a table.
type figureColumns struct {
	// kind is that of the rows' margins together. The columns are named for it.
	kind model.MarginKind
	// mixed is set where some rows have another kind of margin, so that each must say which.
	mixed bool
}

func figureColumnsFor[Row interface{ marginKind() model.MarginKind }](total Figures, rows []Row) figureColumns {
	differs := func(row Row) bool { return row.marginKind() != "" && row.marginKind() != total.MarginKind }
	return figureColumns{kind: total.MarginKind, mixed: slices.ContainsFunc(rows, differs)}
}

func (f Figures) marginKind() model.MarginKind { return f.MarginKind }

func (c figureColumns) titles() []string {
	return []string{
		"Drops", "+Quantity", "Drop size", "Cost", "Per drop", "Per unit",
		"Revenue", goodsTitle(c.kind), c.kind.Label(), c.percentTitle(), "Goods are",
		"+Cost, low", "+Cost, high", "+Travel", "+Detour", "+Vehicle", "+Service", "+Adjustment", "+km", "+kg CO2e",
	}
}

func (c figureColumns) percentTitle() string { return c.kind.Label() + " %" }

// cells returns a value for each title. All are blank where nothing was delivered.
func (c figureColumns) cells(f Figures) []doc.Value {
	if f.Drops == 0 {
		return make([]doc.Value, len(c.titles()))
	}
	return []doc.Value{
		doc.Int(f.Drops),
		quantity(f.Quantity),
		doc.Tenths(f.DropSize),
		doc.Amount(f.Amount),
		doc.Amount(f.PerDrop),
		doc.Amount(f.PerUnit),
		doc.Amount(f.Revenue),
		doc.Amount(f.CostOfGoods),
		doc.Amount(f.Margin),
		doc.Percent(f.MarginPercent),
		c.goodsCell(f),
		doc.Amount(f.AmountLow),
		doc.Amount(f.AmountHigh),
		doc.Amount(f.Travel),
		doc.Amount(f.Detour),
		doc.Amount(f.Vehicle),
		doc.Amount(f.Service),
		doc.Amount(f.Adjustment),
		doc.Tenths(&f.Km),
		doc.Tenths(f.CO2eKg),
	}
}

func (c figureColumns) goodsCell(f Figures) doc.Value {
	if !c.mixed {
		return doc.Value{}
	}
	return doc.Text(goodsInWords[f.MarginKind])
}

// planCell is blank unless a row's figures are planned, so a table of driven routes has no such column.
func planCell(f Figures) doc.Value {
	if f.PlannedDrops == 0 {
		return doc.Value{}
	}
	return doc.Text(f.Mark().PlanLabel())
}
