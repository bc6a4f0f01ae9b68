package api

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

func (s *server) weekRoutes() {
	handle(s, handler.listWeeks, operation{
		route:   "GET /weeks",
		id:      "list-weeks",
		summary: "List the weeks, and which need a run",
		action:  model.Read,
	})
	handle(s, handler.listWeekRoutes, operation{
		route:   "GET /weeks/{week}/routes",
		id:      "list-week-routes",
		summary: "List a week's routes as imported",
		action:  model.Read,
	})
}

type weekListQuery struct {
	ByWeek
	Paging
}

type weekRoutesQuery struct {
	ByWeek
	Revision int `query:"revision" minimum:"1" doc:"The default is the latest."`
	Paging
}

func (h handler) listWeeks(ctx context.Context, in *Paging) (store.Page[runs.Week], error) {
	return runs.Weeks(ctx, h.Store, in.paging())
}

func (h handler) listWeekRoutes(ctx context.Context, in *weekRoutesQuery) (store.Page[store.WeekRoute], error) {
	return h.Store.WeekRoutes(ctx, in.Week, in.Revision, in.paging())
}
