package store

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// GameOutcome is what became of one game. Either all of its routes are allocated, or all have failed.
type GameOutcome struct {
	Key  GameKey
	Kind model.GameKind
	// Total is the sum of its stops' allocations, component by component, or what a failed game leaves unallocated.
	// Its amount is the sum of the routes' costs.
	Total model.Components
	// Routes are in order of date and id.
	Routes []RouteOutcome
}

// RouteOutcome is one route's part in the outcome of its game.
type RouteOutcome struct {
	Route RouteKey
	// Split is by the run's basis. Where Failure is set it has only the Cost, left unallocated.
	model.Split
	Failure string
	// Warnings are the route's own, and then those about this result.
	Warnings []string
	// Temporary is set when the failure may pass by itself.
	Temporary bool
	// Reused is set when the shares came whole from the cache.
	Reused    bool
	CacheHits int
	// LateRoads are stored with the outcome, so that it can be computed again from the same legs.
	LateRoads UsedRoads
	// LegsDigest is set where the legs came from a road server. The route's own digest covers any other source.
	LegsDigest []byte

	Alternatives []Alternative
	// Owed lists the costly methods that are left for later.
	Owed []alloc.Method
}

func (o RouteOutcome) status() string {
	if o.Failure != "" {
		return "failed"
	}
	return "allocated"
}

// SaveOutcomes stores some games' outcomes, all or none. Only a game's first
// outcome counts, so that a job that runs twice does no harm.
func (s *Store) SaveOutcomes(ctx context.Context, run RunHead, games []GameOutcome) error {
	return s.InTx(ctx, func(tx Tx) error {
		pending, err := tx.endRoutes(ctx, run, games)
		if err != nil {
			return err
		}
		var routes []RouteOutcome
		for _, game := range pending {
			routes = append(routes, game.Routes...)
		}
		if err := tx.addAllocations(ctx, run.ID, routes); err != nil {
			return err
		}
		if err := tx.addUsedRoads(ctx, run.ID, routes); err != nil {
			return err
		}
		if err := tx.addAlternatives(ctx, run.ID, routes); err != nil {
			return err
		}
		return tx.sealGames(ctx, run, pending)
	})
}

// endRoutes stores the outcomes of the games' routes, and returns the games that were still pending.
// Of two workers with the same game, the second waits at its first route, and then finds nothing left to change.
func (tx Tx) endRoutes(ctx context.Context, run RunHead, games []GameOutcome) ([]GameOutcome, error) {
	var pending []GameOutcome
	var batch pgx.Batch
	for _, game := range games {
		for i, o := range game.Routes {
			if run.DigestScheme == figuresScheme {
				o.LegsDigest = nil // which that scheme wouldn't seal
			}
			update := batch.Queue(`
				UPDATE run_routes SET status = $3, travel = $4, detour = $5, vehicle = $6, service = $7, adjustment = $8,
					method = $9, estimate = $10, reached = $11, proven = $12, evaluations = $13, driven_km = $14, optimal_km = $15,
					tour = $16, notes = $17, failure = $18, temporary = $19, reused = $20, cache_hits = $21, legs_digest = $22, warnings = $23
				WHERE run_id = $1 AND route_id = $2 AND status = 'pending'`,
				run.ID, o.Route, o.status(), o.Cost.Travel, o.Cost.Detour, o.Cost.Vehicle, o.Cost.Service, o.Cost.Adjustment,
				o.Method, o.Estimate, o.Reached, o.Proven, o.Evaluations, o.DrivenKm, o.OptimalKm,
				o.Order, o.Notes, o.Failure, o.Temporary, o.Reused, o.CacheHits, o.LegsDigest, nullIfEmpty(o.Warnings))
			update.Exec(func(tag pgconn.CommandTag) error {
				if i == 0 && tag.RowsAffected() == 1 {
					pending = append(pending, game)
				}
				return nil
			})
		}
	}
	err := tx.to(model.Compute).send(ctx, &batch)
	return pending, err
}

// sealGames stores each game's total and digest. The database checks then that the games add up.
func (tx Tx) sealGames(ctx context.Context, run RunHead, games []GameOutcome) error {
	var keys []GameKey
	var statuses []string
	var digests [][]byte
	var travel, detour, vehicle, service, adjustment []model.Money
	for _, game := range games {
		digest := game.digest(run.DigestScheme)
		keys = append(keys, game.Key)
		statuses = append(statuses, game.Routes[0].status())
		digests = append(digests, digest[:])
		travel = append(travel, game.Total.Travel)
		detour = append(detour, game.Total.Detour)
		vehicle = append(vehicle, game.Total.Vehicle)
		service = append(service, game.Total.Service)
		adjustment = append(adjustment, game.Total.Adjustment)
	}
	// It is one statement so that the check runs once. Each row is looked up by its key and then
	// updated by its address, because for a plain join the planner reads all of a new run's games.
	return tx.to(model.Compute).exec(ctx, `
		UPDATE games SET status = o.status, digest = o.digest,
			travel = o.travel, detour = o.detour, vehicle = o.vehicle, service = o.service, adjustment = o.adjustment
		FROM unnest($2::bigint[], $3::text[], $4::bytea[], $5::bigint[], $6::bigint[], $7::bigint[], $8::bigint[], $9::bigint[])
			o (id, status, digest, travel, detour, vehicle, service, adjustment)
		WHERE games.ctid = (SELECT ctid FROM games WHERE run_id = $1 AND id = o.id)`,
		run.ID, keys, statuses, digests, travel, detour, vehicle, service, adjustment)
}

func (g GameOutcome) digest(scheme DigestScheme) model.Digest {
	routes := mapSlice(g.Routes, func(o RouteOutcome) sealedRoute {
		alternatives := mapSlice(o.Alternatives, Alternative.Stored)
		return sealedRoute{split: o.Split, failed: o.Failure != "", alternatives: alternatives, legsDigest: o.LegsDigest}
	})
	return gameDigest(scheme, g.Kind, g.Total, routes)
}
