package web

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/app/gate"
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

	// shown is the amount as the page writes it.
	shown    string
	estimate bool
	bar      chart.CellBar
}

// changesPage explains a change in a customer's cost.
// The customer's page loads it as a fragment, since it may have to solve routes.
func (s *site) changesPage(r *request) (response, error) {
	id := r.PathValue("id")
	query := audit.ExplainQuery{Subject: store.Subject{Customer: id}}
	query.From, query.To = sidesOf(r)
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	e, err := gate.InTurn(r.Context(), s.app.Gate, r.uses.Auditor.Explain, query)
	if err != nil {
		return response{}, err
	}
	return s.render(r, "changes", "Why "+id+"'s cost changed", struct {
		Customer    string
		Explanation audit.Explanation
		Waterfall   table
	}{id, e, waterfallTable(r, e)})
}

func waterfallTable(r *request, e audit.Explanation) table {
	steps := []waterfallStep{totalStep(e.FromWeek, e.FromRun, e.FromAmount)}
	var changes []float64
	for _, part := range e.Parts {
		steps = append(steps, causeStep(part))
		changes = append(changes, approximate(part.Amount))
	}
	steps = append(steps, totalStep(e.ToWeek, e.ToRun, e.ToAmount))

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
			{"Cause", text(step.Cause)},
			{"Amount", number(step.shown).estimatedIf(step.estimate)},
			{"Waterfall", barCell(step.shown, step.bar)},
			{"What happened", prose(firstDetails(step.Details))},
		}
	})
}

func totalStep(week model.Week, run int64, total model.Amount) waterfallStep {
	return waterfallStep{Cause: fmt.Sprintf("%s (run %d)", week, run), Amount: total, shown: money(total)}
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
		step.Details = append(slices.Clone(part.Details), "within sampling error")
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
