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
	query := audit.MoversQuery{Depot: r.text("depot"), Only: r.text("only"), ByPercent: r.text("sort") == "percent"}
	query.From, query.To = sidesOf(r)
	v := moversView{Threshold: r.uses.Auditor.MoverThreshold}
	if query.KnownAt, err = model.ParseMoment(r.text("as_known_on"), s.app.Zone()); cmp.Or(r.bad, err) == nil {
		var movers audit.Movers
		if movers, err = r.uses.Auditor.Movers(r.Context(), query); err == nil {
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
	scale := amountScale(movers.Items, func(mover audit.Mover) model.Amount { return mover.Change })
	caption := "Whose cost changed, in " + movers.Currency
	return newTable(r, "movers", caption, movers.Items, func(mover audit.Mover) row {
		status := text(mover.Status)
		if mover.OverThreshold {
			status = alert(mover.Status + ", over threshold")
		}
		var percentage cell
		if mover.Percent != nil {
			percentage = number(percent(*mover.Percent / 100))
		}
		return row{
			{"Customer", linked(mover.ID, customerURL(mover.ID, model.Week{}))},
			{"Name", text(mover.Name)},
			{"Status", status},
			{"Before", amount(mover.FromAmount)},
			{"After", amount(mover.ToAmount)},
			{"Change", signedAmount(mover.Change).estimatedIf(mover.Estimate)},
			{"Percent", percentage},
			{"Size", changeBar(scale, mover.Change)},
			{"Warning", warningCell(mover.Warned)},
			{"Causes", causesLink(movers, mover.ID)},
		}
	})
}

// causesLink leads to the explanation of a customer's change. There is one only between two single runs.
func causesLink(movers audit.Movers, customer string) cell {
	if len(movers.FromRuns) > 1 || len(movers.ToRuns) > 1 {
		return cell{}
	}
	path := customerURL(customer, model.Week{}) + "/changes"
	from, to := fmt.Sprint(movers.FromRuns[0]), fmt.Sprint(movers.ToRuns[0])
	return linked("why", link(path, nil, "from_run", from, "to_run", to))
}
