package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// Outcome is what became of one route in one run.
type Outcome struct {
	Route RouteKey
	// Split is by the run's basis. Where Failure is set it has only the Cost, left unallocated.
	model.Split
	Failure string
	// Warnings are the route's own, and then those about this result. Like notes, they have no digest.
	Warnings []string
	// Temporary is set when the failure may pass by itself.
	Temporary bool
	// Reused is set when the shares came whole from the cache.
	Reused    bool
	CacheHits int
	// LateRoads are stored with the outcome, so that it can be computed again from the same legs.
	LateRoads UsedRoads

	Alternatives []Alternative
	// Owed lists the costly methods that are left for later.
	Owed []alloc.Method
}

// Digest covers the outcome's figures, and those of the alternatives that came with it.
func (o Outcome) Digest() model.Digest {
	return outcomeDigest(o.Split, o.Failure, column(o.Alternatives, Alternative.Stored))
}

func outcomeDigest(split model.Split, failure string, alternatives []StoredAlternative) model.Digest {
	h := model.NewHasher("outcome").Digest(split.Digest()).Flag(failure != "")
	slices.SortFunc(alternatives, func(a, b StoredAlternative) int { return cmp.Compare(a.Basis, b.Basis) })
	for _, a := range alternatives {
		h.Digest(a.Digest())
	}
	return h.Sum()
}

// SaveOutcomes stores some routes' outcomes, all or none. Only a route's first
// outcome counts, so that a job that runs twice does no harm.
func (s *Store) SaveOutcomes(ctx context.Context, runID int64, outcomes []Outcome) error {
	return s.InTx(ctx, func(tx Tx) error {
		var first []Outcome
		var batch pgx.Batch
		for _, o := range outcomes {
			status := "allocated"
			digest := o.Digest()
			if o.Failure != "" {
				status = "failed"
			}
			batch.Queue(`
				UPDATE run_routes SET status = $3, travel = $4, detour = $5, vehicle = $6, service = $7, adjustment = $8,
					method = $9, estimate = $10, reached = $11, proven = $12, evaluations = $13, driven_km = $14, optimal_km = $15,
					tour = $16, notes = $17, failure = $18, temporary = $19, reused = $20, cache_hits = $21, digest = $22, warnings = $23
				WHERE run_id = $1 AND route_id = $2 AND status = 'pending'`,
				runID, o.Route, status, o.Cost.Travel, o.Cost.Detour, o.Cost.Vehicle, o.Cost.Service, o.Cost.Adjustment,
				o.Method, o.Estimate, o.Reached, o.Proven, o.Evaluations, o.DrivenKm, o.OptimalKm,
				o.Order, o.Notes, o.Failure, o.Temporary, o.Reused, o.CacheHits, digest[:], nullIfEmpty(o.Warnings),
			).Exec(func(tag pgconn.CommandTag) error {
				if tag.RowsAffected() == 1 {
					first = append(first, o)
				}
				return nil
			})
		}
		if err := tx.db.SendBatch(ctx, &batch).Close(); err != nil {
			return err
		}
		if err := tx.addAllocations(ctx, runID, first); err != nil {
			return err
		}
		if err := tx.addUsedRoads(ctx, runID, first); err != nil {
			return err
		}
		return tx.addAlternatives(ctx, runID, first)
	})
}

// RouteTask is a route of a run, with all that it takes to compute it.
type RouteTask struct {
	RunID int64
	Key   RouteKey
	Route model.Route
	Card  model.RateCard
	// Pending is set until the route has an outcome.
	Pending bool
	// Allocated is set once the route has an outcome that isn't a failure.
	Allocated bool
	// Owed lists the costly methods still to be added.
	Owed []alloc.Method
}

// RouteTasks loads the given routes of a run, or all if keys is nil, by date and id.
func (s *Store) RouteTasks(ctx context.Context, runID int64, keys []RouteKey) ([]RouteTask, error) {
	tasks, err := all(ctx, s, func(row pgx.CollectableRow) (t RouteTask, err error) {
		t.RunID = runID
		err = row.Scan(&t.Key, &t.Card.ID, &t.Pending, &t.Allocated, &t.Owed, &t.Route.File, &t.Route.Row)
		return t, err
	}, `
		SELECT task.route_id, rate_card_id, status = 'pending', status = 'allocated',
			ARRAY(SELECT method FROM pending_alternatives WHERE run_id = $1 AND route_id = task.route_id ORDER BY method DESC), file, file_row
		FROM unnest(coalesce($2::bigint[], ARRAY(SELECT route_id FROM run_routes WHERE run_id = $1))) wanted (key), LATERAL (
			SELECT route_id, rate_card_id, status, file, file_row, date, name
			FROM run_routes JOIN revision_routes USING (route_id) JOIN routes ON id = route_id
			WHERE run_id = $1 AND route_id = key AND revision_id = (SELECT revision_id FROM runs WHERE id = $1) OFFSET 0
		) task
		ORDER BY date, name`, runID, keys)
	if err != nil {
		return nil, err
	}
	routes, err := s.Routes(ctx, column(tasks, func(t RouteTask) RouteKey { return t.Key }))
	if err != nil {
		return nil, err
	}

	cards := map[int64]model.RateCard{}
	for i, task := range tasks {
		if _, ok := cards[task.Card.ID]; !ok {
			card, err := s.RateCard(ctx, task.Card.ID)
			if err != nil {
				return nil, err
			}
			cards[card.ID] = card.Card()
		}
		route := *routes[task.Key]
		route.File = task.Route.File
		route.Row = task.Route.Row
		tasks[i].Route = route
		tasks[i].Card = cards[task.Card.ID]
	}
	return tasks, nil
}
