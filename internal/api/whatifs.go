package api

import (
	"context"
	"net/http"

	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/whatif"
)

func (s *server) whatIfRoutes() {
	handle(s, handler.tryWhatIf, operation{
		route:    "POST /what-ifs",
		id:       "try-what-if",
		summary:  "See what a week would cost with changes",
		action:   model.AskWhatIf,
		maxBytes: maxScenarioBytes,
	})
	handleResponse(s, handler.startReplan, operation{
		route:    "POST /replans",
		id:       "start-replan",
		summary:  "Start a what-if that plans the affected days again",
		action:   model.AskWhatIf,
		status:   http.StatusAccepted,
		maxBytes: maxScenarioBytes,
	})
	handleTasks(s, jobs.Replan)

	handle(s, handler.listScenarios, operation{
		route:   "GET /scenarios",
		id:      "list-scenarios",
		summary: "List the saved scenarios",
		action:  model.AskWhatIf,
	})
	handle(s, handler.getScenario, operation{
		route:   "GET /scenarios/{name}",
		id:      "get-scenario",
		summary: "Get a saved scenario",
		action:  model.AskWhatIf,
	})
	handle(s, handler.putScenario, operation{
		route:    "PUT /scenarios/{name}",
		id:       "put-scenario",
		summary:  "Save a scenario",
		action:   model.AskWhatIf,
		maxBytes: maxScenarioBytes,
	})
	handleResponse(s, handler.deleteScenario, operation{
		route:   "DELETE /scenarios/{name}",
		id:      "delete-scenario",
		summary: "Forget a scenario",
		action:  model.AskWhatIf,
		status:  http.StatusNoContent,
	})
	handle(s, handler.compareScenarios, operation{
		route:   "GET /weeks/{week}/scenarios",
		id:      "compare-scenarios",
		summary: "Try saved scenarios on a week, side by side",
		action:  model.AskWhatIf,
	})
}

// maxScenarioBytes admits a scenario with as many distances as it may have.
const maxScenarioBytes = 20 << 20

// WhatIf is a scenario, the run to try it on, and any limits in place of the vehicles' own.
type WhatIf struct {
	Week  model.Week `json:"week,omitzero" required:"false" example:"2026-W51"`
	Run   int64      `json:"run,omitempty" minimum:"1" doc:"The default is the week's current run."`
	Saved string     `json:"scenario,omitempty" doc:"A saved scenario, to which any changes given here are added."`
	whatif.Scenario
	planning.Options
}

func (w WhatIf) runQuery() store.RunQuery { return store.RunQuery{Week: w.Week, ID: w.Run} }

type whatIfRequest struct{ Body WhatIf }

type byScenario struct {
	Name string `path:"name" minLength:"1" maxLength:"200"`
}

type putScenarioRequest struct {
	Name string `path:"name" minLength:"1" maxLength:"200"`
	Body whatif.Scenario
}

type compareScenariosQuery struct {
	OnRun
	Names []string `query:"name,explode" required:"true"`
	StatedGrossMargin
}

func (h handler) tryWhatIf(ctx context.Context, in *whatIfRequest) (whatif.Outcome, error) {
	saved, err := h.Analyst.Load(ctx, in.Body.Saved)
	if err != nil {
		return whatif.Outcome{}, err
	}
	try := func(ctx context.Context, scenario whatif.Scenario) (whatif.Outcome, error) {
		return h.Analyst.TryWithin(ctx, in.Body.runQuery(), scenario, in.Body.Options)
	}
	return gate.InTurn(ctx, h.app.Gate, try, saved.With(in.Body.Scenario))
}

func (h handler) startReplan(ctx context.Context, in *whatIfRequest) (*created[jobs.Task[whatif.Outcome]], error) {
	saved, err := h.Analyst.Load(ctx, in.Body.Saved)
	if err != nil {
		return nil, err
	}
	req, err := h.Analyst.PrepareReplanTask(ctx, in.Body.runQuery(), saved.With(in.Body.Scenario), in.Body.Options)
	if err != nil {
		return nil, err
	}
	return startTask(ctx, h.Tasks, jobs.Replan, req)
}

func (h handler) listScenarios(ctx context.Context, in *Paging) (store.Page[store.SavedScenario], error) {
	return h.Store.Scenarios(ctx, in.paging())
}

func (h handler) getScenario(ctx context.Context, in *byScenario) (whatif.Scenario, error) {
	return h.Analyst.Load(ctx, in.Name)
}

func (h handler) putScenario(ctx context.Context, in *putScenarioRequest) (whatif.Scenario, error) {
	return in.Body, h.Analyst.Save(ctx, in.Name, in.Body)
}

func (h handler) deleteScenario(ctx context.Context, in *byScenario) (*struct{}, error) {
	return nil, h.Analyst.Delete(ctx, in.Name)
}

func (h handler) compareScenarios(ctx context.Context, in *compareScenariosQuery) (store.Page[whatif.Compared], error) {
	compare := func(ctx context.Context, names []string) (whatif.Comparison, error) {
		return h.Analyst.Compare(ctx, in.runQuery(), names, in.GrossMargin)
	}
	comparison, err := gate.InTurn(ctx, h.app.Gate, compare, in.Names)
	return store.Page[whatif.Compared]{Items: comparison.Scenarios}, err
}
