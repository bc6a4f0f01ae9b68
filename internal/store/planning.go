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
		'digest', encode(sha256(convert_to(unserved::text || missing_vehicles::text, 'UTF8')), 'hex'))
	FROM planned_imports JOIN imports ON id = import_id`}

// RecordPlanning stores how an import was planned, and puts that on the record.
func (tx Tx) RecordPlanning(ctx context.Context, importID int64, p Planning) error {
	err := tx.to(model.Import).exec(ctx, `
		INSERT INTO planned_imports (import_id, effort, seed, unserved, missing_vehicles)
		VALUES ($1, $2, $3::text::numeric, coalesce($4::jsonb, '[]'), coalesce($5::jsonb, '[]'))`,
		importID, p.Effort, strconv.FormatUint(p.Seed, 10), p.Unserved, p.MissingVehicles)
	if err != nil {
		return err
	}
	return tx.record(ctx, importPlanned, importID)
}

// UnservedIn lists the orders that a week's revision lacks because a plan left them out.
//
// An order counts while the revision still has the planned routes that its day had after that import, and no route
// that visits its location that day. If the day had none, any of the week's planned routes of that time stands for them.
func (s *Reader) UnservedIn(ctx context.Context, week model.Week, number int) ([]UnservedOrder, error) {
	return all(ctx, s, pgx.RowTo[UnservedOrder], `
		WITH shown AS (
			SELECT route_id FROM revision_routes JOIN revisions v ON v.id = revision_id WHERE week = $1 AND number = $2
		), left_out AS (
			SELECT v.id AS revision_id, number, item, n, (item ->> 'date')::date AS date, item ->> 'location' AS location
			FROM revisions v JOIN planned_imports USING (import_id), jsonb_array_elements(unserved) WITH ORDINALITY u (item, n)
			WHERE week = $1 AND number <= $2 AND to_char((item ->> 'date')::date, 'IYYY-"W"IW') = week
		), standing AS (
			SELECT *, max(number) OVER (PARTITION BY date, location) AS latest FROM left_out o
			WHERE (
				SELECT coalesce(bool_and(stays) FILTER (WHERE date = o.date), bool_or(stays))
				FROM (
					SELECT date, route_id IN (TABLE shown) AS stays FROM revision_routes JOIN routes ON id = route_id
					WHERE revision_id = o.revision_id AND planned
				) planned_then
			) AND NOT EXISTS (
				SELECT FROM shown JOIN routes r ON r.id = route_id JOIN stops s USING (route_id)
				WHERE r.date = o.date AND s.location = o.location
			)
		)
		SELECT item FROM standing WHERE number = latest ORDER BY date, location, n`, week, number)
}
