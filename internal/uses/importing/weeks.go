package importing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// WeekChange tells what an import did to one week.
type WeekChange struct {
	Week      model.Week `json:"week"`
	Revision  int        `json:"revision"`
	Changed   bool       `json:"changed" doc:"The revision is new."`
	Closed    bool       `json:"closed" table:"-" doc:"The week keeps its figures until it is restated."`
	Routes    int        `json:"routes" doc:"In the week now."`
	Stops     int        `json:"stops" doc:"In the week now."`
	Added     int        `json:"added"`
	Replaced  int        `json:"replaced"`
	Removed   int        `json:"removed"`
	Distances []string   `json:"distances" nullable:"false" doc:"Where the file's routes get their distances."`

	Changes []RouteChange `json:"changes" nullable:"false" table:"-"`

	PlannedStops int `json:"planned_stops" table:"if-set" doc:"The stops in the week now that are on routes which were planned, not driven."`
}

// RouteChange is one route that an import added, replaced or removed.
type RouteChange struct {
	Date   model.Date `json:"date"`
	Route  string     `json:"route"`
	Change string     `json:"change" enum:"added,replaced,removed"`
	Only   string     `json:"only,omitempty" doc:"All that differs on a replaced route, such as its windows, where that moves no cost."`
}

// pendingRevision is a week's next revision before it is stored.
type pendingRevision struct {
	WeekChange
	// kept are the stored routes that stay, and unsaved the file's routes that are added or replace one.
	kept    []store.RouteHead
	unsaved []model.Route
	// unsavedDigests are kept because they are slow to compute.
	unsavedDigests []model.Digest
	// saved are the unsaved routes once they are stored.
	saved []store.RouteHead
	// read has every route that the file gives for the week, changed or not, by its digest.
	read map[model.Digest]*model.Route
	// replaced are the stored routes that the file changes, and others those that it doesn't name, by date and id.
	replaced, others []store.RouteHead
	// superseded are planned routes that the file doesn't name, and takes the place of. They aren't among the others.
	superseded []store.RouteHead
}

// routeIdentity is what makes two versions of a route the same route.
type routeIdentity struct {
	date model.Date
	id   string
}

type pendingRevisions []*pendingRevision

// compareWeeks prepares a revision of each week that the routes fall in.
func compareWeeks(ctx context.Context, tx store.Tx, routes []model.Route, replace bool, notices *model.Problems) (pendingRevisions, error) {
	byWeek := map[model.Week][]model.Route{}
	for _, route := range routes {
		byWeek[route.Date.Week()] = append(byWeek[route.Date.Week()], route)
	}
	var revisions pendingRevisions
	for _, week := range slices.SortedFunc(maps.Keys(byWeek), model.Week.Compare) {
		var stored store.Page[store.RouteHead]
		latest, err := tx.Revision(ctx, week, 0)
		if err == nil {
			stored, err = tx.RouteHeads(ctx, latest.ID, store.Paging{})
		}
		if err != nil && !errors.Is(err, model.ErrNotFound) {
			return nil, err
		}
		avoidDrivenNames(stored.Items, byWeek[week])
		pending := mergeRoutes(stored.Items, byWeek[week], replace)
		closing, err := tx.Closing(ctx, week)
		if err != nil {
			return nil, err
		}
		// A file that was imported before windows and sizes were read must not outdate a closed week when it comes again.
		if pending.Changed && closing.ID != 0 {
			if plain := mergeRoutes(stored.Items, withoutWindowsOrSizes(byWeek[week]), replace); !plain.Changed {
				pending = plain
				notices.Add(model.Problem{Message: week.String() + " is closed, and the file adds only windows or sizes to it, so it stays as it is"})
			}
		}
		pending.Week = week
		pending.Revision = latest.Number
		revisions = append(revisions, pending)
	}
	return revisions, nil
}

func withoutWindowsOrSizes(routes []model.Route) []model.Route {
	plain := make([]model.Route, len(routes))
	for i, route := range routes {
		plain[i] = route.WithoutWindowsOrSizes()
	}
	return plain
}

