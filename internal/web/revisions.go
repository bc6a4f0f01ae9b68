package web

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

func revisionsURL(week model.Week) string { return weekURL(week) + "/revisions" }

type revisionsView struct {
	Latest importing.RevisionEntry
	// When and Who tell of the latest revision.
	When, Who string
	Closed    bool
	// Withdrawable has the week's days, each with its routes. Earlier has the revisions to go back to, the newest first.
	Withdrawable        []optionGroup
	Earlier             []option
	Revisions, Closings table
}

// revisionsPage lists a week's revisions, and offers to withdraw routes or to go back. It is a withdrawn week's only page.
func (s *site) revisionsPage(r *request) (response, error) {
	week := r.week("week")
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	revisions, err := importing.Revisions(r.Context(), r.uses.Store, week, store.Paging{})
	if err != nil {
		return response{}, err
	}
	if len(revisions.Items) == 0 {
		return response{}, model.Errorf(model.ErrNotFound, "%s was never imported", week)
	}
	newestFirst := revisions.Items
	slices.Reverse(newestFirst)
	latest := newestFirst[0]

	routes, err := r.uses.Store.RouteHeads(r.Context(), latest.ID, store.Paging{})
	if err != nil {
		return response{}, err
	}
	runs, err := r.uses.Store.RunHeads(r.Context(), week)
	if err != nil {
		return response{}, err
	}
	closings, err := r.uses.Store.Closings(r.Context(), week, store.Paging{})
	if err != nil {
		return response{}, err
	}
	inForce, err := r.uses.Store.Closing(r.Context(), week)
	if err != nil {
		return response{}, err
	}
	return s.render(r, "revisions", "Revisions of "+week.String(), revisionsView{
		Latest:       latest,
		When:         s.localTime(latest.CreatedAt),
		Who:          actorName(latest.CreatedBy),
		Closed:       inForce.ID != 0,
		Withdrawable: withdrawable(routes.Items),
		Earlier:      earlierRevisions(newestFirst),
		Revisions:    s.revisionTable(r, newestFirst, runs),
		Closings:     s.closingTable(r, closings.Items),
	})
}

// earlierRevisions offers the revisions that have routes, and not the very ones that the week has now.
func earlierRevisions(newestFirst []importing.RevisionEntry) []option {
	var options []option
	for _, revision := range newestFirst {
		if revision.IsEmpty() || revision.HasRoutesOf(newestFirst[0].Revision) {
			continue
		}
		options = append(options, option{
			Value: fmt.Sprint(revision.Number),
			Label: fmt.Sprintf("Revision %d, with %s", revision.Number, model.Counted(revision.Routes, "route")),
		})
	}
	return options
}

func (s *site) revisionTable(r *request, newestFirst []importing.RevisionEntry, runs []store.RunHead) table {
	lastRuns := map[int]cell{}
	for _, run := range runs {
		if run.Status == store.Finished {
			lastRuns[run.Revision] = runCell(run.ID)
		}
	}
	return newTable(r, "revisions", "Revisions, the newest first", newestFirst, func(revision importing.RevisionEntry) row {
		return row{
			{"When", cell{Text: s.localTime(revision.CreatedAt), Class: "whole"}},
			{"Revision", integer(revision.Number)},
			{"Who", text(actorName(revision.CreatedBy))},
			{"What", prose(revision.Summary)},
			{"Why", prose(revision.Reason)},
			{"What changed", prose(describeChanges(revision.Changes))},
			{"Routes", integer(revision.Routes).marked(revision.Mark())},
			{"Deliveries", integer(revision.Stops)},
			{"Figures", lastRuns[revision.Number]},
		}
	})
}

// describeChanges counts the routes that were added, replaced and removed, and names them where they are few.
func describeChanges(changes []importing.RouteChange) string {
	const mostNamed = 3
	var sentences []string
	for _, kind := range []string{"Added", "Replaced", "Removed"} {
		var names []string
		for _, change := range changes {
			if strings.EqualFold(change.Change, kind) {
				names = append(names, change.Route+" on "+shortDate(change.Date))
			}
		}
		switch {
		case len(names) > mostNamed:
			sentences = append(sentences, fmt.Sprintf("%s %s.", kind, model.Counted(len(names), "route")))
		case len(names) > 0:
			sentences = append(sentences, fmt.Sprintf("%s %s.", kind, strings.Join(names, ", ")))
		}
	}
	return strings.Join(append(sentences, importing.DescribeFreeChanges(changes)...), " ")
}

func (s *site) withdrawnWeeksPage(r *request) (response, error) {
	weeks, err := r.uses.Store.WithdrawnWeeks(r.Context(), store.Paging{})
	if err != nil {
		return response{}, err
	}
	slices.Reverse(weeks.Items)
	t := newTable(r, "withdrawn-weeks", "Open a week to see its revisions, or to bring it back", weeks.Items, func(empty store.Revision) row {
		return row{
			{"Week", linked(empty.Week.String(), revisionsURL(empty.Week))},
			{"Withdrawn on", text(s.localTime(empty.CreatedAt))},
			{"By", text(actorName(empty.CreatedBy))},
			{"Why", prose(empty.Reason)},
		}
	})
	return s.render(r, "list", "Withdrawn weeks", t)
}

// anyWithdrawn reports whether a page should link to the withdrawn weeks.
func anyWithdrawn(r *request) (bool, error) {
	weeks, err := r.uses.Store.WithdrawnWeeks(r.Context(), store.Paging{Limit: 1})
	return len(weeks.Items) > 0, err
}
