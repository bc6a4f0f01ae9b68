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
	type v = whatif.Visit
	return newTable(r, "visits", "New visits", visits,
		column[v]{"Location", func(v v) cell { return text(v.Location) }},
		column[v]{"Day", func(v v) cell { return text(shortDate(v.Date)) }},
		column[v]{"Route", func(v v) cell {
			if v.NewRoute {
				return cell{Text: "a new route", Class: "warn"}
			}
			return linked(v.Route, routeURL(run, v.Date, v.Route))
		}},
		column[v]{"Adds", func(v v) cell { return amount(v.MarginalCost) }},
		column[v]{"Fair cost", func(v v) cell { return estimated(v.FairCost, v.ShareLow != v.ShareHigh) }},
		column[v]{"Runners-up", func(v v) cell { return prose(strings.Join(v.Others(), "; ")) }})
}

func movementColumns[T any](of func(T) whatif.Movement) []column[T] {
	return []column[T]{
		{"Before", func(row T) cell { return amount(of(row).Before) }},
		{"After", func(row T) cell { return amount(of(row).After) }},
		{"Change", func(row T) cell { return number(signed(of(row).Change)) }},
	}
}

func neighbourTable(r *request, o whatif.Outcome) table {
	type c = whatif.CustomerChange
	rows := slices.Clone(o.Customers)
	slices.SortStableFunc(rows, func(a, b c) int { return cmp.Compare(math.Abs(size(b.Change)), math.Abs(size(a.Change))) })
	var s scale
	for _, row := range rows {
		s.include(size(row.Change))
	}
	return newTable(r, "neighbours", "Existing customers, over the whole week", rows, slices.Concat(
		[]column[c]{{"Customer", func(c c) cell { return linked(c.Customer, customerURL(c.Customer, o.Week)) }}},
		movementColumns(func(c c) whatif.Movement { return c.Movement }),
		[]column[c]{{"Size", func(c c) cell { return changeBar(s, c.Change) }}})...)
}

func changeBar(s scale, change model.Amount) cell {
	kind := "up"
	if size(change) < 0 {
		kind = "down"
	}
	return cell{Text: signed(change), Span: s.span(0, size(change), kind)}
}

func stopChangeTable(r *request, o whatif.Outcome) table {
	type c = whatif.StopChange
	return newTable(r, "stops", "Their stops on the routes that change", o.Changes, slices.Concat([]column[c]{
		{"Day", func(c c) cell { return text(shortDate(c.Date)) }},
		{"Route", func(c c) cell { return text(c.Route) }},
		{"Location", func(c c) cell { return text(c.Location) }},
		{"Status", func(c c) cell { return text(c.Status) }},
	}, movementColumns(func(c c) whatif.Movement { return c.Movement }))...)
}
