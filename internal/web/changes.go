package web

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
)

// step is one bar of a waterfall.
type step struct {
	Cause   string       `json:"cause"`
	Amount  model.Amount `json:"amount"`
	Details []string     `json:"details"`

	from, to float64
	kind     string
	estimate bool
}

// changesPage explains a change in a customer's cost. The customer's page loads it as a fragment, since it may have to solve routes.
func (s *site) changesPage(r *request) (response, error) {
	id := r.PathValue("id")
	query := audit.ExplainQuery{Subject: store.Subject{Customer: id}}
	query.From, query.To = sidesOf(r)
	if r.bad != nil {
		return response{}, r.bad
	}
	e, err := runs.WhileWaiting(r.Context(), s.Computer, func(ctx context.Context) (audit.Explanation, error) { return audit.Explain(ctx, s.Computer, query) })
	if err != nil {
		return response{}, err
	}
	return s.page(r, "changes", "Why "+id+"'s cost changed", struct {
		Customer    string
		Explanation audit.Explanation
		Waterfall   table
	}{id, e, waterfall(r, e)})
}

func waterfall(r *request, e audit.Explanation) table {
	level := size(e.FromAmount)
	steps := []step{{Cause: fmt.Sprintf("%s (run %d)", e.FromWeek, e.FromRun), Amount: e.FromAmount, to: level, kind: "total"}}
	for _, part := range e.Parts {
		next := step{labelOf(string(part.Cause)), part.Amount, part.Details, level, level + size(part.Amount), "up", part.SamplingError != ""}
		if size(part.Amount) < 0 {
			next.kind = "down"
		}
		if part.WithinSamplingError {
			next.Details = append(slices.Clone(next.Details), "within sampling error")
		}
		steps = append(steps, next)
		level = next.to
	}
	steps = append(steps, step{Cause: fmt.Sprintf("%s (run %d)", e.ToWeek, e.ToRun), Amount: e.ToAmount, to: size(e.ToAmount), kind: "total"})
	// Bars from zero would hide a small change in a large cost, so they start a little below the lowest level.
	s := scale{low: level, high: level}
	caption := "Causes, in " + e.Currency
	for _, st := range steps {
		s.include(st.to)
	}
	if start := s.low - (s.high-s.low)/2; start > 0 && s.high > s.low {
		round := niceStep((s.high - s.low) / 4)
		s.low = math.Floor(start/round) * round
		steps[0].from = s.low
		steps[len(steps)-1].from = s.low
		caption += ", with bars from " + fixed(s.low, decimalsOf(round))
	} else {
		s.include(0)
	}
	shown := func(st step) string {
		if st.kind == "total" {
			return money(st.Amount)
		}
		return signed(st.Amount)
	}
	const mostDetails = 3
	return newTable(r, "causes", caption, steps,
		column[step]{"Cause", func(st step) cell { return text(st.Cause) }},
		column[step]{"Amount", func(st step) cell { return cell{Text: shown(st), Class: "num", Estimate: st.estimate} }},
		column[step]{"Waterfall", func(st step) cell { return cell{Text: shown(st), Span: s.span(st.from, st.to, st.kind)} }},
		column[step]{"What happened", func(st step) cell {
			if more := len(st.Details) - mostDetails; more > 0 {
				return prose(fmt.Sprintf("%s; and %d more", strings.Join(st.Details[:mostDetails], "; "), more))
			}
			return prose(strings.Join(st.Details, "; "))
		}})
}

// sidesOf reads what to compare.
func sidesOf(r *request) (from, to audit.Side) {
	r.parse("from", &from.Period)
	r.parse("to", &to.Period)
	from.Run, to.Run = r.integer("from_run"), r.integer("to_run")
	return from, to
}
