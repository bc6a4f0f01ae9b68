package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Record is a route of a run as it is stored: what went in, and what came out.
type Record struct {
	RouteTask
	// Split has no allocations where Failure is set.
	Split   model.Split
	Failure string
	// Warnings are those that the run stored: the route's own at the time, and those about the result.
	Warnings []string
	// LegsDigest is set where the legs came from a road server.
	LegsDigest []byte
	// Alternatives is empty until LoadAlternatives fills it.
	Alternatives []StoredAlternative
}

// Records loads the given routes of a run, or all if keys is nil, by date and id.
func (s *Reader) Records(ctx context.Context, runID int64, keys []RouteKey) ([]*Record, error) {
	tasks, err := s.RouteTasks(ctx, runID, keys)
	if err != nil {
		return nil, err
	}
	records := mapSlice(tasks, func(t RouteTask) *Record { return &Record{RouteTask: t} })
	keys, byKey := indexRecords(records)

	_, err = all(ctx, s, func(row pgx.CollectableRow) (key RouteKey, err error) {
		var r Record
		split := &r.Split
		cost := &r.Split.Cost
		err = row.Scan(&key, &cost.Travel, &cost.Detour, &cost.Vehicle, &cost.Service, &cost.Adjustment, &split.Method, &split.Estimate,
			&split.Reached, &split.Proven, &split.Evaluations, &split.DrivenKm, &split.OptimalKm, &split.Order, &split.Notes, &r.Failure, &r.LegsDigest,
			&r.Warnings)
		if err == nil {
			r.RouteTask = byKey[key].RouteTask
			*byKey[key] = r
		}
		return key, err
	}, `
		SELECT route_id, travel, detour, vehicle, service, adjustment, method, estimate,
			reached, proven, evaluations, driven_km, optimal_km, tour, notes, failure, legs_digest, warnings
		FROM run_routes WHERE run_id = $1 AND route_id = ANY($2)`, planEachTime, runID, keys)
	if err != nil {
		return nil, err
	}

	var key RouteKey
	var seq int
	var a model.Allocation
	err = each(ctx, s, []any{
		&key, &seq, &a.Share, &a.ShareLow, &a.ShareHigh, &a.Travel, &a.Detour, &a.Vehicle, &a.Service, &a.Adjustment, &a.Low, &a.High,
	}, func() {
		split := &byKey[key].Split
		split.Allocations = appendAt(split.Allocations, seq, a)
	}, `
		SELECT route_id, seq, share, share_low, share_high, travel, detour, vehicle, service, adjustment, amount_low, amount_high
		FROM allocations WHERE run_id = $1 AND route_id = ANY($2) ORDER BY route_id, seq`, planEachTime, runID, keys)
	return records, err
}

// appendAt appends the item numbered seq. If the numbers have a gap, it puts a blank item first, so that the
// digest no longer matches. That matters because queries join on seq, and a renumbered row changes their answers.
func appendAt[T any](items []T, seq int, item T) []T {
	if seq != len(items)+1 {
		var blank T
		items = append(items, blank)
	}
	return append(items, item)
}

// LoadAlternatives adds the alternatives to some of a run's records.
func (s *Reader) LoadAlternatives(ctx context.Context, runID int64, records []*Record) error {
	keys, byKey := indexRecords(records)
	alternatives, err := s.storedAlternatives(ctx, "route_id = ANY($2)", planEachTime, runID, keys)
	for _, a := range alternatives {
		byKey[a.Route].Alternatives = append(byKey[a.Route].Alternatives, a)
	}
	return err
}

func indexRecords(records []*Record) ([]RouteKey, map[RouteKey]*Record) {
	byKey := make(map[RouteKey]*Record, len(records))
	for _, record := range records {
		byKey[record.Key] = record
	}
	return mapSlice(records, func(r *Record) RouteKey { return r.Key }), byKey
}

// RecordsOf loads the routes of a run that serve a subject. Their stops belong to the customers that they are read as,
// so these records are for showing and explaining. Verifying takes those of [Reader.Records], which are as stored.
func (s *Reader) RecordsOf(ctx context.Context, runID int64, subject Subject) ([]*Record, error) {
	own, err := s.stopsOf(ctx, subject)
	if err != nil {
		return nil, err
	}
	keys, err := all(ctx, s, pgx.RowTo[RouteKey], `
		SELECT DISTINCT route_id FROM stops s JOIN run_routes USING (route_id) WHERE run_id = @run AND `+own.condition(),
		planEachTime, pgx.NamedArgs{"run": runID, "subject": own.ids()})
	if err != nil {
		return nil, err
	}
	records, err := s.Records(ctx, runID, keys)
	if err != nil {
		return nil, err
	}
	return records, s.followMerges(ctx, records)
}
