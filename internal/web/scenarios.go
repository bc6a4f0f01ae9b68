package web

import (
	"cmp"
	"context"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

func saveScenario(r *request) (response, error) {
	scenario, err := scenarioOf(r)
	if err != nil {
		return response{}, err
	}
	name := r.text("name")
	if name == "" {
		return response{}, model.Errorf(model.ErrInvalid, "Name: give the scenario one, to find it by")
	}
	if err := r.uses.Analyst.Save(r.Context(), name, scenario); err != nil {
		return response{}, err
	}
	return redirect(withQuery("/scenarios", "week", r.text("week"), "compare", name))
}

func deleteScenario(r *request) (response, error) {
	if err := r.uses.Analyst.Delete(r.Context(), r.Form.Get("name")); err != nil {
		return response{}, err
	}
	return redirect("/scenarios")
}

type scenariosView struct {
	Picker          weekPicker
	Saved           []store.SavedScenario
	List, Results   table
	Notes, Warnings []string
}

func (s *site) scenariosPage(r *request) (response, error) {
	picker, run, err := pickRun(r)
	if err != nil {
		return response{}, err
	}
	saved, err := r.uses.Store.Scenarios(r.Context(), store.Paging{})
	if err != nil {
		return response{}, err
	}
	v := scenariosView{Picker: picker, Saved: saved.Items, List: s.scenarioTable(r, run.Week, saved.Items)}

	if names := r.Form["compare"]; len(names) > 0 {
		stated := r.grossMargin()
		compare := func(ctx context.Context, names []string) (whatif.Comparison, error) {
			return r.uses.Analyst.Compare(ctx, store.RunQuery{ID: run.ID}, names, stated)
		}
		comparison, err := gate.InTurn(r.Context(), s.app.Gate, compare, names)
		v.Notes = comparison.Notes()
		v.Warnings = comparison.Warnings()
		v.Results = comparedScenarioTable(r, run.RunHead, comparison.Scenarios)
		r.pageErr = cmp.Or(r.fieldErr, err)
	}
	return s.render(r, "scenarios", "Scenarios", v)
}

func (s *site) scenarioTable(r *request, week model.Week, saved []store.SavedScenario) table {
	return newTable(r, "scenarios", "Saved scenarios", saved, func(scenario store.SavedScenario) row {
		return row{
			{"Scenario", scenarioLink(week, scenario.Name)},
			{"Saved", text(s.localTime(scenario.SavedAt) + ", by " + actorName(scenario.SavedBy))},
		}
	})
}

func comparedScenarioTable(r *request, run store.RunHead, compared []whatif.Compared) table {
	caption := "What would change in " + run.Week.String() + ", in " + run.Currency
	kind := whatif.CommonKind(compared, func(result whatif.Compared) model.MarginKind { return result.MarginKind })
	return newTable(r, "comparison", caption, compared, func(result whatif.Compared) row {
		var change, cheaper, dearer cell
		if result.Totals != nil {
			change = signedAmount(result.Change)
			if result.Estimate {
				change.Text = roughly(change.Text)
			}
			cheaper = integer(result.Cheaper)
			dearer = integer(result.Dearer)
		}
		return row{
			{"Scenario", scenarioLink(run.Week, result.Scenario)},
			{"Revenue", signedAmount(result.RevenueChange)},
			{"Cost of goods", goodsCell(signed(result.CostOfGoodsChange), result.MarginKind)},
			{"Cost to serve", change},
			{whatif.ProfitLabel(kind), profitCell(result.ProfitChange)},
			{"Customers cheaper", cheaper},
			{"Customers dearer", dearer},
			{"Doesn't fit, because", alertProse(result.FailureForPages)},
		}
	})
}

// scenarioLink opens a saved scenario on a week.
func scenarioLink(week model.Week, name string) cell {
	return linked(name, withQuery("/what-if", "week", week.String(), "scenario", name))
}
