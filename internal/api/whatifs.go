package api

import (
	"context"
	"net/http"

	"fairmile/internal/app"
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

// maxScenarioBytes admits a scenario with as many distances as it may have.
const maxScenarioBytes = 20 << 20

// WhatIf is a scenario and the run to try it on.
type WhatIf struct {
	Week  model.Week `json:"week,omitzero" required:"false" example:"2026-W51"`
	Run   int64      `json:"run,omitempty" minimum:"1" doc:"The default is the week's current run."`
	Saved string     `json:"scenario,omitempty" doc:"A saved scenario, to which any changes given here are added."`
	whatif.Scenario
}

type byScenario struct {
	Name string `path:"name" minLength:"1" maxLength:"200"`
}

type putScenarioRequest struct {
	Name string `path:"name" minLength:"1" maxLength:"200"`
	Body whatif.Scenario
}

// OnRun picks a finished run of a week.
type OnRun struct {
	ByWeek
	Run int64 `query:"run" minimum:"1" doc:"The default is the week's current run."`
}

func (q OnRun) query() store.RunQuery { return store.RunQuery{Week: q.Week, ID: q.Run} }

type compareScenariosQuery struct {
	OnRun
	Names []string `query:"name,explode" required:"true"`
}

func (s *server) whatIfRoutes() {
	handle(s, operation{route: "POST /what-ifs", action: model.AskWhatIf, id: "try-what-if", summary: "See what a week would cost with changes", maxBytes: maxScenarioBytes},
		func(ctx context.Context, u app.Uses, in *struct{ Body WhatIf }) (whatif.Outcome, error) {
			saved, err := u.Analyst.Load(ctx, in.Body.Saved)
			if err != nil {
				return whatif.Outcome{}, err
			}
			try := func(ctx context.Context, scenario whatif.Scenario) (whatif.Outcome, error) {
				return u.Analyst.Try(ctx, store.RunQuery{Week: in.Body.Week, ID: in.Body.Run}, scenario)
			}
			return gate.InTurn(ctx, s.app.Gate, try, saved.With(in.Body.Scenario))
		})

	handle(s, operation{route: "GET /scenarios", action: model.AskWhatIf, id: "list-scenarios", summary: "List the saved scenarios"},
		func(ctx context.Context, u app.Uses, in *Paging) (store.Page[store.SavedScenario], error) {
			return u.Store.Scenarios(ctx, in.paging())
		})

	handle(s, operation{route: "GET /scenarios/{name}", action: model.AskWhatIf, id: "get-scenario", summary: "Get a saved scenario"},
		func(ctx context.Context, u app.Uses, in *byScenario) (whatif.Scenario, error) {
			return u.Analyst.Load(ctx, in.Name)
		})

	handle(s, operation{route: "PUT /scenarios/{name}", action: model.AskWhatIf, id: "put-scenario", summary: "Save a scenario", maxBytes: maxScenarioBytes},
		func(ctx context.Context, u app.Uses, in *putScenarioRequest) (whatif.Scenario, error) {
			return in.Body, u.Analyst.Save(ctx, in.Name, in.Body)
		})

	register(s, operation{route: "DELETE /scenarios/{name}", action: model.AskWhatIf, id: "delete-scenario", summary: "Forget a scenario", status: http.StatusNoContent},
		func(ctx context.Context, u app.Uses, in *byScenario) (*struct{}, error) {
			return nil, u.Analyst.Delete(ctx, in.Name)
		})

	handle(s, operation{route: "GET /weeks/{week}/scenarios", action: model.AskWhatIf, id: "compare-scenarios", summary: "Try saved scenarios on a week, side by side"},
		func(ctx context.Context, u app.Uses, in *compareScenariosQuery) (store.Page[whatif.Compared], error) {
			compare := func(ctx context.Context, names []string) ([]whatif.Compared, error) {
				return u.Analyst.Compare(ctx, in.query(), names)
			}
			compared, err := gate.InTurn(ctx, s.app.Gate, compare, in.Names)
			return store.Page[whatif.Compared]{Items: compared}, err
		})
}
