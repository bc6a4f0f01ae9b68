package api

import (
	"context"
	"errors"
	"time"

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
		summary: "Get a customer, or the one that it is merged into",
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

// FoundCustomer is the customer that an id is read as.
type FoundCustomer struct {
	store.Customer
	Note string `json:"merge_note,omitempty" doc:"Says what is merged, if anything is."`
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

func (h handler) getCustomer(ctx context.Context, in *ByID) (FoundCustomer, error) {
	customer, err := h.Store.Customer(ctx, in.ID)
	if err != nil {
		return FoundCustomer{}, err
	}
	whose, err := h.whose(ctx, in.ID, time.Time{})
	return FoundCustomer{Customer: customer, Note: whose.Note}, err
}

func (h handler) putCustomer(ctx context.Context, in *putCustomerRequest) (store.Customer, error) {
	return h.Importer.PutCustomer(ctx, in.ID, in.Body.Name)
}

func (h handler) getCustomerHistory(ctx context.Context, in *HistoryQuery) (store.SubjectHistory, error) {
	return h.history(ctx, store.Subject{Customer: in.ID}, in)
}

func (h handler) history(ctx context.Context, subject store.Subject, in *HistoryQuery) (store.SubjectHistory, error) {
	knownAt, err := in.knownAt(h.app.Zone())
	if err != nil {
		return store.SubjectHistory{}, err
	}
	query := store.HistoryQuery{Subject: subject, From: in.From, To: in.To, Basis: in.Method, KnownAt: knownAt}
	page, err := h.Store.WithGrossMargin(in.GrossMargin).History(ctx, query, in.paging())
	if err != nil {
		return store.SubjectHistory{}, err
	}
	unserved, err := h.Store.UnservedWeeks(ctx, query)
	if err != nil {
		return store.SubjectHistory{}, err
	}
	whose, err := h.whose(ctx, subject.Customer, knownAt)
	return store.SubjectHistory{Page: page, Whose: whose, Unserved: unserved}, err
}

// whose says which customer an id was read as at a moment. It says nothing of an id that is empty or unknown.
func (h handler) whose(ctx context.Context, id string, knownAt time.Time) (store.Whose, error) {
	if id == "" {
		return store.Whose{}, nil
	}
	whole, err := h.Store.WithMergesAt(knownAt).WholeCustomer(ctx, id)
	if errors.Is(err, model.ErrNotFound) {
		return store.Whose{}, nil
	}
	return whole.Whose(id), err
}
