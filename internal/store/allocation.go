package store

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Allocation is the money that a run puts on a stop, as people and JSON see it.
type Allocation struct {
	Date     model.Date `json:"date"`
	Route    string     `json:"route"`
	Location string     `json:"location"`
	Customer string     `json:"customer"`
	Share    float64    `json:"share" doc:"The stop's fraction of its route's travel cost."`
	model.Breakdown
	Currency           string           `json:"currency"`
	Method             string           `json:"method"`
	Estimate           bool             `json:"estimate" doc:"The share was sampled, and the bounds are its 95% interval."`
	ShareLow           float64          `json:"share_low" table:"-"`
	ShareHigh          float64          `json:"share_high" table:"-"`
	AmountLow          model.Amount     `json:"amount_low" table:"-"`
	AmountHigh         model.Amount     `json:"amount_high" table:"-"`
	OptimalProven      bool             `json:"optimal_proven" table:"-"`
	Distances          string           `json:"distances" table:"-" doc:"Where the distances came from."`
	Seq                int              `json:"seq" table:"-" doc:"The stop's place in the driving order."`
	Name               string           `json:"name" table:"-"`
	Quantity           *decimal.Decimal `json:"quantity,omitempty" table:"-"`
	Revenue            *model.Amount    `json:"revenue,omitempty" table:"-"`
	Warnings           []string         `json:"warnings,omitempty" table:"-" doc:"What looks wrong about the stop's route or its result."`
	CustomerName       string           `json:"customer_name,omitempty" db:"-"`
	ImportedCustomer   string           `json:"imported_customer,omitempty" db:"-" table:"-" doc:"The id that the stop's file gave, if that is merged into customer."`
	Margin             *model.Amount    `json:"margin,omitempty" db:"-" table:"-" doc:"Revenue less the cost of goods less amount. See margin_kind."`
	model.GoodsFigures `table:"-"`
	model.WindowEnds
	Planned bool `json:"planned" table:"if-set" doc:"The stop's route was planned, not driven."`

	// Earnings lie behind the margin, and are zero where there is none.
	Earnings model.Earnings `json:"-" db:"-"`
}

// MarkOf marks the figures of some allocations together.
func MarkOf(stops []Allocation) model.PlanMark {
	return model.JoinMarks(mapSlice(stops, Allocation.Mark)...)
}

// Mark marks the allocation's figures.
func (a Allocation) Mark() model.PlanMark { return model.PlanMark{Planned: a.Planned} }

// stopCost adds a stop's cost c by the basis @basis. The query must already have the stop s, its run, and its
// route's row rr of run_routes. c is null where the route failed, or where that basis isn't stored for it.
const stopCost = `
	LEFT JOIN LATERAL (
		SELECT rr.method, rr.estimate, rr.proven, share, share_low, share_high,
			a.travel, a.detour, a.vehicle, a.service, a.adjustment, a.amount, amount_low, amount_high
		FROM allocations a
		WHERE @basis IN ('', run.basis) AND (a.run_id, a.route_id, a.seq) = (run.id, s.route_id, s.seq)
		UNION ALL
		SELECT alt.method, alt.estimate, alt.proven, shares[seq], coalesce(shares_low[seq], shares[seq]), coalesce(shares_high[seq], shares[seq]),
			alt.travel[seq], alt.detour[seq], a.vehicle, a.service, alt.adjustment[seq],
			total, coalesce(amounts_low[seq], total), coalesce(amounts_high[seq], total)
		FROM allocations a JOIN alternatives alt USING (run_id, route_id),
			LATERAL (SELECT alt.travel[seq] + alt.detour[seq] + a.vehicle + a.service + alt.adjustment[seq] AS total) t
		WHERE @basis NOT IN ('', run.basis) AND (a.run_id, a.route_id, a.seq) = (run.id, s.route_id, s.seq)
			AND alt.basis = @basis AND alt.failure = ''
	) c ON true`

// AllocationFilter narrows a run's allocations. Empty fields don't.
type AllocationFilter struct {
	Basis                     model.Basis
	Customer, Location, Route string
}

