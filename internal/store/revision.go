package store

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Revision is the immutable state of a week's routes after an import or an undoing.
type Revision struct {
	ID        int64      `json:"-"`
	Week      model.Week `json:"week"`
	Number    int        `json:"revision"`
	Routes    int        `json:"routes"`
	Stops     int        `json:"stops"`
	Import    int64      `json:"import" table:"-" doc:"0 where no file made the revision."`
	CreatedBy string     `json:"created_by"`
	CreatedAt time.Time  `json:"created_at"`
	Digest    []byte     `json:"-"`

	Cause Cause  `json:"cause" table:"-" enum:"import,withdrawal,revert"`
	File  string `json:"file,omitempty" table:"-" doc:"The file that was imported."`
	Undoing

	PlannedStops int `json:"planned_stops" table:"if-set" csv:"last" doc:"Its stops on routes that were planned, not driven."`
}

// Cause is what made a revision.
type Cause string

// The causes of a revision.
const (
	ByImport     Cause = "import"
	ByWithdrawal Cause = "withdrawal"
	ByRevert     Cause = "revert"
)

// IsEmpty reports whether the revision has no routes. A week whose latest revision is empty is withdrawn.
func (r Revision) IsEmpty() bool { return r.Routes == 0 }

// Mark marks the figures of the whole revision.
func (r Revision) Mark() model.PlanMark { return model.MarkPlanned(r.PlannedStops, r.Stops) }

// HasRoutesOf reports whether two revisions have the very same routes.
func (r Revision) HasRoutesOf(other Revision) bool { return bytes.Equal(r.Digest, other.Digest) }

// CheckSeen refuses a request that was made with another revision than this latest one in view. 0 stands for any.
func (r Revision) CheckSeen(seen int) error {
	if seen == 0 || seen == r.Number {
		return nil
	}
	return model.Errorf(model.ErrConflict,
		"%s has changed since you looked at it, and is now at revision %d; check it and try again", r.Week, r.Number)
}

// RouteHead is a route of a revision, without its stops.
type RouteHead struct {
	Key     RouteKey
	Date    model.Date
	Route   string
	Vehicle string
	Stops   int
	Planned bool
	Digest  []byte
	// File and Row are where the route came from.
	File string
	Row  int
}

const selectRevisions = `
	SELECT v.id, week, number, routes, stops, planned_stops, coalesce(import_id, 0) AS import, v.created_by, v.created_at, digest,
		CASE WHEN u.id IS NULL THEN 'import' WHEN back_to IS NULL THEN 'withdrawal' ELSE 'revert' END AS cause,
		coalesce(file, '') AS file, coalesce(back_to, 0) AS back_to, date, coalesce(route, '') AS route, coalesce(reason, '') AS reason
	FROM signed_revisions v LEFT JOIN imports i ON i.id = import_id LEFT JOIN undoings u ON u.id = undoing_id`

// Revision returns one revision of a week, or its latest if number is 0. That is empty if the week is withdrawn.
func (s *Reader) Revision(ctx context.Context, week model.Week, number int) (Revision, error) {
	revision, err := one(ctx, s, pgx.RowToStructByName[Revision], selectRevisions+`
		WHERE week = $1 AND $2::bigint IN (0, number) ORDER BY number DESC LIMIT 1`, week, number)
	if number != 0 {
		return revision, ifNotFound(err, "%s has no revision %d", week, number)
	}
	return revision, ifNotFound(err, "%s has no routes; import them first", week)
}

// Revisions lists a week's revisions, oldest first.
func (s *Reader) Revisions(ctx context.Context, week model.Week, p Paging) (Page[Revision], error) {
	return paginate(p, func(r Revision) int { return r.Number }, func(after int, limit *int) ([]Revision, error) {
		return all(ctx, s, pgx.RowToStructByName[Revision], selectRevisions+`
			WHERE week = $1 AND number > $2::bigint ORDER BY number LIMIT $3`, week, after, limit)
	})
}

// LatestRevisions lists each week's latest revision, by week. It leaves out a withdrawn week, unless that is still closed.
func (s *Reader) LatestRevisions(ctx context.Context, p Paging) (Page[Revision], error) {
	return s.latestRevisions(ctx, `routes > 0 OR week IN (SELECT week FROM closings_in_force('infinity') JOIN runs ON runs.id = run_id)`, p)
}

