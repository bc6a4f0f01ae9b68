package api

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// ByWeek is the path of a week.
type ByWeek struct {
	Week model.Week `path:"week" example:"2026-W51"`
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

func (s *Server) weekRoutes() {
	handle(s, operation{route: "GET /weeks", role: viewer, id: "list-weeks", summary: "List the weeks, and which need a run"},
		func(ctx context.Context, in *Paging) (store.Page[runs.Week], error) {
			return runs.Weeks(ctx, s.Store, in.paging())
		})

	handle(s, operation{route: "GET /weeks/{week}/revisions", role: viewer, id: "list-revisions", summary: "List a week's revisions"},
		func(ctx context.Context, in *weekListQuery) (store.Page[store.Revision], error) {
			return s.Store.Revisions(ctx, in.Week, in.paging())
		})

	handle(s, operation{route: "GET /weeks/{week}/routes", role: viewer, id: "list-week-routes", summary: "List a week's routes as imported"},
		func(ctx context.Context, in *weekRoutesQuery) (store.Page[store.WeekRoute], error) {
			return s.Store.WeekRoutes(ctx, in.Week, in.Revision, in.paging())
		})
}
