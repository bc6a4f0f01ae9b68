package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Standing is a week's current run, and how far its figures can be relied on.
type Standing struct {
	RunHead
	Closed       bool
	RoutesFailed int
}

// Standings lists every week's current run, oldest week first, as known at a moment or, if that is zero, now.
func (s *Reader) Standings(ctx context.Context, at time.Time) ([]Standing, error) {
	return all(ctx, s, pgx.RowToStructByName[Standing], `
		SELECT `+runHeadColumns+`, closed,
			(SELECT count(*) FROM run_routes WHERE run_id = run.id AND status = 'failed') AS routes_failed
		FROM (SELECT run_id, closed FROM current_runs(`+knownAt+`)) current JOIN runs run ON run.id = run_id JOIN revisions v ON v.id = revision_id
		ORDER BY run.week`, pgx.NamedArgs{"known_at": nullIfZero(at)})
}

// Doubts are the reasons other than sampling why some allocated routes' figures may not be exact.
type Doubts struct {
	// EstimatedDistances is set where a route has no measured leg, and EstimatedUndrivenLegs where only the driven ones are measured.
	EstimatedDistances    bool
	EstimatedUndrivenLegs bool
	UnprovenTours         bool
}

// DoubtsIn finds the doubts of some runs.
func (s *Reader) DoubtsIn(ctx context.Context, runIDs []int64) (Doubts, error) {
	return one(ctx, s, pgx.RowToStructByPos[Doubts], `
		SELECT count(*) FILTER (WHERE distances = $2) > 0, count(*) FILTER (WHERE distances = $3) > 0, count(*) FILTER (WHERE NOT proven) > 0
		FROM run_routes JOIN routes ON id = route_id WHERE run_id = ANY($1) AND status = 'allocated'`, runIDs, model.GreatCircle, model.FromOwnLegs)
}

// Tally is the sums over some allocated stops. All of them are exact, so their order doesn't matter.
type Tally struct {
	Drops int
	model.Components
	Low, High model.Money
	Estimate  bool
	// PlannedDrops are on routes that were planned, not driven.
	PlannedDrops int
	// Metres is the stops' share of the distance driven.
	Metres int64

	// Not every stop need have a quantity, a revenue or an emission factor, so each counts those that do.
	Quantity      decimal.Decimal
	QuantityDrops int
	QuantityCost  model.Money
	// Earnings are those of the drops that have a revenue.
	Earnings     model.Earnings
	RevenueDrops int
	CO2eGrams    decimal.Decimal
	CO2eDrops    int
}

// Add adds another tally to t.
func (t *Tally) Add(u Tally) {
	t.Drops += u.Drops
	t.Components = t.Plus(u.Components)
	t.Low += u.Low
	t.High += u.High
	t.Estimate = t.Estimate || u.Estimate
	t.PlannedDrops += u.PlannedDrops
	t.Metres += u.Metres

	t.Quantity = t.Quantity.Add(u.Quantity)
	t.QuantityDrops += u.QuantityDrops
	t.QuantityCost += u.QuantityCost
	t.Earnings = t.Earnings.Plus(u.Earnings)
	t.RevenueDrops += u.RevenueDrops
	t.CO2eGrams = t.CO2eGrams.Add(u.CO2eGrams)
	t.CO2eDrops += u.CO2eDrops
}

// Account is a customer's tally over some runs.
type Account struct {
	ID, Name string
	Tally
	// DepotKm is the mean straight-line distance of its stops from their depots, where positions are known.
	DepotKm *float64
}

// depotKm is the straight line from the start of route rr to stop s, on a flat map.
const depotKm = `CASE WHEN s.frame <> start_frame THEN NULL
	WHEN s.frame = 'planar' THEN point(s.x, s.y) <-> point(start_x, start_y)
	WHEN s.frame = 'geographic' THEN 111.195 * (point((s.x - start_x) * cosd(start_y), s.y) <-> point(0, start_y)) END`