// latestRevisions lists, by week, those weeks' latest revisions that meet a condition.
func (s *Reader) latestRevisions(ctx context.Context, condition string, p Paging) (Page[Revision], error) {
	return paginate(p, func(r Revision) string { return r.Week.String() }, func(after string, limit *int) ([]Revision, error) {
		return all(ctx, s, pgx.RowToStructByName[Revision], selectRevisions+`
			WHERE v.id IN (SELECT id FROM latest_revisions WHERE `+condition+`) AND week > $1 ORDER BY week LIMIT $2`, after, limit)
	})
}

// EveryRevision lists the revisions of one week, or of all if week is zero, oldest first.
func (s *Reader) EveryRevision(ctx context.Context, week model.Week) ([]Revision, error) {
	return all(ctx, s, pgx.RowToStructByName[Revision], selectRevisions+`
		WHERE $1::text IS NULL OR week = $1 ORDER BY v.id`, week)
}

// routeCursor is a place in a list of routes, which go by date and id.
type routeCursor struct {
	Date  model.Date `json:",omitzero"`
	Route string
}

// RouteHeads lists a revision's routes by date and id.
func (s *Reader) RouteHeads(ctx context.Context, revisionID int64, p Paging) (Page[RouteHead], error) {
	key := func(h RouteHead) routeCursor { return routeCursor{h.Date, h.Route} }
	return paginate(p, key, func(after routeCursor, limit *int) ([]RouteHead, error) {
		return all(ctx, s, pgx.RowToStructByPos[RouteHead], `
			SELECT id, date, name, vehicle, stops, planned, digest, file, file_row
			FROM revision_routes JOIN routes ON id = route_id
			WHERE revision_id = $1 AND ($2::date IS NULL OR (date, name) > ($2, $3))
			ORDER BY date, name LIMIT $4`, revisionID, after.Date, after.Route, limit)
	})
}

// RevisionDigest covers a week's routes, in whatever order they are given.
func RevisionDigest(routes []RouteHead) model.Digest {
	h := model.NewHasher("revision")
	for _, route := range slices.SortedFunc(slices.Values(routes), func(a, b RouteHead) int {
		return cmp.Or(a.Date.Compare(b.Date), cmp.Compare(a.Route, b.Route))
	}) {
		h.Digest(model.DigestOf(route.Digest))
	}
	return h.Sum()
}

// PlannedStops counts the stops of those of some routes that were planned.
func PlannedStops(routes []RouteHead) (stops int) {
	for _, route := range routes {
		if route.Planned {
			stops += route.Stops
		}
	}
	return stops
}

// AddRevision makes an import's routes a week's latest revision, and returns its number.
func (tx Tx) AddRevision(ctx context.Context, week model.Week, importID int64, routes []RouteHead) (int, error) {
	return tx.addRevision(ctx, week, origin{importID: importID}, routes)
}

// origin is the import or the undoing that makes a revision. The other id is 0.
type origin struct{ importID, undoingID int64 }

func (tx Tx) addRevision(ctx context.Context, week model.Week, from origin, routes []RouteHead) (int, error) {
	stops := 0
	for _, route := range routes {
		stops += route.Stops
	}
	digest := RevisionDigest(routes)
	added, err := one(ctx, tx.to(model.Import), pgx.RowToStructByNameLax[Revision], `
		INSERT INTO revisions (week, number, import_id, undoing_id, digest, routes, stops, planned_stops)
		SELECT $1, coalesce(max(number), 0) + 1, $2, $3, $4, $5, $6, $7 FROM revisions WHERE week = $1
		RETURNING id, number`, week, nullIfZero(from.importID), nullIfZero(from.undoingID), digest[:], len(routes), stops, PlannedStops(routes))
	if err != nil {
		return 0, err
	}
	return added.Number, copyRows(ctx, tx.to(model.Import), "revision_routes", []string{"revision_id", "route_id", "file", "file_row"}, routes,
		func(r RouteHead) []any { return []any{added.ID, r.Key, r.File, r.Row} })
}
