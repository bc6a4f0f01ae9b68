package store

import (
	"context"
	"strconv"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Planning tells how an import's routes were planned, and what the plan left out.
// Its lists are stored as JSON, so their names never change.
type Planning struct {
	Effort          float64           `json:"effort"`
	Seed            uint64            `json:"seed"`
	Unserved        []UnservedOrder   `json:"unserved" nullable:"false" doc:"Orders on no route. Their cost and revenue are in no figure."`
	MissingVehicles []VehicleShortage `json:"missing_vehicles" nullable:"false"`
}

// UnservedOrder is an order that an imported plan left out.
type UnservedOrder struct {
	Date     model.Date       `json:"date"`
	Location string           `json:"location"`
	Name     string           `json:"name"`
	Customer string           `json:"customer"`
	Quantity *decimal.Decimal `json:"quantity,omitempty"`
	Revenue  *decimal.Decimal `json:"revenue,omitempty"`
	Cause    string           `json:"cause"`
	Reason   string           `json:"reason" doc:"The cause in words."`
}

// VehicleShortage is how many more vehicles of a class a depot needed on a date.
type VehicleShortage struct {
	Date    model.Date `json:"date"`
	Depot   string     `json:"depot"`
	Vehicle string     `json:"vehicle"`
	Count   int        `json:"count"`
}

// importPlanned follows the event of the import itself. The digest binds the lists, which may be long, to the record.
var importPlanned = eventKind{"import.planned", model.Import, `
	SELECT id, created_by, created_at, jsonb_build_object(
		'file', file, 'effort', effort::numeric, 'seed', seed::text, 'unserved', jsonb_array_length(unserved),
		'digest', encode(sha256(convert_to(unserved::text || missing_vehicles::text || route_ids::text, 'UTF8')), 'hex'))
	FROM planned_imports JOIN imports ON id = import_id`}

// RecordPlanning stores how an import's routes were planned, and puts that on the record. The routes must be stored.
func (tx Tx) RecordPlanning(ctx context.Context, importID int64, p Planning, routes []model.Digest) error {
	err := tx.to(model.Import).exec(ctx, `
		INSERT INTO planned_imports (import_id, effort, seed, unserved, missing_vehicles, route_ids)
		VALUES ($1, $2, $3::text::numeric, coalesce($4::jsonb, '[]'), coalesce($5::jsonb, '[]'),
			ARRAY(SELECT id FROM routes WHERE digest = ANY($6) ORDER BY id))`,
		importID, p.Effort, strconv.FormatUint(p.Seed, 10), p.Unserved, p.MissingVehicles, digestBytes(routes))
	if err != nil {
		return err
	}
	return tx.record(ctx, importPlanned, importID)
}

func digestBytes(digests []model.Digest) [][]byte {
	return mapSlice(digests, func(d model.Digest) []byte { return d[:] })
}

// withLeftOut defines left_out: the unserved orders of the plans that stand in revision $2 of week $1.
//
// A plan stands for a day while the revision has all of its routes of that day, unless a later plan that shares one does too.
// An order on a day for which its plan has no routes counts while the plan stands for any day.
const withLeftOut = `
	WITH shown AS (
		SELECT route_id FROM revision_routes JOIN revisions v ON v.id = revision_id WHERE week = $1 AND number = $2
	), plans AS (
		SELECT number, unserved, route_ids FROM revisions JOIN planned_imports USING (import_id) WHERE week = $1 AND number <= $2
	), days AS (
		SELECT number, date, array_agg(id) AS route_ids, bool_and(id IN (TABLE shown)) AS intact
		FROM plans JOIN routes ON id = ANY(route_ids) GROUP BY number, date
	), standing AS (
		SELECT * FROM days d
		WHERE intact AND NOT EXISTS (SELECT FROM days later WHERE intact AND number > d.number AND route_ids && d.route_ids)
	), orders AS (
		SELECT number, route_ids, item, n, (item ->> 'date')::date AS date, item ->> 'location' AS location
		FROM plans, jsonb_array_elements(unserved) WITH ORDINALITY u (item, n)
	), left_out AS (
		SELECT * FROM orders o
		WHERE to_char(date, 'IYYY-"W"IW') = $1 AND EXISTS (
			SELECT FROM standing
			WHERE number = o.number AND (date = o.date OR NOT EXISTS (SELECT FROM days WHERE number = o.number AND date = o.date)))
	)`

// UnservedIn lists the orders that a week's revision lacks because a plan left them out.
// An order no longer counts once a route from another import visits its location on its date.
func (s *Reader) UnservedIn(ctx context.Context, week model.Week, number int) ([]UnservedOrder, error) {
	return all(ctx, s, pgx.RowTo[UnservedOrder], withLeftOut+`
		SELECT item FROM (SELECT *, max(number) OVER (PARTITION BY date, location) AS latest FROM left_out) o
		WHERE number = latest AND NOT EXISTS (
			SELECT FROM shown JOIN routes r ON r.id = route_id JOIN stops s USING (route_id)
			WHERE r.date = o.date AND s.location = o.location AND route_id <> ALL(o.route_ids))
		ORDER BY date, location, n`, week, number)
}

// UnservedBeside lists what is on record as left out by the plans that gave a week's revision some routes.
func (s *Reader) UnservedBeside(ctx context.Context, week model.Week, number int, routes []model.Digest) ([]UnservedOrder, error) {
	return all(ctx, s, pgx.RowTo[UnservedOrder], withLeftOut+`
		SELECT item FROM left_out WHERE route_ids && ARRAY(SELECT id FROM routes WHERE digest = ANY($3))`,
		week, number, digestBytes(routes))
}
