package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

func visitTable(r *request, run int64, visits []whatif.Visit) table {
	return newTable(r, "visits", "New visits", visits, func(visit whatif.Visit) row {
		route := alert("a new route")
		if !visit.NewRoute {
			route = linked(visit.Route, routeURL(run, visit.Date, visit.Route))
		}
		return row{
			{"Location", text(visit.Location)},
			{"Day", text(shortDate(visit.Date))},
			{"Route", route},
			{"Adds", amount(visit.MarginalCost)},
			{"Fair cost", amount(visit.FairCost).estimatedIf(visit.ShareLow != visit.ShareHigh)},
			{"Runners-up", prose(strings.Join(visit.Others(), "; "))},
		}
	})
}

func removedTable(r *request, o whatif.Outcome) table {
	return newTable(r, "removed", "Lost", o.Removed, func(removed whatif.Removed) row {
		return row{
			{"Who", text(removed.ID)},
			{"Allocated to it", amount(removed.Allocated)},
			{"Really avoided", amount(removed.Avoided)},
			{"Left to its neighbours", amount(removed.Inherited)},
		}
	})
}

// neighbourTable lists the customers whose cost changes, the largest change first.
func neighbourTable(r *request, o whatif.Outcome) table {
	size := func(c whatif.CustomerChange) float64 { return math.Abs(approximate(c.Change)) }
	customers := slices.Clone(o.Customers)
	slices.SortStableFunc(customers, func(a, b whatif.CustomerChange) int { return cmp.Compare(size(b), size(a)) })
	scale := amountScale(customers, func(c whatif.CustomerChange) model.Amount { return c.Change })
	const caption = "Existing customers, over the whole week"
	return newTable(r, "neighbours", caption, customers, func(c whatif.CustomerChange) row {
		return row{
			{"Customer", linked(c.Customer, customerURL(c.Customer, o.Week))},
			{"Before", amount(c.Before)},
			{"After", amount(c.After)},
			{"Change", signedAmount(c.Change)},
			{"Size", changeBar(scale, c.Change)},
		}
	})
}

func stopChangeTable(r *request, o whatif.Outcome) table {
	return newTable(r, "stops", "Their stops on the routes that change", o.Changes, func(stop whatif.StopChange) row {
		return row{
			{"Day", text(shortDate(stop.Date))},
			{"Route", text(stop.Route)},
			{"Location", text(stop.Location)},
			{"Status", text(stop.Status)},
			{"Before", amount(stop.Before)},
			{"After", amount(stop.After)},
			{"Change", signedAmount(stop.Change)},
		}
	})
}
