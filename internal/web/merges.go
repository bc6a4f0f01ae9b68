package web

import (
	"cmp"
	"slices"
	"strconv"
	"time"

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

func chosenPair(r *request) (store.MergePair, error) {
	pair := store.MergePair{From: r.text("from"), Into: r.text("into")}
	if pair.From == "" || pair.Into == "" {
		return pair, model.Errorf(model.ErrInvalid, "give both customers, each by its name or its id")
	}
	return pair, nil
}

// afterMerging goes back to the page of the customer whose form it was, or else to the page of merges.
func afterMerging(r *request, outcome string, n int) (response, error) {
	path := "/merges"
	if id := r.text("customer"); id != "" {
		path = customerPath(id)
	}
	return redirect(withQuery(path, outcome, strconv.Itoa(n)))
}

func mergeCustomers(r *request) (response, error) {
	pair, err := chosenPair(r)
	if err != nil {
		return response{}, err
	}
	merged, err := r.uses.Merger.Merge(r.Context(), pair)
	if err != nil {
		return response{}, err
	}
	if !merged[0].Changed {
		return afterMerging(r, "merged", 0)
	}
	return afterMerging(r, "merged", 1)
}

func mergeAllTwins(r *request) (response, error) {
	merged, err := r.uses.Merger.MergeTwins(r.Context(), r.text("shown"))
	if err != nil {
		return response{}, err
	}
	return afterMerging(r, "merged", len(merged))
}

func dismissTwins(r *request) (response, error) {
	pair, err := chosenPair(r)
	if err != nil {
		return response{}, err
	}
	if _, err := r.uses.Merger.Dismiss(r.Context(), pair); err != nil {
		return response{}, err
	}
	return afterMerging(r, "apart", 1)
}

// unmergeCustomers undoes one customer's merge, or all that were made at one moment.
func unmergeCustomers(r *request) (response, error) {
	var undone []store.Merge
	moment, err := strconv.ParseInt(r.text("moment"), 10, 64)
	if err == nil {
		undone, err = r.uses.Merger.UnmergeMadeAt(r.Context(), time.UnixMicro(moment))
	} else {
		undone, err = r.uses.Merger.Unmerge(r.Context(), r.text("unmerge"))
	}
	if err != nil {
		return response{}, err
	}
	return afterMerging(r, "unmerged", len(undone))
}

func renameCustomer(r *request) (response, error) {
	customer, err := r.uses.Merger.Rename(r.Context(), r.PathValue("id"), r.text("name"))
	if err != nil {
		return response{}, err
	}
	return redirect(customerPath(customer.ID))
}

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

func (s *site) mergeRow(merge store.Merge) mergeRow {
	return mergeRow{Merge: merge, By: actorName(merge.CreatedBy), When: s.localTime(merge.CreatedAt)}
}
