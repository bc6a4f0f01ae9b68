package api

import (
	"context"
	"net/http"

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

func (s *Server) whatIfRoutes() {
	handle(s, operation{route: "POST /what-ifs", role: analyst, id: "try-what-if", summary: "See what a week would cost with changes", maxBytes: maxScenarioBytes},
		func(ctx context.Context, in *struct{ Body WhatIf }) (whatif.Outcome, error) {
			saved, err := whatif.Load(ctx, s.Store, in.Body.Saved)
			if err != nil {
				return whatif.Outcome{}, err
			}
			return solve(ctx, s, func(ctx context.Context) (whatif.Outcome, error) {
				return s.Analyst.Try(ctx, store.RunQuery{Week: in.Body.Week, ID: in.Body.Run}, saved.With(in.Body.Scenario))
			})
		})

	handle(s, operation{route: "GET /scenarios", role: analyst, id: "list-scenarios", summary: "List the saved scenarios"},
		func(ctx context.Context, in *Paging) (store.Page[store.SavedScenario], error) {
			return s.Store.Scenarios(ctx, in.paging())
		})

	handle(s, operation{route: "GET /scenarios/{name}", role: analyst, id: "get-scenario", summary: "Get a saved scenario"},
		func(ctx context.Context, in *byScenario) (whatif.Scenario, error) {
			return whatif.Load(ctx, s.Store, in.Name)
		})

	handle(s, operation{route: "PUT /scenarios/{name}", role: analyst, id: "put-scenario", summary: "Save a scenario", maxBytes: maxScenarioBytes},
		func(ctx context.Context, in *putScenarioRequest) (whatif.Scenario, error) {
			return in.Body, whatif.Save(ctx, s.Store, in.Name, in.Body, actor(ctx))
		})

	register(s, operation{route: "DELETE /scenarios/{name}", role: analyst, id: "delete-scenario", summary: "Forget a scenario", status: http.StatusNoContent},
		func(ctx context.Context, in *byScenario) (*struct{}, error) {
			return nil, s.Store.DeleteScenario(ctx, in.Name)
		})

	handle(s, operation{route: "GET /weeks/{week}/scenarios", role: analyst, id: "compare-scenarios", summary: "Try saved scenarios on a week, side by side"},
		func(ctx context.Context, in *compareScenariosQuery) (store.Page[whatif.Compared], error) {
			compared, err := solve(ctx, s, func(ctx context.Context) ([]whatif.Compared, error) {
				return s.Analyst.Compare(ctx, in.query(), in.Names)
			})
			return store.Page[whatif.Compared]{Items: compared}, err
		})
}
