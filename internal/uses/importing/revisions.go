package importing

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// RevisionEntry is a revision, with how it differs from the one before.
type RevisionEntry struct {
	store.Revision
	Summary  string        `json:"summary" doc:"What made the revision, in words."`
	Added    int           `json:"added"`
	Replaced int           `json:"replaced"`
	Removed  int           `json:"removed"`
	Changes  []RouteChange `json:"changes" nullable:"false" table:"-"`
	// Planning is as in [store.Import].
	Planning *store.Planning `json:"planning,omitempty" table:"-" csv:"last" doc:"Only where Fairmile planned the routes that it imported."`
}

// Revisions lists a week's revisions, oldest first.
func Revisions(ctx context.Context, s *store.Reader, week model.Week, p store.Paging) (store.Page[RevisionEntry], error) {
	revisions, err := s.Revisions(ctx, week, p)
	page := store.Page[RevisionEntry]{Items: []RevisionEntry{}, Next: revisions.Next}
	if err != nil || len(revisions.Items) == 0 {
		return page, err
	}
	before, err := routesBefore(ctx, s, revisions.Items[0])
	if err != nil {
		return page, err
	}
	for _, revision := range revisions.Items {
		after, err := s.RouteHeads(ctx, revision.ID, store.Paging{})
		if err != nil {
			return page, err
		}
		entry := newRevisionEntry(revision, before, after.Items)
		if err := findFreeChanges(ctx, s, entry.Changes, before, after.Items); err != nil {
			return page, err
		}
		if err := entry.addPlanning(ctx, s); err != nil {
			return page, err
		}
		page.Items = append(page.Items, entry)
		before = after.Items
	}
	return page, nil
}

// routesBefore lists the routes that a revision's week had until that revision.
func routesBefore(ctx context.Context, s *store.Reader, revision store.Revision) ([]store.RouteHead, error) {
	if revision.Number == 1 {
		return nil, nil
	}
	previous, err := s.Revision(ctx, revision.Week, revision.Number-1)
	if err != nil {
		return nil, err
	}
	routes, err := s.RouteHeads(ctx, previous.ID, store.Paging{})
	return routes.Items, err
}

// newRevisionEntry matches the routes before and after a revision by date and id, as an import does.
func newRevisionEntry(revision store.Revision, before, after []store.RouteHead) RevisionEntry {
	changes := map[RouteChange]string{}
	for _, route := range notIn(after, before) {
		changes[RouteChange{Date: route.Date, Route: route.Route}] = "removed"
	}
	for _, route := range notIn(before, after) {
		key := RouteChange{Date: route.Date, Route: route.Route}
		if changes[key] == "removed" {
			changes[key] = "replaced"
		} else {
			changes[key] = "added"
		}
	}

	entry := RevisionEntry{Revision: revision, Summary: summarise(revision), Changes: []RouteChange{}}
	counts := map[string]*int{"added": &entry.Added, "replaced": &entry.Replaced, "removed": &entry.Removed}
	for route, change := range changes {
		route.Change = change
		entry.Changes = append(entry.Changes, route)
		*counts[change]++
	}
	slices.SortFunc(entry.Changes, func(a, b RouteChange) int {
		return cmp.Or(a.Date.Compare(b.Date), cmp.Compare(a.Route, b.Route))
	})
	return entry
}

// addPlanning says so if the revision's import was planned.
func (e *RevisionEntry) addPlanning(ctx context.Context, s *store.Reader) error {
	if e.Cause != store.ByImport || e.PlannedStops == 0 {
		return nil
	}
	imported, err := s.Import(ctx, e.Import)
	if err != nil || imported.Planning == nil {
		return err
	}
	e.Planning = imported.Planning
	e.Summary = "Planned " + e.File
	if unserved := len(e.Planning.Unserved); unserved > 0 {
		e.Summary += fmt.Sprintf(", leaving %s unserved", model.Counted(unserved, "order"))
	}
	return nil
}

func summarise(revision store.Revision) string {
	switch {
	case revision.Cause == store.ByImport:
		return "Imported " + revision.File
	case revision.Cause == store.ByRevert:
		return fmt.Sprint("Went back to revision ", revision.BackTo)
	case revision.Route != "":
		return fmt.Sprintf("Withdrew route %s of %s", revision.Route, revision.Date)
	case !revision.Date.IsZero():
		return fmt.Sprint("Withdrew the routes of ", revision.Date)
	}
	return "Withdrew the whole week"
}

// notIn lists those of some routes that others doesn't have in the same version.
func notIn(others, routes []store.RouteHead) []store.RouteHead {
	has := make(map[store.RouteKey]bool, len(others))
	for _, other := range others {
		has[other.Key] = true
	}
	return slices.DeleteFunc(slices.Clone(routes), func(route store.RouteHead) bool { return has[route.Key] })
}
