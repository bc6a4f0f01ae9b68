package web

import (
	"strconv"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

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
