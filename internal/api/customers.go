package api

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// ByID is the path of a customer or a location.
type ByID struct {
	ID string `path:"id" minLength:"1" maxLength:"200" doc:"Percent-encoded. Most clients drop the ids . and .. from a path, so those may be written ~/dot and ~/dot-dot."`
}

// HistoryQuery is the query of a history.
type HistoryQuery struct {
	ByID
	From   model.Week  `query:"from" example:"2026-W40"`
	To     model.Week  `query:"to" example:"2026-W51"`
	Method model.Basis `query:"method" doc:"shapley or a proxy. The default is each run's own basis."`
	AsKnownOn
	Paging
}

func (s *server) history(ctx context.Context, u app.Uses, subject store.Subject, in *HistoryQuery) (store.Page[store.HistoryWeek], error) {
	knownAt, err := in.moment(s)
	if err != nil {
		return store.Page[store.HistoryWeek]{}, err
	}
	return u.Store.History(ctx, store.HistoryQuery{Subject: subject, From: in.From, To: in.To, Basis: in.Method, KnownAt: knownAt}, in.paging())
}

// CustomerName is what can be said of a customer.
type CustomerName struct {
	Name string `json:"name" maxLength:"200"`
}

type putCustomerRequest struct {
	ByID
	Body CustomerName
}

func (s *server) customerRoutes() {
	handle(s, operation{route: "GET /customers", action: model.Read, id: "list-customers", summary: "List customers"},
		func(ctx context.Context, u app.Uses, in *Paging) (store.Page[store.Customer], error) {
			return u.Store.Customers(ctx, in.paging())
		})

	handle(s, operation{route: "GET /customers/{id}", action: model.Read, id: "get-customer", summary: "Get a customer"},
		func(ctx context.Context, u app.Uses, in *ByID) (store.Customer, error) {
			return u.Store.Customer(ctx, in.ID)
		})

	handle(s, operation{route: "PUT /customers/{id}", action: model.Import, id: "put-customer", summary: "Add or rename a customer"},
		func(ctx context.Context, u app.Uses, in *putCustomerRequest) (store.Customer, error) {
			return u.Importer.PutCustomer(ctx, in.ID, in.Body.Name)
		})

	handle(s, operation{route: "GET /customers/{id}/history", action: model.Read, id: "get-customer-history", summary: "List a customer's cost week by week"},
		func(ctx context.Context, u app.Uses, in *HistoryQuery) (store.Page[store.HistoryWeek], error) {
			return s.history(ctx, u, store.Subject{Customer: in.ID}, in)
		})
}