// Accounts lists, by id, the whole customers with an allocated stop in some runs, whose currency has so many decimals.
func (s *Reader) Accounts(ctx context.Context, runIDs []int64, decimals int32) ([]Account, error) {
	scan := func(row pgx.CollectableRow) (Account, error) {
		var a Account
		targets := []any{
			&a.ID, &a.Name, &a.Drops, &a.Travel, &a.Detour, &a.Vehicle, &a.Service, &a.Adjustment, &a.Low, &a.High, &a.Estimate, &a.Metres,
			&a.Quantity, &a.QuantityDrops, &a.QuantityCost, &a.CO2eGrams, &a.CO2eDrops, &a.DepotKm, &a.PlannedDrops,
		}
		err := row.Scan(append(targets, earningsTargets(&a.Earnings)...)...)
		a.Earnings = s.countStated(a.Earnings)
		a.RevenueDrops = a.Earnings.Drops
		return a, err
	}
	return all(ctx, s, scan, `
		SELECT id, `+displayName+`, drops, travel, detour, vehicle, service, adjustment, low, high, estimate, metres,
			quantity, quantity_drops, quantity_cost, grams, co2e_drops, depot_km, planned_drops,
			revenue, goods, revenue_cost, revenue_drops, filed_drops
		FROM (
			SELECT `+wholeCustomer+` AS id, count(*) AS drops,
				sum(travel)::bigint AS travel, sum(detour)::bigint AS detour, sum(vehicle)::bigint AS vehicle,
				sum(service)::bigint AS service, sum(adjustment)::bigint AS adjustment,
				sum(amount_low)::bigint AS low, sum(amount_high)::bigint AS high, bool_or(estimate) AS estimate,
				sum(metres)::bigint AS metres, count(*) FILTER (WHERE planned) AS planned_drops,
				coalesce(sum(quantity), 0) AS quantity, count(quantity) AS quantity_drops,
				coalesce(sum(amount) FILTER (WHERE quantity IS NOT NULL), 0)::bigint AS quantity_cost,
				coalesce(sum(metres * co2e_per_km), 0) AS grams, count(co2e_per_km) AS co2e_drops,
				avg((1000 * `+depotKm+`)::bigint)::float8 / 1000 AS depot_km, `+earningsSums+`
			FROM (
				SELECT run_id, route_id, estimate, planned, driven_km, co2e_per_km, start_frame, start_x, start_y
				FROM run_routes JOIN routes r ON r.id = route_id JOIN rate_cards card ON card.id = rate_card_id
				WHERE run_id = ANY(@runs)
			) rr, LATERAL (
				SELECT *, (share * driven_km * 1000)::bigint AS metres
				FROM stops JOIN (SELECT * FROM allocations a WHERE a.run_id = rr.run_id AND a.route_id = rr.route_id) a USING (seq)
				WHERE stops.route_id = rr.route_id
				OFFSET 0 -- route by route, as in Spends
			) s
			GROUP BY 1
		) tally JOIN customers c USING (id)
		ORDER BY id`, planEachTime, pgx.NamedArgs{
		"runs": runIDs, "decimals": decimals, "goods_fraction": s.goodsFraction(), "merges_at": s.mergesAt,
	})
}

// CostBy is what a whole customer's stops in some runs cost by a basis, and how many of them have a figure by it.
func (s *Reader) CostBy(ctx context.Context, runIDs []int64, customer string, basis model.Basis) (cost model.Money, stops int, err error) {
	own, err := s.stopsOf(ctx, Subject{Customer: customer})
	if err != nil {
		return 0, 0, err
	}
	err = each(ctx, s, []any{&cost, &stops}, func() {}, `
		SELECT coalesce(sum(c.amount), 0)::bigint, count(c.amount)
		FROM `+stopsWithRuns+` JOIN runs run ON run.id = rr.run_id `+stopCost+` WHERE run.id = ANY(@runs) AND `+own.condition(),
		planEachTime, pgx.NamedArgs{"runs": runIDs, "subject": own.ids(), "basis": string(basis)})
	return cost, stops, err
}
