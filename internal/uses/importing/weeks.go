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
}

// RouteChange is one route that an import added, replaced or removed.
type RouteChange struct {
	Date   model.Date `json:"date"`
	Route  string     `json:"route"`
	Change string     `json:"change" enum:"added,replaced,removed"`
}

// weekDraft is a week's next revision before it is stored.
type weekDraft struct {
	WeekChange
	kept  []store.RouteHead
	fresh []model.Route
	// freshDigests are kept because they are slow to compute.
	freshDigests []model.Digest
	// read has every route that the file gives for the week, changed or not, by its digest.
	read map[model.Digest]*model.Route
}

type weekDrafts []*weekDraft

// compareWeeks drafts a revision of each week that the routes fall in.
func compareWeeks(ctx context.Context, tx store.Tx, routes []model.Route, replace bool) (weekDrafts, error) {
	byWeek := map[model.Week][]model.Route{}
	for _, route := range routes {
		byWeek[route.Date.Week()] = append(byWeek[route.Date.Week()], route)
	}
	var drafts weekDrafts
	for _, week := range slices.SortedFunc(maps.Keys(byWeek), model.Week.Compare) {
		var stored store.Page[store.RouteHead]
		latest, err := tx.Revision(ctx, week, 0)
		if err == nil {
			stored, err = tx.RouteHeads(ctx, latest.ID, store.Paging{})
		}
		if err != nil && !errors.Is(err, model.ErrNotFound) {
			return nil, err
		}
		draft := draftWeek(stored.Items, byWeek[week], replace)
		draft.Week = week
		draft.Revision = latest.Number
		drafts = append(drafts, draft)
	}
	return drafts, nil
}

// draftWeek lays a file's routes over a week's stored ones, matching them by date and id.
func draftWeek(stored []store.RouteHead, routes []model.Route, replace bool) *weekDraft {
	type identity struct {
		date model.Date
		id   string
	}
	unmatched := make(map[identity]store.RouteHead, len(stored))
	for _, head := range stored {
		unmatched[identity{head.Date, head.Route}] = head
	}

	d := &weekDraft{WeekChange: WeekChange{Changes: []RouteChange{}}, read: map[model.Digest]*model.Route{}}
	record := func(date model.Date, id, change string, count *int) {
		d.Changes = append(d.Changes, RouteChange{date, id, change})
		*count++
	}
	for i, route := range routes {
		digest := route.Digest()
		d.read[digest] = &routes[i]
		if source := route.Distances.String(); !slices.Contains(d.Distances, source) {
			d.Distances = append(d.Distances, source)
		}
		head, exists := unmatched[identity{route.Date, route.ID}]
		delete(unmatched, identity{route.Date, route.ID})
		switch {
		case !exists:
			record(route.Date, route.ID, "added", &d.Added)
		case !digest.Is(head.Digest):
			record(route.Date, route.ID, "replaced", &d.Replaced)
		default:
			d.kept = append(d.kept, head)
			continue
		}
		d.fresh = append(d.fresh, route)
		d.freshDigests = append(d.freshDigests, digest)
		d.Stops += len(route.Stops)
	}
	for _, head := range unmatched {
		if replace {
			record(head.Date, head.Route, "removed", &d.Removed)
		} else {
			d.kept = append(d.kept, head)
		}
	}

	for _, head := range d.kept {
		d.Stops += head.Stops
	}
	d.Routes = len(d.kept) + len(d.fresh)
	d.Changed = len(d.Changes) > 0
	slices.SortFunc(d.Changes, func(a, b RouteChange) int { return cmp.Or(a.Date.Compare(b.Date), cmp.Compare(a.Route, b.Route)) })
	return d
}

// newRoutes lists the routes that are added or replaced.
func (drafts weekDrafts) newRoutes() []model.Route {
	var routes []model.Route
	for _, draft := range drafts {
		routes = append(routes, draft.fresh...)
	}
	return routes
}

// save stores a revision of each changed week, and returns the import's id, or 0 if none changed.
func (drafts weekDrafts) save(ctx context.Context, tx store.Tx, file string, sha256 model.Digest) (importID int64, err error) {
	for _, draft := range drafts {
		if !draft.Changed {
			continue
		}
		if importID == 0 {
			if importID, err = tx.AddImport(ctx, file, sha256); err != nil {
				return 0, err
			}
		}
		fresh, err := tx.SaveRoutes(ctx, draft.fresh, draft.freshDigests)
		if err != nil {
			return 0, err
		}
		if draft.Revision, err = tx.AddRevision(ctx, draft.Week, importID, slices.Concat(draft.kept, fresh)); err != nil {
			return 0, err
		}
	}
	if importID == 0 {
		return 0, nil
	}
	return importID, tx.RecordImport(ctx, importID)
}

func (drafts weekDrafts) changes() []WeekChange {
	changes := make([]WeekChange, len(drafts))
	for i, draft := range drafts {
		changes[i] = draft.WeekChange
	}
	return changes
}

// noteClosed warns where the import won't reach the figures by itself.
func (drafts weekDrafts) noteClosed(ctx context.Context, tx store.Tx, notices *model.Problems) error {
	for _, draft := range drafts {
		closing, err := tx.Closing(ctx, draft.Week)
		if err != nil {
			return err
		}
		draft.Closed = closing.ID != 0
		if draft.Closed && draft.Changed {
			notices.Add(model.Problem{Message: fmt.Sprintf("%s is closed, so its figures stay those of run %d until you run and restate it", draft.Week, closing.Run)})
		}
	}
	return nil
}
