package report

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

// CostChange splits the change from the period's first whole week to its last into causes that add up to it.
type CostChange struct {
	FromWeek   model.Week   `json:"from_week"`
	ToWeek     model.Week   `json:"to_week"`
	FromAmount model.Amount `json:"from_amount"`
	ToAmount   model.Amount `json:"to_amount"`
	Change     model.Amount `json:"change"`
	audit.Uncertainty
	Parts           []audit.Part `json:"parts" nullable:"false" doc:"The largest first. The customer's edition has no details."`
	CausesEstimated bool         `json:"causes_estimated,omitempty" doc:"Another version computed the figures, so only the change as a whole is exact."`
}

func (b *builder) explainChange(ctx context.Context, r *Report) error {
	weeks := b.completeWeeks()
	if len(weeks) < 2 {
		return nil
	}
	e, err := b.auditor.Explain(ctx, audit.ExplainQuery{
		Subject: store.Subject{Customer: b.Customer},
		From:    audit.Side{Run: weeks[0].run.ID},
		To:      audit.Side{Run: weeks[len(weeks)-1].run.ID},
	})
	if onlyOmitsPart(err) {
		return nil // A caveat says that the part is missing.
	} else if err != nil {
		return err
	}
	r.Change = &CostChange{
		FromWeek:    e.FromWeek,
		ToWeek:      e.ToWeek,
		FromAmount:  e.FromAmount,
		ToAmount:    e.ToAmount,
		Change:      e.Change,
		Uncertainty: e.Uncertainty,
		Parts:       []audit.Part{},

		CausesEstimated: e.CausesEstimated,
	}
	for _, p := range e.Parts {
		if b.ForCustomer {
			p.Details = []string{} // Details name other customers.
		}
		r.Change.Parts = append(r.Change.Parts, audit.Part{
			Cause:       p.Cause,
			Amount:      p.Amount,
			Uncertainty: p.Uncertainty,
			Details:     p.Details,
			Rates:       p.Rates,
		})
	}
	return nil
}