// Allocations lists a run's allocations by date, route and driving order. Each belongs to its whole customer.
func (s *Reader) Allocations(ctx context.Context, runID int64, f AllocationFilter, p Paging) (Page[Allocation], error) {
	customers, err := s.customerFilter(ctx, f.Customer)
	if err != nil {
		return Page[Allocation]{}, err
	}
	type cursor struct {
		routeCursor
		Seq int
	}
	key := func(a Allocation) cursor { return cursor{routeCursor{a.Date, a.Route}, a.Seq} }
	return paginate(p, key, func(after cursor, limit *int) ([]Allocation, error) {
		stops, err := all(ctx, s, s.scanAllocation, `
			SELECT date, r.name AS route, s.seq, location, s.name, customer, quantity, currency,
				c.method, c.estimate, c.proven AS optimal_proven, share, share_low, share_high, `+sourceName+` AS distances,
				major_units(c.travel, decimals) AS travel, major_units(c.detour, decimals) AS detour,
				major_units(c.vehicle, decimals) AS vehicle, major_units(c.service, decimals) AS service,
				major_units(c.adjustment, decimals) AS adjustment, major_units(c.amount, decimals) AS amount,
				major_units(amount_low, decimals) AS amount_low, major_units(amount_high, decimals) AS amount_high,
				round(revenue, decimals)::text AS revenue, rr.warnings,
				revenue AS filed_revenue, goods AS filed_goods, c.amount AS minor_amount, decimals,
				r.planned, r.unitless, s.opens AS window_opens, s.closes AS window_closes
			FROM runs run JOIN run_routes rr ON rr.run_id = run.id JOIN routes r ON r.id = rr.route_id JOIN stops s ON s.route_id = r.id `+stopCost+`
			WHERE run.id = @run AND c.share IS NOT NULL
				AND (@customers::text[] IS NULL OR customer = ANY(@customers))
				AND @location IN ('', location) AND @route IN ('', r.name)
				AND (@date::date IS NULL OR (date, r.name) >= (@date, @after) AND (date, r.name, s.seq) > (@date, @after, @seq::bigint))
			ORDER BY date, r.name, s.seq LIMIT @limit`,
			planEachTime, pgx.NamedArgs{
				"run": runID, "basis": string(f.Basis), "customers": customers, "location": f.Location, "route": f.Route,
				"date": after.Date, "after": after.Route, "seq": after.Seq, "limit": limit,
			})
		if err != nil {
			return nil, err
		}
		return stops, s.followMergesOf(ctx, stops)
	})
}

// followMergesOf gives some allocations to the customers that they are read as, and names those.
func (s *Reader) followMergesOf(ctx context.Context, stops []Allocation) error {
	index, err := s.CustomerIndexOf(ctx, mapSlice(stops, func(a Allocation) string { return a.Customer }))
	if err != nil {
		return err
	}
	for i := range stops {
		stop := &stops[i]
		stop.CustomerName = index.GivenName(stop.Customer)
		if whole := index.ID(stop.Customer); whole != stop.Customer {
			stop.ImportedCustomer = stop.Customer
			stop.Customer = whole
		}
	}
	return nil
}

func (tx Tx) addAllocations(ctx context.Context, runID int64, outcomes []RouteOutcome) error {
	var rows [][]any
	for _, o := range outcomes {
		for i, a := range o.Allocations {
			rows = append(rows, []any{
				runID, int64(o.Route), i + 1, a.Share, a.ShareLow, a.ShareHigh,
				int64(a.Travel), int64(a.Detour), int64(a.Vehicle), int64(a.Service), int64(a.Adjustment), int64(a.Low), int64(a.High),
			})
		}
	}
	return tx.to(model.Compute).copy(ctx, "allocations", []string{
		"run_id", "route_id", "seq", "share", "share_low", "share_high",
		"travel", "detour", "vehicle", "service", "adjustment", "amount_low", "amount_high",
	}, rows)
}
