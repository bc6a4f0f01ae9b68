package web

import (
	"cmp"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/uses/audit"
)

type moversView struct {
	Threshold float64
	// Movers is nil where the form is wrong.
	Movers *audit.Movers
	Table  table
}

func (s *site) moversPage(r *request) (response, error) {
	picker, err := s.pickWeek(r)
	if err != nil {
		return response{}, err
	}
	if r.text("from")+r.text("to")+r.text("from_run")+r.text("to_run") == "" {
		earlier := picker.Weeks[min(slices.Index(picker.Weeks, picker.Chosen)+1, len(picker.Weeks)-1)]
		r.Form.Set("from", earlier.String())
		r.Form.Set("to", picker.Chosen.String())
	}
	query := audit.MoversQuery{Depot: r.text("depot"), Only: r.text("only"), ByPercent: r.text("sort") == "percent", Threshold: s.MoverThreshold}
	query.From, query.To = sidesOf(r)
	v := moversView{Threshold: s.MoverThreshold}
	if query.KnownAt, err = model.ParseMoment(r.text("as_known_on"), s.Zone); cmp.Or(r.bad, err) == nil {
		var movers audit.Movers
		if movers, err = audit.FindMovers(r.Context(), s.Store, query); err == nil {
			v.Movers = &movers
			v.Table = moverTable(r, movers)
		}
	}
	r.refused = cmp.Or(r.bad, err)
	if err != nil && !model.IsUsersToMend(err) {
		return response{}, err
	}
	return s.page(r, "movers", "Movers", v)
}

func moverTable(r *request, movers audit.Movers) table {
	type m = audit.Mover
	var s scale
	for _, mover := range movers.Items {
		s.include(size(mover.Change))
	}
	return newTable(r, "movers", "Whose cost changed, in "+movers.Currency, movers.Items,
		column[m]{"Customer", func(m m) cell { return linked(m.ID, customerURL(m.ID, model.Week{})) }},
		column[m]{"Name", func(m m) cell { return text(m.Name) }},
		column[m]{"Status", func(m m) cell {
			if m.OverThreshold {
				return cell{Text: m.Status + ", over threshold", Class: "warn"}
			}
			return text(m.Status)
		}},
		column[m]{"Before", func(m m) cell { return amount(m.FromAmount) }},
		column[m]{"After", func(m m) cell { return amount(m.ToAmount) }},
		column[m]{"Change", func(m m) cell { return cell{Text: signed(m.Change), Class: "num", Estimate: m.Estimate} }},
		column[m]{"Percent", func(m m) cell {
			if m.Percent == nil {
				return cell{}
			}
			return number(percent(*m.Percent / 100))
		}},
		column[m]{"Size", func(m m) cell { return changeBar(s, m.Change) }},
		column[m]{"Warning", func(m m) cell { return warningCell(m.Warned) }},
		column[m]{"Causes", func(m m) cell {
			if len(movers.FromRuns) > 1 || len(movers.ToRuns) > 1 {
				return cell{}
			}
			return linked("why", link(customerURL(m.ID, model.Week{})+"/changes", nil, "from_run", fmt.Sprint(movers.FromRuns[0]), "to_run", fmt.Sprint(movers.ToRuns[0])))
		}})
}
