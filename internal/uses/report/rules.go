package report

import (
	"context"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// rulesOfThumb are the splits that companies use, the commonest first.
var rulesOfThumb = []alloc.Method{alloc.Quantity, alloc.Equal, alloc.QuantityDistance, alloc.Depot}

// RuleOfThumb is what the same drops would be charged by a simpler split of the same routes.
type RuleOfThumb struct {
	Basis      model.Basis  `json:"basis"`
	Amount     model.Amount `json:"amount"`
	PerDrop    model.Amount `json:"per_drop"`
	Difference model.Amount `json:"difference" doc:"The amount less the report's total."`
	Percent    *float64     `json:"percent,omitempty"`
}

// applyRules leaves out a rule that some drop has no figure by, since its total wouldn't compare.
func (b *builder) applyRules(ctx context.Context, r *Report) error {
	var bases []model.Basis
	if b.RuleOfThumb != "" {
		bases = append(bases, b.RuleOfThumb)
	}
	for _, method := range rulesOfThumb {
		if !slices.Contains(bases, model.BasisOf(method)) {
			bases = append(bases, model.BasisOf(method))
		}
	}
	for _, basis := range bases {
		cost, drops, err := b.store.CostBy(ctx, runIDs(b.runs), b.Customer, basis)
		if err != nil {
			return err
		}
		if drops != b.total.Drops {
			continue
		}
		difference := cost - b.total.Total()
		r.RulesOfThumb = append(r.RulesOfThumb, RuleOfThumb{
			Basis:      basis,
			Amount:     b.currency.Format(cost),
			PerDrop:    perDrop(cost, drops, b.currency),
			Difference: b.currency.Format(difference),
			Percent:    percentOf(minorUnits(difference), minorUnits(b.total.Total())),
		})
	}
	return nil
}
