package api

import (
	"context"

	"fairmile/internal/app"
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

func (s *server) weekRoutes() {
	handle(s, operation{route: "GET /weeks", action: model.Read, id: "list-weeks", summary: "List the weeks, and which need a run"},
		func(ctx context.Context, u app.Uses, in *Paging) (store.Page[runs.Week], error) {
			return runs.Weeks(ctx, u.Store, in.paging())
		})

	handle(s, operation{route: "GET /weeks/{week}/revisions", action: model.Read, id: "list-revisions", summary: "List a week's revisions"},
		func(ctx context.Context, u app.Uses, in *weekListQuery) (store.Page[store.Revision], error) {
			return u.Store.Revisions(ctx, in.Week, in.paging())
		})

	handle(s, operation{route: "GET /weeks/{week}/routes", action: model.Read, id: "list-week-routes", summary: "List a week's routes as imported"},
		func(ctx context.Context, u app.Uses, in *weekRoutesQuery) (store.Page[store.WeekRoute], error) {
			return u.Store.WeekRoutes(ctx, in.Week, in.Revision, in.paging())
		})
}
