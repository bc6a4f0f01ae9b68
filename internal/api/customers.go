package api

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

func (s *server) customerRoutes() {
	handle(s, handler.listCustomers, operation{
		route:   "GET /customers",
		id:      "list-customers",
		summary: "List customers",
		action:  model.Read,
	})
	handle(s, handler.getCustomer, operation{
		route:   "GET /customers/{id}",
		id:      "get-customer",
		summary: "Get a customer",
		action:  model.Read,
	})
	handle(s, handler.putCustomer, operation{
		route:   "PUT /customers/{id}",
		id:      "put-customer",
		summary: "Add or rename a customer",
		action:  model.Import,
	})
	handle(s, handler.getCustomerHistory, operation{
		route:   "GET /customers/{id}/history",
		id:      "get-customer-history",
		summary: "List a customer's cost week by week",
		action:  model.Read,
	})
}

// HistoryQuery is the query of a history.
type HistoryQuery struct {
	ByID
	From   model.Week  `query:"from" example:"2026-W40"`
	To     model.Week  `query:"to" example:"2026-W51"`
	Method model.Basis `query:"method" doc:"shapley or a proxy. The default is each run's own basis."`
	AsKnownOn
	StatedGrossMargin
	Paging
}

// CustomerName is the body that adds or renames a customer.
type CustomerName struct {
	Name string `json:"name" maxLength:"200"`
}

type putCustomerRequest struct {
	ByID
	Body CustomerName
}

func (h handler) listCustomers(ctx context.Context, in *Paging) (store.Page[store.Customer], error) {
	return h.Store.Customers(ctx, in.paging())
}

func (h handler) getCustomer(ctx context.Context, in *ByID) (store.Customer, error) {
	return h.Store.Customer(ctx, in.ID)
}

func (h handler) putCustomer(ctx context.Context, in *putCustomerRequest) (store.Customer, error) {
	return h.Importer.PutCustomer(ctx, in.ID, in.Body.Name)
}

func (h handler) getCustomerHistory(ctx context.Context, in *HistoryQuery) (store.Page[store.HistoryWeek], error) {
	return h.history(ctx, store.Subject{Customer: in.ID}, in)
}

func (h handler) history(ctx context.Context, subject store.Subject, in *HistoryQuery) (store.Page[store.HistoryWeek], error) {
	knownAt, err := in.knownAt(h.app.Zone())
	if err != nil {
		return store.Page[store.HistoryWeek]{}, err
	}
	query := store.HistoryQuery{Subject: subject, From: in.From, To: in.To, Basis: in.Method, KnownAt: knownAt}
	return h.Store.WithGrossMargin(in.GrossMargin).History(ctx, query, in.paging())
}
