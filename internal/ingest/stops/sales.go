package stops

import (
	"cmp"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// read returns a row's revenue and the cost of its goods. Of revenue, goods and gross profit, any two give the third.
func (s salesColumns) read(r table.Row) (revenue, goods decimal.NullDecimal) {
	revenue = s.revenue.Money(r)
	goods = s.amount(s.goods, r)
	if s.costsAreNegative {
		goods.Decimal = goods.Decimal.Neg()
	}
	profit := s.amount(s.profit, r)
	if fraction := s.percent.Fraction(r, s.percentIsFraction); fraction.Valid && revenue.Valid {
		profit = decimal.NewNullDecimal(revenue.Decimal.Mul(fraction.Decimal))
	}

	switch {
	case !profit.Valid:
	case revenue.Valid && goods.Valid:
		s.checkAgreement(r, revenue.Decimal.Sub(goods.Decimal), profit.Decimal)
	case revenue.Valid:
		goods = decimal.NewNullDecimal(revenue.Decimal.Sub(profit.Decimal))
	case goods.Valid:
		revenue = decimal.NewNullDecimal(goods.Decimal.Add(profit.Decimal))
		s.NoticeOnce(s.profit.Spot(r), "where there is no revenue, it is taken to be the cost of goods plus the gross profit")
	case !profit.Decimal.IsZero():
		s.Notice(s.profit.Spot(r), "the row has a gross profit but no revenue, so the gross profit is left out")
	}
	if revenue.Decimal.IsPositive() && goods.Decimal.IsNegative() {
		s.Notice(source.Spot{Row: r.Number},
			"the goods cost %s, so the gross profit is more than the revenue of %s; check the row", goods.Decimal, revenue.Decimal)
	}
	return revenue, goods
}

// readProspect is read for a prospect, whose goods need a revenue and can't be negative.
// It leaves out goods that break that rule, unless the user named their column.
func (s salesColumns) readProspect(r table.Row) (revenue, goods decimal.NullDecimal) {
	revenue, goods = s.read(r)
	if !goods.Valid || isNamed(cmp.Or(s.goods, s.profit, s.percent)) {
		return revenue, goods
	}
	if !revenue.Valid || goods.Decimal.IsNegative() {
		s.Notice(source.Spot{Row: r.Number}, "a prospect's goods need a revenue and can't be negative, so this row's are left out")
		return revenue, decimal.NullDecimal{}
	}
	return revenue, goods
}

// amount reads a cell of goods or of gross profit. A failed look-up, such as #N/A, leaves the amount unknown.
func (s salesColumns) amount(c *table.Column, r table.Row) decimal.NullDecimal {
	if value.IsNoValue(c.Text(r)) {
		return decimal.NullDecimal{}
	}
	if !r.At(c.Index).IsMoney() && !isNamed(c) {
		s.Notice(c.Spot(r), "%q is not an amount, and is read as a blank", value.Clip(c.Text(r)))
		return decimal.NullDecimal{}
	}
	return c.Money(r)
}

// rounding is how far apart three amounts that were each rounded to a cent can be.
var rounding = decimal.New(15, -3)

func (s salesColumns) checkAgreement(r table.Row, worked, given decimal.Decimal) {
	if worked.Sub(given).Abs().GreaterThan(rounding) {
		s.Notice(s.profit.Spot(r), "the gross profit is %s, but revenue less the cost of goods is %s, which was used; "+
			"to go by the gross profit, leave the other column out with --column cost_of_goods=", given, worked)
	}
}

// forgetPartialGoods makes a stop's goods unknown if any of its rows sold something at an unknown cost.
// The sum of the other rows would pass for the whole, and flatter the margin. A credit needs no goods.
func (s salesColumns) forgetPartialGoods(orders []model.Stop) {
	if !s.hasGoods() {
		return
	}
	lackingRow := map[string]int{}
	for _, order := range orders {
		if order.Revenue.Decimal.IsPositive() && !order.Goods.Valid {
			lackingRow[order.ID] = order.Row
		}
	}
	noticed := map[string]bool{}
	for i, order := range orders {
		row, isPartial := lackingRow[order.ID]
		if !isPartial || !order.Goods.Valid {
			continue
		}
		orders[i].Goods = decimal.NullDecimal{}
		if !noticed[order.ID] {
			noticed[order.ID] = true
			s.Notice(source.Spot{Row: row, Value: order.ID},
				"the row has no cost of goods, so that of the whole stop at %q counts as unknown; fill it in, with 0 if it has none", order.ID)
		}
	}
}
