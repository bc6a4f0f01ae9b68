package api

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/customers"
)

// maxPairsBytes has room for a pair for each customer, as after a switch to numbers.
const maxPairsBytes = 16 << 20

func (s *server) mergeRoutes() {
	handle(s, handler.listMerges, operation{
		route:   "GET /merges",
		id:      "list-merges",
		summary: "List the merges of customers that are in force",
		action:  model.Read,
	})
	handle(s, handler.mergeCustomers, operation{
		route:    "POST /merges",
		id:       "merge-customers",
		summary:  "Merge pairs of customers, all or none",
		action:   model.Import,
		maxBytes: maxPairsBytes,
	})
	handle(s, handler.unmergeCustomer, operation{
		route:   "DELETE /merges/{id}",
		id:      "unmerge-customer",
		summary: "Undo the merge of the customer with this id",
		action:  model.Import,
	})
	handle(s, handler.listTwins, operation{
		route:   "GET /twins",
		id:      "list-twins",
		summary: "List the customers that are likely to be one",
		action:  model.Read,
	})
	handle(s, handler.dismissTwins, operation{
		route:    "POST /twins/dismissals",
		id:       "dismiss-twins",
		summary:  "Say that pairs of likely twins are different customers",
		action:   model.Import,
		maxBytes: maxPairsBytes,
	})
}

// CustomerPairs is the body that merges customers, or dismisses twins.
type CustomerPairs struct {
	Pairs []store.MergePair `json:"pairs" minItems:"1" nullable:"false" doc:"Each customer is given by its id, or by a name that no other has."`
}

type pairsRequest struct{ Body CustomerPairs }

type mergesQuery struct {
	AsKnownOn
	Paging
}

type twinsQuery struct {
	Customer  string `query:"customer" doc:"Only the pairs that have this customer."`
	Dismissed bool   `query:"dismissed" doc:"List the pairs that were dismissed."`
	Paging
}

func (h handler) listMerges(ctx context.Context, in *mergesQuery) (store.Page[store.Merge], error) {
	knownAt, err := in.knownAt(h.app.Zone())
	if err != nil {
		return store.Page[store.Merge]{}, err
	}
	return h.Store.WithMergesAt(knownAt).Merges(ctx, in.paging())
}

func (h handler) mergeCustomers(ctx context.Context, in *pairsRequest) (store.Page[customers.Merged], error) {
	merged, err := h.Merger.Merge(ctx, in.Body.Pairs...)
	return store.Page[customers.Merged]{Items: merged}, err
}

func (h handler) unmergeCustomer(ctx context.Context, in *ByID) (store.Merge, error) {
	undone, err := h.Merger.Unmerge(ctx, in.ID)
	if err != nil {
		return store.Merge{}, err
	}
	return undone[0], nil
}

func (h handler) listTwins(ctx context.Context, in *twinsQuery) (store.Page[customers.Twin], error) {
	query := customers.TwinsQuery{Dismissed: in.Dismissed}
	if in.Customer != "" {
		query.Of = []string{in.Customer}
	}
	twins, err := customers.Twins(ctx, h.Store, query)
	if err != nil {
		return store.Page[customers.Twin]{}, err
	}
	return store.PageOf(twins, in.paging())
}

func (h handler) dismissTwins(ctx context.Context, in *pairsRequest) (CustomerPairs, error) {
	pairs, err := h.Merger.Dismiss(ctx, in.Body.Pairs...)
	return CustomerPairs{Pairs: pairs}, err
}
