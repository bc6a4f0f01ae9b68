package store

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Revision is the immutable state of a week's routes after an import.
type Revision struct {
	ID        int64      `json:"-"`
	Week      model.Week `json:"week"`
	Number    int        `json:"revision"`
	Routes    int        `json:"routes"`
	Stops     int        `json:"stops"`
	Import    int64      `json:"import"`
	CreatedBy string     `json:"created_by"`
	CreatedAt time.Time  `json:"created_at"`
	Digest    []byte     `json:"-"`
}

// RouteHead is a route of a revision, without its stops.
type RouteHead struct {
	Key     RouteKey
	Date    model.Date
	Route   string
	Vehicle string
	Stops   int
	Digest  []byte
	// File and Row are where the route came from.
	File string
	Row  int
}

const revisionColumns = `v.id, week, number, routes, stops, import_id AS import, created_by, created_at, digest`

// Revision returns one revision of a week, or its latest if number is 0.
func (s *Reader) Revision(ctx context.Context, week model.Week, number int) (Revision, error) {
	revision, err := one(ctx, s, pgx.RowToStructByName[Revision], `
		SELECT `+revisionColumns+` FROM revisions v JOIN imports i ON i.id = import_id
		WHERE week = $1 AND $2::bigint IN (0, number) ORDER BY number DESC LIMIT 1`, week, number)
	if number != 0 {
		return revision, ifNotFound(err, "%s has no revision %d", week, number)
	}
	return revision, ifNotFound(err, "%s has no routes; import them first", week)
}

// Revisions lists a week's revisions, oldest first.
func (s *Reader) Revisions(ctx context.Context, week model.Week, p Paging) (Page[Revision], error) {
	return paginate(p, func(r Revision) int { return r.Number }, func(after int, limit *int) ([]Revision, error) {
		return all(ctx, s, pgx.RowToStructByName[Revision], `
			SELECT `+revisionColumns+` FROM revisions v JOIN imports i ON i.id = import_id
			WHERE week = $1 AND number > $2::bigint ORDER BY number LIMIT $3`, week, after, limit)
	})
}

// LatestRevisions lists each week's latest revision, by week.
func (s *Reader) LatestRevisions(ctx context.Context, p Paging) (Page[Revision], error) {
	return paginate(p, func(r Revision) string { return r.Week.String() }, func(after string, limit *int) ([]Revision, error) {
		return all(ctx, s, pgx.RowToStructByName[Revision], `
			SELECT `+revisionColumns+` FROM latest_revisions v JOIN imports i ON i.id = import_id
			WHERE week > $1 ORDER BY week LIMIT $2`, after, limit)
	})
}

// EveryRevision lists the revisions of one week, or of all if week is zero, oldest first.
func (s *Reader) EveryRevision(ctx context.Context, week model.Week) ([]Revision, error) {
	return all(ctx, s, pgx.RowToStructByName[Revision], `
		SELECT `+revisionColumns+` FROM revisions v JOIN imports i ON i.id = import_id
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
			SELECT id, date, name, vehicle, stops, digest, file, file_row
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

// AddRevision makes the given routes a week's latest revision, and returns its number.
func (tx Tx) AddRevision(ctx context.Context, week model.Week, importID int64, routes []RouteHead) (int, error) {
	stops := 0
	for _, route := range routes {
		stops += route.Stops
	}
	digest := RevisionDigest(routes)
	added, err := one(ctx, tx.to(model.Import), pgx.RowToStructByNameLax[Revision], `
		INSERT INTO revisions (week, number, import_id, digest, routes, stops)
		SELECT $1, coalesce(max(number), 0) + 1, $2, $3, $4, $5 FROM revisions WHERE week = $1
		RETURNING id, number`, week, importID, digest[:], len(routes), stops)
	if err != nil {
		return 0, err
	}
	return added.Number, copyRows(ctx, tx.to(model.Import), "revision_routes", []string{"revision_id", "route_id", "file", "file_row"}, routes,
		func(r RouteHead) []any { return []any{added.ID, r.Key, r.File, r.Row} })
}
