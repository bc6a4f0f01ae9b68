package api

import (
	"context"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
)

func (s *server) figureRoutes() {
	handle(s, handler.listAllocations, operation{
		route:   "GET /weeks/{week}/allocations",
		id:      "list-allocations",
		summary: "List what each stop of a week costs",
		action:  model.Read,
	})
	handle(s, handler.compareMethods, operation{
		route:   "GET /runs/{id}/comparison",
		id:      "compare-methods",
		summary: "Set each proxy against the Shapley value",
		action:  model.Read,
	})
	handle(s, handler.getStability, operation{
		route:   "GET /runs/{id}/stability",
		id:      "get-stability",
		summary: "Check whether any group on a route would be better off alone",
		action:  model.Read,
	})
}

// WeekAllocations is a page of a run's allocations.
type WeekAllocations struct {
	Week     model.Week `json:"week"`
	Run      int64      `json:"run" doc:"Pass it on with the cursor, so that a newer run can't come between two pages."`
	Complete bool       `json:"complete" doc:"Every route of the run was allocated."`
	store.Page[store.Allocation]
	model.Freshness
	store.Whose
	// PlanMark is that of the whole run, since these are only a page of its stops.
	model.PlanMark
}

type allocationsQuery struct {
	OnRun
	Method   model.Basis `query:"method" doc:"shapley or a proxy. The default is the run's own basis."`
	Customer string      `query:"customer"`
	Location string      `query:"location"`
	Route    string      `query:"route"`
	AsKnownOn
	StatedGrossMargin
	Paging
}

type comparisonQuery struct {
	ByNumber
	Route string     `query:"route" doc:"The default is every route."`
	Date  model.Date `query:"date" doc:"The route's date, where its id recurs in the week."`
}

type stabilityQuery struct {
	ByNumber
	Route  string      `query:"route" required:"true"`
	Date   model.Date  `query:"date" doc:"The route's date, where its id recurs in the week."`
	Method model.Basis `query:"method" doc:"shapley or a proxy. The default is the run's own basis."`
}

func (h handler) listAllocations(ctx context.Context, in *allocationsQuery) (WeekAllocations, error) {
	knownAt, err := in.knownAt(h.app.Zone())
	if err != nil {
		return WeekAllocations{}, err
	}
	run, err := h.Store.FinishedRun(ctx, store.RunQuery{Week: in.Week, ID: in.Run, KnownAt: knownAt})
	if err != nil {
		return WeekAllocations{}, err
	}
	whose, err := h.whose(ctx, in.Customer, knownAt)
	if err != nil {
		return WeekAllocations{}, err
	}
	filter := store.AllocationFilter{Basis: in.Method, Customer: in.Customer, Location: in.Location, Route: in.Route}
	page, err := h.Store.WithMergesAt(knownAt).WithGrossMargin(in.GrossMargin).Allocations(ctx, run.ID, filter, in.paging())
	return WeekAllocations{
		Week:      run.Week,
		Run:       run.ID,
		Complete:  run.Complete,
		Page:      page,
		Freshness: run.Freshness,
		Whose:     whose,
		PlanMark:  run.PlanMark,
	}, err
}

func (h handler) compareMethods(ctx context.Context, in *comparisonQuery) (store.Page[runs.Comparison], error) {
	run, err := h.Store.FinishedRun(ctx, store.RunQuery{ID: in.ID})
	if err != nil {
		return store.Page[runs.Comparison]{}, err
	}
	comparisons, err := runs.Compare(ctx, h.Store, run, in.Date, in.Route)
	return store.Page[runs.Comparison]{Items: comparisons}, err
}

func (h handler) getStability(ctx context.Context, in *stabilityQuery) (model.Stability, error) {
	query := audit.StabilityQuery{Run: in.ID, Route: in.Route, Date: in.Date, Basis: in.Method}
	return gate.InTurn(ctx, h.app.Gate, h.Auditor.Stability, query)
}
