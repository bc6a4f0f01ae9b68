package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// CardUse is a rate card, and the routes that it priced.
type CardUse struct {
	ID int64 `json:"id"`
	Rates
	FirstRoute model.Date `json:"first_route" doc:"The date of the first route that it priced."`
	LastRoute  model.Date `json:"last_route"`
	Routes     int        `json:"routes"`
}

// CardsUsed lists the cards that priced the allocated routes of some runs, in the order of their first use.
// Given the ids of some customers, it counts only the routes that serve one of them.
func (s *Reader) CardsUsed(ctx context.Context, runIDs []int64, customers ...string) ([]CardUse, error) {
	served := `true`
	if len(customers) > 0 {
		served = `route_id IN (SELECT route_id FROM stops WHERE customer = ANY(@customers))`
	}
	return all(ctx, s, pgx.RowToStructByName[CardUse], `
		SELECT id, effective_from AS "from", vehicle, currency, per_km, per_hour, per_route, per_stop, co2e_per_km,
			first_route, last_route, routes
		FROM rate_cards JOIN (
			SELECT rate_card_id AS id, min(date) AS first_route, max(date) AS last_route, count(*) AS routes
			FROM run_routes, LATERAL (SELECT date FROM routes WHERE id = route_id OFFSET 0) r
			WHERE run_id = ANY(@runs) AND status = 'allocated' AND `+served+`
			GROUP BY rate_card_id
		) used USING (id)
		ORDER BY first_route, vehicle, id`, planEachTime, pgx.NamedArgs{"runs": runIDs, "customers": customers})
}
