package web

import (
	"cmp"

	"fairmile/internal/store"
)

// identityView is the part of a customer's page about what is merged into it.
type identityView struct {
	// Note says that the page is of another customer than the one asked for, or what a button just did.
	Note   string
	Merges []mergeRow
	// Twins is the URL of the hint about its twins.
	Twins string
}

func (s *site) identityOf(r *request, customer store.Customer) (identityView, error) {
	v := identityView{Note: describeDone(r), Twins: withQuery("/merges/twins", "customer", customer.ID)}
	if len(customer.Merged) == 0 {
		return v, nil
	}
	if asked := r.PathValue("id"); asked != customer.ID {
		whole := store.WholeCustomer{ID: customer.ID, Name: customer.Name, Merged: customer.Merged}
		v.Note = cmp.Or(v.Note, whole.Note(asked))
	}
	merges, err := r.uses.Store.MergesOf(r.Context(), customer.Merged)
	for _, merge := range merges {
		v.Merges = append(v.Merges, s.mergeRow(merge))
	}
	return v, err
}
