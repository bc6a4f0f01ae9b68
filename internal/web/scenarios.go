package web

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/whatif"
)

func (s *site) saveScenario(r *request) (response, error) {
	scenario, _, err := s.scenarioOf(r)
	if err != nil {
		return response{}, err
	}
	name := r.text("name")
	if name == "" {
		return response{}, model.Errorf(model.ErrInvalid, "Name: give the scenario one, to find it by")
	}
	if err := whatif.Save(r.Context(), s.Store, name, scenario, r.token.Actor()); err != nil {
		return response{}, err
	}
	return redirect(link("/scenarios", nil, "week", r.text("week"), "compare", name))
}

func (s *site) deleteScenario(r *request) (response, error) {
	if err := s.Store.DeleteScenario(r.Context(), r.Form.Get("name")); err != nil {
		return response{}, err
	}
	return redirect("/scenarios")
}

type scenariosView struct {
	Picker        weekPicker
	Saved         []store.SavedScenario
	List, Results table
	Warnings      []string
}

func (s *site) scenariosPage(r *request) (response, error) {
	picker, run, err := s.pickRun(r)
	if err != nil {
		return response{}, err
	}
	saved, err := s.Store.Scenarios(r.Context(), store.Paging{})
	if err != nil {
		return response{}, err
	}
	open := func(name string) cell {
		return linked(name, link("/what-if", nil, "week", run.Week.String(), "scenario", name))
	}
	type n = store.SavedScenario
	v := scenariosView{Picker: picker, Saved: saved.Items, List: newTable(r, "scenarios", "Saved scenarios", saved.Items,
		column[n]{"Scenario", func(n n) cell { return open(n.Name) }},
		column[n]{"Saved", func(n n) cell { return text(s.clock(n.SavedAt)) }},
		column[n]{"By", func(n n) cell { return text(n.SavedBy) }})}

	if names := r.Form["compare"]; len(names) > 0 {
		compared, err := runs.WhileWaiting(r.Context(), s.Computer, func(ctx context.Context) ([]whatif.Compared, error) {
			return s.Analyst.Compare(ctx, store.RunQuery{ID: run.ID}, names)
		})
		v.Warnings = whatif.WarningsOf(compared)
		type c = whatif.Compared
		r.refused, v.Results = err, newTable(r, "comparison", "On "+run.Week.String()+", in "+run.Currency, compared,
			column[c]{"Scenario", func(c c) cell { return open(c.Scenario) }},
			column[c]{"The week's cost", func(c c) cell {
				if c.Totals == nil {
					return cell{}
				}
				return cell{Text: signed(c.Change), Class: "num", Estimate: c.Estimate}
			}},
			column[c]{"Customers cheaper", func(c c) cell { return number(count(c.Cheaper)) }},
			column[c]{"Customers dearer", func(c c) cell { return number(count(c.Dearer)) }},
			column[c]{"Doesn't fit, because", func(c c) cell { return cell{Text: c.Failure, Class: "wrap warn"} }})
	}
	return s.page(r, "scenarios", "Scenarios", v)
}
