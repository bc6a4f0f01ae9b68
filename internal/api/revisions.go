package api

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

func (s *server) revisionRoutes() {
	handle(s, handler.listRevisions, operation{
		route:   "GET /weeks/{week}/revisions",
		id:      "list-revisions",
		summary: "List a week's revisions, with why each was made and what it changed",
		action:  model.Read,
	})
	handle(s, handler.withdraw, operation{
		route:   "POST /weeks/{week}/withdraw",
		id:      "withdraw-routes",
		summary: "Withdraw a week, a day or a route, as a new revision",
		action:  model.Import,
	})
	handle(s, handler.revert, operation{
		route:   "POST /weeks/{week}/revert",
		id:      "revert-week",
		summary: "Go back to a week's earlier routes, as a new revision",
		action:  model.Import,
	})
	handle(s, handler.listWithdrawnWeeks, operation{
		route:   "GET /withdrawn-weeks",
		id:      "list-withdrawn-weeks",
		summary: "List the withdrawn weeks, each by the revision that emptied it",
		action:  model.Read,
	})
}

// UndoOptions are what withdrawing and going back both take.
type UndoOptions struct {
	Reason     string `json:"reason" maxLength:"2000" doc:"Why, for the record."`
	IfRevision int    `json:"if_revision,omitempty" minimum:"1" doc:"Do nothing, and answer 409, unless this is the week's latest revision."`
}

func (o UndoOptions) request(week model.Week) importing.UndoRequest {
	return importing.UndoRequest{Week: week, Reason: o.Reason, Seen: o.IfRevision}
}

// WithdrawalOptions say what to withdraw. Without a date or a route, that is the whole week.
type WithdrawalOptions struct {
	UndoOptions
	Date  *model.Date `json:"date,omitempty" doc:"Only this day's routes."`
	Route *string     `json:"route,omitempty" doc:"Only this route. Give the date too if its id is used on several days."`
}

// RevertOptions say which revision to go back to.
type RevertOptions struct {
	UndoOptions
	To int `json:"to" minimum:"1" doc:"The number of the revision."`
}

type withdrawRequest struct {
	ByWeek
	Body WithdrawalOptions
}

type revertRequest struct {
	ByWeek
	Body RevertOptions
}

func (h handler) listRevisions(ctx context.Context, in *weekListQuery) (store.Page[importing.RevisionEntry], error) {
	return importing.Revisions(ctx, h.Store, in.Week, in.paging())
}

func (h handler) withdraw(ctx context.Context, in *withdrawRequest) (importing.Undone, error) {
	what, err := importing.Select(in.Body.Date, in.Body.Route)
	if err != nil {
		return importing.Undone{}, err
	}
	return h.Importer.Withdraw(ctx, in.Body.request(in.Week), what)
}

func (h handler) revert(ctx context.Context, in *revertRequest) (importing.Undone, error) {
	return h.Importer.Revert(ctx, in.Body.request(in.Week), in.Body.To)
}

func (h handler) listWithdrawnWeeks(ctx context.Context, in *Paging) (store.Page[store.Revision], error) {
	return h.Store.WithdrawnWeeks(ctx, in.paging())
}
