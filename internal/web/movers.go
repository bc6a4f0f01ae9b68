package web

import (
	"cmp"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/uses/audit"
)

type moversView struct {
	Threshold float64
	// Weeks are offered for each side.
	Weeks []model.Week
	// Movers is nil where the form is wrong.
	Movers *audit.Movers
	Table  table
}

func (s *site) moversPage(r *request) (response, error) {
	picker, err := pickWeek(r)
	if err != nil {
		return response{}, err
	}
	if !namesSides(r) {
		r.Form.Set("from", picker.previous().String())
		r.Form.Set("to", picker.Chosen.String())
	}
	v := moversView{Threshold: r.uses.Auditor.MoverThreshold, Weeks: picker.Weeks}
	movers, err := s.findMovers(r)
	switch {
	case model.IsUsersToMend(err):
		r.pageErr = err
	case err != nil:
		return response{}, err
	default:
		r.noteOutdated(movers.OutdatedWeeks)
		v.Movers = &movers
		v.Table = moverTable(r, movers)
	}
	return s.render(r, "movers", "Movers", v)
}

func (s *site) findMovers(r *request) (audit.Movers, error) {
	from, to := sidesOf(r)
	knownAt, err := model.ParseMoment(r.text("as_known_on"), s.app.Zone())
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return audit.Movers{}, err
	}
	return r.uses.Auditor.Movers(r.Context(), audit.MoversQuery{
		From:      from,
		To:        to,
		KnownAt:   knownAt,
		Depot:     r.text("depot"),
		Only:      r.text("only"),
		ByPercent: r.text("sort") == "percent",
	})
}

func moverTable(r *request, movers audit.Movers) table {
	scale := amountScale(movers.Items, func(mover audit.Mover) model.Amount { return mover.Change })
	caption := "Whose cost changed, in " + movers.Currency
	namesakes := model.Namesakes{}
	for _, mover := range movers.Items {
		namesakes.Add(cmp.Or(mover.Name, mover.ID))
	}
	return newTable(r, "movers", caption, movers.Items, func(mover audit.Mover) row {
		name := namesakes.Distinct(mover.ID, cmp.Or(mover.Name, mover.ID))
		var percentage cell
		if mover.Percent != nil {
			percentage = number(percent(*mover.Percent / 100))
		}
		return row{
			{"Customer", linked(name, customerURL(mover.ID, model.Week{}))},
			{"Status", moverStatus(mover)},
			{"Before", amount(mover.FromAmount).marked(mover.FromMark)},
			{"After", amount(mover.ToAmount).marked(mover.ToMark)},
			{"Change", signedAmount(mover.Change).estimatedIf(mover.Estimate)},
			{"Percent", percentage},
			{"Warning", warningCell(mover.Warned)},
			{"Causes", causesLink(r, movers, mover.ID)},
			{"Size", changeBar(scale, mover.Change)},
		}
	})
}

func moverStatus(mover audit.Mover) cell {
	switch {
	case mover.Incomplete:
		return alert("not all known")
	case mover.Status == "new":
		return text("newly served")
	case mover.Status == "lost":
		return text("no longer served")
	case mover.OverThreshold:
		return alert("sharply " + mover.Status)
	}
	return text(mover.Status)
}

// causesLink leads to the explanation of a customer's change. There is one only between two single runs.
func causesLink(r *request, movers audit.Movers, customer string) cell {
	if len(movers.FromRuns) > 1 || len(movers.ToRuns) > 1 {
		return cell{}
	}
	path := customerURL(customer, model.Week{}) + "/changes"
	from, to := fmt.Sprint(movers.FromRuns[0]), fmt.Sprint(movers.ToRuns[0])
	return linked("why", withQuery(path, "from_run", from, "to_run", to, "as_known_on", r.text("as_known_on")))
}
