package web

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/app/gate"
	"fairmile/internal/app/urlpath"
	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

// waterfallStep is a row of the table of causes: the cost before, one cause of the change, or the cost after.
type waterfallStep struct {
	Cause   string       `json:"cause"`
	Amount  model.Amount `json:"amount"`
	Details []string     `json:"details"`
	// PlanMark is set on the two totals.
	model.PlanMark

	// shown is the amount as the page writes it.
	shown    string
	estimate bool
	bar      chart.CellBar
}

type changesView struct {
	Explanation audit.Explanation
	// CustomerURL is empty where the explanation is a location's.
	CustomerURL       string
	Waterfall, Owners table
}

// changesPage explains a change in a customer's cost.
// The customer's page loads it as a fragment, since it may have to solve routes.
func (s *site) changesPage(r *request) (response, error) {
	return s.showChanges(r, store.Subject{Customer: r.PathValue("id")})
}

func (s *site) locationChangesPage(r *request) (response, error) {
	return s.showChanges(r, store.Subject{Location: r.PathValue("id")})
}

func (s *site) showChanges(r *request, subject store.Subject) (response, error) {
	from, to := sidesOf(r)
	knownAt, err := model.ParseMoment(r.text("as_known_on"), s.app.Zone())
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	query := audit.ExplainQuery{Subject: subject, From: from, To: to, KnownAt: knownAt}
	e, err := gate.InTurn(r.Context(), s.app.Gate, r.uses.Auditor.Explain, query)
	if err != nil {
		return response{}, err
	}
	if r.text("fragment") == "" { // The page around a fragment has the banner already.
		r.noteOutdated(e.OutdatedWeeks)
	}
	v := changesView{Explanation: e, Waterfall: waterfallTable(r, e), Owners: ownerTable(r, e)}
	if subject.Location == "" {
		v.CustomerURL = customerURL(e.ID, e.ToWeek)
	}
	return s.render(r, "changes", "Why the cost of "+e.Name+" changed", v)
}

// ownerTable links each location that changed owner to its own explanation, and to both customers.
func ownerTable(r *request, e audit.Explanation) table {
	sides := []string{"from_run", fmt.Sprint(e.FromRun), "to_run", fmt.Sprint(e.ToRun), "as_known_on", r.text("as_known_on")}
	return newTable(r, "owners", "Locations that changed owner", e.OwnerChanges, func(change audit.OwnerChange) row {
		from, to := change.OwnerNames()
		return row{
			{"Location", text(change.LocationName)},
			{"From", linked(from, customerURL(change.FromCustomer, e.FromWeek))},
			{"To", linked(to, customerURL(change.ToCustomer, e.ToWeek))},
			{"Its own cost", linked("explain", withQuery("/locations/"+urlpath.Escape(change.Location)+"/changes", sides...))},
		}
	})
}

func waterfallTable(r *request, e audit.Explanation) table {
	steps := []waterfallStep{totalStep(e, e.FromWeek, e.FromRun, e.FromAmount, e.FromMark)}
	var changes []float64
	for _, part := range e.Parts {
		steps = append(steps, causeStep(part))
		changes = append(changes, approximate(part.Amount))
	}
	steps = append(steps, totalStep(e, e.ToWeek, e.ToRun, e.ToAmount, e.ToMark))

	bars, base := chart.CellWaterfall(approximate(e.FromAmount), changes, approximate(e.ToAmount))
	for i, bar := range bars {
		steps[i].bar = bar
	}
	caption := "Causes, in " + e.Currency
	if !base.IsBlank() {
		caption += ", with bars from " + base.String()
	}
	return newTable(r, "causes", caption, steps, func(step waterfallStep) row {
		return row{
			{"Cause", cell{Text: step.Cause, Class: "whole"}},
			{"Amount", number(step.shown).estimatedIf(step.estimate).marked(step.PlanMark)},
			{"Size", barCell(step.shown, step.bar)},
			{"What happened", prose(firstDetails(step.Details))},
		}
	})
}

// totalStep is the cost on one side. It names the run only where the week doesn't tell the sides apart.
func totalStep(e audit.Explanation, week model.Week, run int64, total model.Amount, mark model.PlanMark) waterfallStep {
	side := week.String()
	if e.FromWeek == e.ToWeek {
		side = fmt.Sprintf("%s (run %d)", week, run)
	}
	return waterfallStep{Cause: side, Amount: total, PlanMark: mark, shown: money(total)}
}

func causeStep(part audit.Part) waterfallStep {
	step := waterfallStep{
		Cause:    labelOf(string(part.Cause)),
		Amount:   part.Amount,
		Details:  part.Details,
		shown:    signed(part.Amount),
		estimate: part.SamplingError != "",
	}
	if part.WithinSamplingError {
		step.Details = append(slices.Clone(part.Details), "too small to tell from the error of the estimate")
	}
	return step
}

// firstDetails joins the first few details, and counts the rest.
func firstDetails(details []string) string {
	const most = 3
	if len(details) <= most {
		return strings.Join(details, "; ")
	}
	return fmt.Sprintf("%s; and %d more", strings.Join(details[:most], "; "), len(details)-most)
}

// sidesOf reads what to compare.
func sidesOf(r *request) (from, to audit.Side) {
	r.parse("from", &from.Period)
	r.parse("to", &to.Period)
	from.Run = r.integer("from_run")
	to.Run = r.integer("to_run")
	return from, to
}

// namesSides reports whether the request has any of the fields that sidesOf reads.
func namesSides(r *request) bool {
	return r.text("from") != "" || r.text("to") != "" || r.text("from_run") != "" || r.text("to_run") != ""
}
