package web

import (
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/customers"
)

type mergesView struct {
	// Done says what the last press of a button did.
	Done string

	Twins, Dismissed shortList[customers.Twin]
	// Fingerprint is that of all the twins, so that "Merge all" merges no others than these.
	Fingerprint string

	Merges  shortList[mergeRow]
	Batches []mergeBatch
	Choices []store.Customer
}

// shortList is one page of a list whose rows have buttons, which a table's can't.
type shortList[T any] struct {
	Items []T
	Total int
	Pager table
}

func newShortList[T any](r *request, name string, items []T) shortList[T] {
	list := shortList[T]{Total: len(items), Pager: table{Name: name}}
	first, last := list.Pager.choosePage(r, len(items))
	list.Items = items[first:last]
	return list
}

type mergeRow struct {
	store.Merge
	By, When string
}

func (s *site) mergeRow(merge store.Merge) mergeRow {
	return mergeRow{Merge: merge, By: actorName(merge.CreatedBy), When: s.localTime(merge.CreatedAt)}
}

// mergeBatch is the merges that were made with one press.
type mergeBatch struct {
	// Moment identifies them, in microseconds.
	Moment   int64
	Count    int
	By, When string
}

func (s *site) mergesPage(r *request) (response, error) {
	twins, err := customers.Twins(r.Context(), r.uses.Store, customers.TwinsQuery{})
	if err != nil {
		return response{}, err
	}
	merges, err := r.uses.Store.Merges(r.Context(), store.Paging{})
	if err != nil {
		return response{}, err
	}
	v := mergesView{
		Done:        describeDone(r),
		Twins:       newShortList(r, "twins", twins),
		Fingerprint: customers.Fingerprint(twins),
	}
	v.Merges, v.Batches = s.listMerges(r, merges.Items)
	if r.text("dismissed") != "" {
		dismissed, err := customers.Twins(r.Context(), r.uses.Store, customers.TwinsQuery{Dismissed: true})
		if err != nil {
			return response{}, err
		}
		v.Dismissed = newShortList(r, "dismissed", dismissed)
	}
	if v.Choices, err = customerChoices(r); err != nil {
		return response{}, err
	}
	return s.render(r, "merges", "Merge customers", v)
}

// listMerges puts the latest merges first, since those are the ones that someone may want to undo.
func (s *site) listMerges(r *request, merges []store.Merge) (shortList[mergeRow], []mergeBatch) {
	slices.SortStableFunc(merges, func(a, b store.Merge) int { return b.CreatedAt.Compare(a.CreatedAt) })
	var rows []mergeRow
	var batches []mergeBatch
	for _, merge := range merges {
		row := s.mergeRow(merge)
		rows = append(rows, row)
		moment := merge.CreatedAt.UnixMicro()
		if len(batches) == 0 || batches[len(batches)-1].Moment != moment {
			batches = append(batches, mergeBatch{Moment: moment, By: row.By, When: row.When})
		}
		batches[len(batches)-1].Count++
	}
	batches = slices.DeleteFunc(batches, func(b mergeBatch) bool { return b.Count == 1 })
	return newShortList(r, "merges", rows), batches
}

// customerChoices lists the customers for a field to suggest. It lists none if they are too many to send with a page.
func customerChoices(r *request) ([]store.Customer, error) {
	const most = 1000
	page, err := r.uses.Store.Customers(r.Context(), store.Paging{Limit: most})
	if page.Next != "" {
		return nil, err
	}
	return page.Items, err
}

// describeDone words what a redirect says was done. The URL has only counts, so a link can't put words on the page.
func describeDone(r *request) string {
	switch {
	case r.text("merged") == "0":
		return "Nothing changed: those were one customer already."
	case r.text("merged") != "":
		return "Merged " + model.Counted(int(r.integer("merged")), "pair") + ". Each is now one customer in every week, page and report."
	case r.text("unmerged") != "":
		return "Undid " + model.Counted(int(r.integer("unmerged")), "merge") + "."
	case r.text("apart") != "":
		return "Those two won't be pointed out again."
	}
	return ""
}

// twinsHint is the part of another page that points out twins: those of one customer, or else how many there are.
// It is loaded after that page, because it looks at every customer.
func (s *site) twinsHint(r *request) (response, error) {
	var query customers.TwinsQuery
	if id := r.text("customer"); id != "" {
		query.Of = []string{id}
	}
	twins, err := customers.Twins(r.Context(), r.uses.Store, query)
	if err != nil {
		return response{}, err
	}
	return s.render(r, "twins", "Likely twins", struct {
		Twins  []customers.Twin
		Wholes int
	}{twins, customers.CountWholes(twins)})
}
