package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

// outcomeView is the result of a what-if. The zero outcomeView shows nothing.
type outcomeView struct {
	Outcome *whatif.Outcome
	// Verdict is the effect on profit in a sentence, and ProfitLabel is what that profit is called.
	Verdict, ProfitLabel string
	// Prospect is set if the scenario has just one. Several are in the table Prospects.
	Prospect                                                           *whatif.Added
	Prospects, Removed, Rescheduled, Windows, Visits, Customers, Stops table
}

func newOutcomeView(r *request, o whatif.Outcome) outcomeView {
	v := outcomeView{
		Outcome:     &o,
		Verdict:     o.Verdict(money),
		ProfitLabel: whatif.ProfitLabel(o.MarginKind),
		Removed:     removedTable(r, o),
		Rescheduled: rescheduledTable(r, o),
		Windows:     newWindowTable(r, o),
		Visits:      visitTable(r, o),
		Customers:   neighbourTable(r, o),
		Stops:       stopChangeTable(r, o),
	}
	if len(o.Added) == 1 {
		v.Prospect = &o.Added[0]
	} else {
		v.Prospects = prospectTable(r, o.Added)
	}
	return v
}

// profitCell is a change in profit, which stands out where it is a fall.
func profitCell(change model.Amount) cell {
	if approximate(change) < 0 {
		return balance(&change)
	}
	return signedAmount(change)
}

// roughly marks a figure as an estimate for another reason than sampling, which is what a cell's own mark stands for.
func roughly(figure string) string { return "≈\u2009" + figure }

// goodsCell is a cost of goods, which says so where it is missing or estimated.
func goodsCell(goods string, kind model.MarginKind) cell {
	switch kind {
	case model.BeforeGoods:
		return cell{Text: "missing", Class: "num warn"}
	case model.BeforeSomeGoods:
		return cell{Text: "partial", Class: "num warn"}
	case model.StatedGoods:
		return number(roughly(goods))
	}
	return number(goods)
}

// prospectCells show a prospect's sales, its prices and what it adds to the profit, which is of the given kind.
func prospectCells(prices whatif.Prices, terms whatif.Terms, kind model.MarginKind) row {
	return row{
		{"New customer", text(cmp.Or(terms.Name, prices.Location))},
		{"Revenue", amount(prices.Revenue)},
		{"Cost of goods", goodsCell(money(terms.CostOfGoods), terms.MarginKind)},
		{"Adds to the routes' cost", amount(prices.MarginalCost)},
		{whatif.ProfitLabel(kind), profitCell(prices.MarginalMargin)},
		{"Fair share", amount(prices.FairCost).estimatedIf(prices.Estimate)},
		{kind.Label() + " at its fair share", balance(&prices.FairMargin)},
	}
}

func prospectTable(r *request, prospects []whatif.Added) table {
	kind := whatif.CommonKind(prospects, func(p whatif.Added) model.MarginKind { return p.MarginKind })
	return newTable(r, "prospects", "New customers, each as if it came alone", prospects, func(p whatif.Added) row {
		return prospectCells(p.Prices, p.Terms, kind)
	})
}

func visitTable(r *request, o whatif.Outcome) table {
	return newTable(r, "visits", "New visits", o.Visits(), func(visit whatif.Visit) row {
		route := alert("a new route")
		switch {
		case o.Replan != nil: // A replan's routes aren't stored, so they have no page.
			route = text(visit.Route)
		case !visit.NewRoute:
			route = linked(visit.Route, routeURL(o.Run, visit.Date, visit.Route))
		}
		return row{
			{"Location", text(cmp.Or(visit.Name, visit.Location))},
			{"Day", text(shortDate(visit.Date))},
			{"Route", route},
			{"Minutes at the door", number(visit.ServiceMinutes.Round(1).String())},
			{"Adds", amount(visit.MarginalCost)},
			{"Fair share", amount(visit.FairCost).estimatedIf(visit.ShareLow != visit.ShareHigh)},
			{"On other routes it would add", prose(strings.Join(visit.Others(), "; "))},
		}
	})
}

func removedTable(r *request, o whatif.Outcome) table {
	kind := whatif.CommonKind(o.Removed, func(removed whatif.Removed) model.MarginKind { return removed.MarginKind })
	return newTable(r, "removed", "Lost", o.Removed, func(removed whatif.Removed) row {
		return row{
			{"Who", text(cmp.Or(removed.Name, removed.ID))},
			{"Revenue lost", amount(removed.Revenue)},
			{"Goods saved", goodsCell(money(removed.CostOfGoods), removed.MarginKind)},
			{"Cost really avoided", amount(removed.Avoided)},
			{whatif.ProfitLabel(kind), profitCell(removed.ProfitChange)},
			{"Its cost to serve today", amount(removed.Allocated)},
			{"Left to its neighbours", amount(removed.Inherited)},
		}
	})
}

func rescheduledTable(r *request, o whatif.Outcome) table {
	return newTable(r, "rescheduled", "Cost to serve on the new days", o.Rescheduled, func(moved whatif.Rescheduled) row {
		return row{
			{"Who", text(cmp.Or(moved.Name, moved.ID))},
			{"Before", amount(moved.Before)},
			{"After", amount(moved.After)},
			{"Change", signedAmount(moved.Change)},
		}
	})
}

func newWindowTable(r *request, o whatif.Outcome) table {
	return newTable(r, "windows", "Cost to serve in the new window", o.Windows, func(changed whatif.NewWindow) row {
		return row{
			{"Who", text(cmp.Or(changed.Name, changed.ID))},
			{"Window", text(changed.Window)},
			{"Before", amount(changed.Before)},
			{"After", amount(changed.After)},
			{"Change", signedAmount(changed.Change)},
		}
	})
}

// neighbourTable lists the customers whose cost changes, the largest change first.
func neighbourTable(r *request, o whatif.Outcome) table {
	size := func(c whatif.CustomerChange) float64 { return math.Abs(approximate(c.Change)) }
	customers := slices.Clone(o.Customers)
	slices.SortStableFunc(customers, func(a, b whatif.CustomerChange) int { return cmp.Compare(size(b), size(a)) })
	scale := amountScale(customers, func(c whatif.CustomerChange) model.Amount { return c.Change })
	const caption = "Existing customers' cost to serve, over the whole week"
	return newTable(r, "neighbours", caption, customers, func(c whatif.CustomerChange) row {
		return row{
			{"Customer", linked(cmp.Or(c.Name, c.Customer), customerURL(c.Customer, o.Week))},
			{"Before", amount(c.Before)},
			{"After", amount(c.After)},
			{"Change", signedAmount(c.Change)},
			{"Size", changeBar(scale, c.Change)},
		}
	})
}

// stopFates words the status of a stop in a what-if.
var stopFates = map[string]string{"stays": "stays", "removed": "leaves the route", "moved-in": "joins the route"}

func stopChangeTable(r *request, o whatif.Outcome) table {
	return newTable(r, "stops", "Their deliveries on the routes that change", o.Changes, func(stop whatif.StopChange) row {
		return row{
			{"Location", text(cmp.Or(stop.Name, stop.Location))},
			{"Day", text(shortDate(stop.Date))},
			{"Route", text(stop.Route)},
			{"What happens", text(stopFates[stop.Status])},
			{"Before", amount(stop.Before)},
			{"After", amount(stop.After)},
			{"Change", signedAmount(stop.Change)},
		}
	})
}
