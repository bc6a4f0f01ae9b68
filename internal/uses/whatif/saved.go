package whatif

import (
	"context"
	"encoding/json"
	"strings"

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
	Profit
	Notes []string `json:"notes,omitempty" table:"-" doc:"Those of the scenario's outcome."`
	model.Freshness
	model.PlanMark

	// FailureForPages is the failure as a page words it.
	FailureForPages string `json:"-"`
}

// Comparison is some saved scenarios, tried on one run.
type Comparison struct {
	Run       store.Run
	Scenarios []Compared
}

// Notes lists the scenarios' notes. One that only some of them have begins with their names.
func (c Comparison) Notes() []string {
	var notes []string
	holders := map[string][]string{}
	for _, scenario := range c.Scenarios {
		for _, note := range scenario.Notes {
			if holders[note] == nil {
				notes = append(notes, note)
			}
			holders[note] = append(holders[note], scenario.Scenario)
		}
	}
	for i, note := range notes {
		if len(holders[note]) < len(c.Scenarios) {
			notes[i] = strings.Join(holders[note], ", ") + ": " + note
		}
	}
	return notes
}

// Compare tries saved scenarios on one run, side by side. A stated gross margin takes the place of theirs.
func (a Analyst) Compare(ctx context.Context, query store.RunQuery, names []string, stated model.GrossMargin) (Comparison, error) {
	if len(names) == 0 || len(names) > maxCompared {
		return Comparison{}, model.Errorf(model.ErrInvalid, "name from 1 to %d scenarios", maxCompared)
	}
	if err := stated.Check(); err != nil {
		return Comparison{}, err
	}
	b, err := a.baseline(ctx, query, stated)
	if err != nil {
		return Comparison{}, err
	}
	compared := make([]Compared, len(names))
	for i, name := range names {
		scenario, err := a.Load(ctx, name)
		if err != nil {
			return Comparison{}, err
		}
		outcome, err := a.Try(ctx, store.RunQuery{ID: b.run.ID}, scenario.With(Scenario{GrossMargin: stated}))
		switch {
		case model.IsUsersToMend(err):
			compared[i] = Compared{
				Scenario:        name,
				Failure:         err.Error(),
				FailureForPages: model.ForPages(err),
				Freshness:       b.run.Freshness,
				PlanMark:        b.run.PlanMark,
			}
		case err != nil:
			return Comparison{}, err
		default:
			compared[i] = outcome.summary(name)
		}
	}
	return Comparison{Run: b.run, Scenarios: compared}, nil
}

func (o Outcome) summary(name string) Compared {
	c := Compared{
		Scenario:  name,
		Totals:    &o.Totals,
		Currency:  o.Currency,
		Warnings:  o.Warnings,
		Profit:    o.Profit,
		Notes:     o.Notes,
		Freshness: o.Freshness,
		PlanMark:  o.PlanMark,
	}
	for _, customer := range o.Customers {
		// A customer that is lost altogether costs nothing, but hasn't become cheaper to serve.
		if customer.change < 0 && customer.after != 0 {
			c.Cheaper++
		} else if customer.change > 0 {
			c.Dearer++
		}
	}
	return c
}
