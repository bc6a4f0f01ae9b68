package web

import (
	"fmt"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/render/chart"
)

// cell is one cell of a table. The zero cell is blank.
type cell struct {
	Text, URL string
	// Label is that of the cell's column. The table fills it in.
	Label string
	// Class is num, warn, wrap or whole, or several of those.
	Class string
	// Estimate marks a figure that rests on sampled shares.
	Estimate bool
	// Mark tags a figure that rests on planned routes.
	Mark model.PlanMark
	// Bar, unless nil, is drawn in place of the text, which then describes it.
	Bar *chart.CellBar
}

func (c cell) isNumeric() bool { return strings.HasPrefix(c.Class, "num") }

// estimatedIf marks the cell as an estimate, if it is one.
func (c cell) estimatedIf(estimate bool) cell {
	c.Estimate = estimate
	return c
}

// marked tags the cell as planned, if it is. A blank cell stays blank.
func (c cell) marked(mark model.PlanMark) cell {
	if c.Text != "" {
		c.Mark = mark
	}
	return c
}

func text(s string) cell { return cell{Text: s} }

// prose is text that may wrap.
func prose(s string) cell { return cell{Text: s, Class: "wrap"} }

// alert is text that needs the reader's attention.
func alert(s string) cell { return cell{Text: s, Class: "warn"} }

// alertProse is an alert that may wrap, such as the reason for a failure.
func alertProse(s string) cell { return cell{Text: s, Class: "wrap warn"} }

func linked(s, url string) cell { return cell{Text: s, URL: url} }

// number is a figure that is already formatted.
func number(s string) cell { return cell{Text: s, Class: "num"} }

func integer(n int) cell { return number(count(n)) }

func amount(a model.Amount) cell { return number(money(a)) }

// signedAmount is an amount with a plus sign on a rise.
func signedAmount(a model.Amount) cell { return number(signed(a)) }

// balance is an amount that stands out where it is below zero, and is blank where it is absent.
func balance(a *model.Amount) cell {
	switch {
	case a == nil:
		return cell{}
	case approximate(*a) < 0:
		return cell{Text: money(*a), Class: "num warn"}
	}
	return amount(*a)
}

// nonZero leaves a zero blank, so that a column of zeros is left out.
func nonZero(a model.Amount) cell {
	if approximate(a) == 0 {
		return cell{}
	}
	return amount(a)
}

// warningCell marks a row whose figures rest on a route with warnings.
func warningCell(warned bool) cell {
	if !warned {
		return cell{}
	}
	return alert("looks wrong")
}

func runCell(id int64) cell { return linked(fmt.Sprint("Run ", id), runURL(id)) }

func barCell(description string, bar chart.CellBar) cell { return cell{Text: description, Bar: &bar} }

// amountScale returns the scale for bars of an amount of each item.
func amountScale[T any](items []T, amountOf func(T) model.Amount) chart.CellScale {
	var scale chart.CellScale
	for _, item := range items {
		scale.Include(approximate(amountOf(item)))
	}
	return scale
}

func amountBar(scale chart.CellScale, a model.Amount) cell {
	return barCell(money(a), scale.Total(approximate(a)))
}

func changeBar(scale chart.CellScale, change model.Amount) cell {
	return barCell(signed(change), scale.Change(approximate(change)))
}

// componentCells show a cost's components.
func componentCells(cost model.Breakdown) row {
	return row{
		{"Travel", amount(cost.Travel)},
		{"Detour", nonZero(cost.Detour)},
		{"Vehicle", nonZero(cost.Vehicle)},
		{"Service", nonZero(cost.Service)},
		{"Adjustment", nonZero(cost.Adjustment)},
	}
}