// mergeRoutes lays a file's routes over a week's stored ones, matching them by date and id.
func mergeRoutes(stored []store.RouteHead, routes []model.Route, replace bool) *pendingRevision {
	unmatched := make(map[routeIdentity]store.RouteHead, len(stored))
	for _, head := range stored {
		unmatched[routeIdentity{head.Date, head.Route}] = head
	}

	pending := &pendingRevision{WeekChange: WeekChange{Changes: []RouteChange{}}, read: map[model.Digest]*model.Route{}}
	for i, route := range routes {
		digest := route.Digest()
		pending.read[digest] = &routes[i]
		if source := route.Distances.String(); !slices.Contains(pending.Distances, source) {
			pending.Distances = append(pending.Distances, source)
		}
		key := routeIdentity{route.Date, route.ID}
		head, exists := unmatched[key]
		delete(unmatched, key)
		switch {
		case !exists:
			pending.record(route.Date, route.ID, "added", &pending.Added)
		case !digest.Is(head.Digest):
			pending.record(route.Date, route.ID, "replaced", &pending.Replaced)
			pending.replaced = append(pending.replaced, head)
		default:
			pending.kept = append(pending.kept, head)
			continue
		}
		pending.unsaved = append(pending.unsaved, route)
		pending.unsavedDigests = append(pending.unsavedDigests, digest)
	}
	for _, head := range stored {
		if _, isOther := unmatched[routeIdentity{head.Date, head.Route}]; !isOther {
			continue
		}
		pending.others = append(pending.others, head)
		if replace {
			pending.record(head.Date, head.Route, "removed", &pending.Removed)
		} else {
			pending.kept = append(pending.kept, head)
		}
	}
	pending.tally()
	return pending
}

func (pending *pendingRevision) record(date model.Date, id, change string, count *int) {
	pending.Changes = append(pending.Changes, RouteChange{Date: date, Route: id, Change: change})
	*count++
}

// tally counts what the week will hold, and puts its changes in order.
func (pending *pendingRevision) tally() {
	pending.Stops = 0
	pending.PlannedStops = store.PlannedStops(pending.kept)
	for _, route := range pending.unsaved {
		pending.Stops += len(route.Stops)
		if route.Planned {
			pending.PlannedStops += len(route.Stops)
		}
	}
	for _, head := range pending.kept {
		pending.Stops += head.Stops
	}
	pending.Routes = len(pending.kept) + len(pending.unsaved)
	pending.Changed = len(pending.Changes) > 0
	slices.SortFunc(pending.Changes, func(a, b RouteChange) int {
		return cmp.Or(a.Date.Compare(b.Date), cmp.Compare(a.Route, b.Route))
	})
}

// newRoutes lists the routes that are added or replaced.
func (revisions pendingRevisions) newRoutes() []model.Route {
	var routes []model.Route
	for _, pending := range revisions {
		routes = append(routes, pending.unsaved...)
	}
	return routes
}

// save stores a revision of each changed week, and returns the import's id, or 0 if none changed.
func (revisions pendingRevisions) save(ctx context.Context, tx store.Tx, file string, sha256 model.Digest) (int64, error) {
	changed := slices.DeleteFunc(slices.Clone(revisions), func(pending *pendingRevision) bool { return !pending.Changed })
	if len(changed) == 0 {
		return 0, nil
	}
	// The routes take most of the time. They go first, so that the import is dated close to when others can see it.
	for _, pending := range changed {
		saved, err := tx.SaveRoutes(ctx, pending.unsaved, pending.unsavedDigests)
		if err != nil {
			return 0, err
		}
		pending.saved = saved
	}
	importID, err := tx.AddImport(ctx, file, sha256)
	if err != nil {
		return 0, err
	}
	for _, pending := range changed {
		if pending.Revision, err = tx.AddRevision(ctx, pending.Week, importID, slices.Concat(pending.kept, pending.saved)); err != nil {
			return 0, err
		}
	}
	return importID, nil
}

func (revisions pendingRevisions) changes() []WeekChange {
	changes := make([]WeekChange, len(revisions))
	for i, pending := range revisions {
		changes[i] = pending.WeekChange
	}
	return changes
}

// noteClosed warns where the import won't reach the figures by itself.
func (revisions pendingRevisions) noteClosed(ctx context.Context, tx store.Tx, notices *model.Problems) error {
	for _, pending := range revisions {
		closing, err := tx.Closing(ctx, pending.Week)
		if err != nil {
			return err
		}
		pending.Closed = closing.ID != 0
		if pending.Closed && pending.Changed {
			message := fmt.Sprintf("%s is closed, so its figures stay those of run %d until you run and restate it",
				pending.Week, closing.Run)
			notices.Add(model.Problem{Message: message})
		}
	}
	return nil
}
