package whatif

import (
	"context"
	"encoding/json"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// maxCompared bounds the scenarios of one comparison.
const maxCompared = 10

// Save keeps a scenario under a name, in place of any that has it.
func (a Analyst) Save(ctx context.Context, name string, scenario Scenario) error {
	if err := scenario.Validate(); err != nil {
		return err
	}
	changes, err := json.Marshal(scenario)
	if err != nil {
		return err
	}
	return a.Store.PutScenario(ctx, name, changes)
}

// Load returns a saved scenario, or the empty one if name is empty.
func (a Analyst) Load(ctx context.Context, name string) (scenario Scenario, err error) {
	if name == "" {
		return Scenario{}, nil
	}
	saved, err := a.Store.Scenario(ctx, name)
	if err != nil {
		return Scenario{}, err
	}
	err = json.Unmarshal(saved.Changes, &scenario)
	return scenario, err
}

// Delete forgets a saved scenario.
func (a Analyst) Delete(ctx context.Context, name string) error {
	return a.Store.DeleteScenario(ctx, name)
}

// Compared is one saved scenario's outcome in brief.
type Compared struct {
	Scenario string `json:"scenario"`
	*Totals
	Currency string   `json:"currency,omitempty"`
	Cheaper  int      `json:"customers_cheaper"`
	Dearer   int      `json:"customers_dearer"`
	Failure  string   `json:"failure,omitempty" doc:"Why the scenario doesn't fit this week."`
	Warnings []string `json:"warnings,omitempty" table:"-" doc:"Those of the scenario's outcome."`
}

// Compare tries saved scenarios on one run, side by side.
func (a Analyst) Compare(ctx context.Context, run store.RunQuery, names []string) ([]Compared, error) {
	if len(names) == 0 || len(names) > maxCompared {
		return nil, model.Errorf(model.ErrInvalid, "name from 1 to %d scenarios", maxCompared)
	}
	b, err := a.baseline(ctx, run)
	if err != nil {
		return nil, err
	}
	compared := make([]Compared, len(names))
	for i, name := range names {
		scenario, err := a.Load(ctx, name)
		if err != nil {
			return nil, err
		}
		outcome, err := a.Try(ctx, store.RunQuery{ID: b.run.ID}, scenario)
		switch {
		case model.IsUsersToMend(err):
			compared[i] = Compared{Scenario: name, Failure: err.Error()}
		case err != nil:
			return nil, err
		default:
			compared[i] = outcome.summary(name)
		}
	}
	return compared, nil
}

func (o Outcome) summary(name string) Compared {
	c := Compared{Scenario: name, Totals: &o.Totals, Currency: o.Currency, Warnings: o.Warnings}
	for _, customer := range o.Customers {
		if customer.change < 0 {
			c.Cheaper++
		} else if customer.change > 0 {
			c.Dearer++
		}
	}
	return c
}
