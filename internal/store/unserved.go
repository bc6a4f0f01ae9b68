package store

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// UnservedByRun lists the orders that the figures of some runs lack. The result has only runs of weeks in which a plan left some out.
// A run goes by its week's latest revision if that has the same routes, since a later plan may leave out other orders.
func (s *Reader) UnservedByRun(ctx context.Context, runs ...int64) (map[int64][]UnservedOrder, error) {
	type plannedRun struct {
		ID       int64
		Week     model.Week
		Revision int
	}
	planned, err := all(ctx, s, pgx.RowToStructByPos[plannedRun], `
		SELECT run.id, run.week, CASE WHEN latest.digest = v.digest THEN latest.number ELSE v.number END
		FROM runs run JOIN revisions v ON v.id = revision_id,
			LATERAL (SELECT number, digest FROM revisions WHERE week = run.week ORDER BY number DESC LIMIT 1) latest
		WHERE run.id = ANY($1) AND v.planned_stops > 0
			AND EXISTS (SELECT FROM revisions JOIN planned_imports USING (import_id) WHERE week = run.week AND unserved <> '[]')`, runs)
	if err != nil {
		return nil, err
	}
	unserved := map[int64][]UnservedOrder{}
	for _, run := range planned {
		if unserved[run.ID], err = s.UnservedIn(ctx, run.Week, run.Revision); err != nil {
			return nil, err
		}
	}
	return unserved, nil
}

// CountUnserved counts, by run, a subject's orders that the figures lack. The zero Subject stands for everyone.
func (s *Reader) CountUnserved(ctx context.Context, subject Subject, runs ...int64) (map[int64]int, error) {
	unserved, err := s.UnservedByRun(ctx, runs...)
	if err != nil || len(unserved) == 0 {
		return nil, err
	}
	customers, err := s.customerFilter(ctx, subject.Customer)
	if err != nil {
		return nil, err
	}
	counts := map[int64]int{}
	for run, orders := range unserved {
		for _, order := range orders {
			ofCustomer := customers == nil || slices.Contains(customers, order.Customer)
			atLocation := subject.Location == "" || subject.Location == order.Location
			if ofCustomer && atLocation {
				counts[run]++
			}
		}
	}
	return counts, nil
}

// UnservedWeek is a week in which a plan left out some of a subject's orders.
type UnservedWeek struct {
	Week   model.Week `json:"week"`
	Orders int        `json:"orders"`
}

// UnservedWeeks lists the weeks of a history that lack orders, oldest first.
// It includes those that the history omits, because none of the subject's orders was served.
func (s *Reader) UnservedWeeks(ctx context.Context, q HistoryQuery) ([]UnservedWeek, error) {
	runs, err := s.historyRuns(ctx, q, "")
	if err != nil {
		return nil, err
	}
	counts, err := s.WithMergesAt(q.KnownAt).CountUnserved(ctx, q.Subject, mapSlice(runs, func(run historyRun) int64 { return run.id })...)
	var weeks []UnservedWeek
	for _, run := range runs {
		if orders := counts[run.id]; orders > 0 {
			weeks = append(weeks, UnservedWeek{Week: run.week, Orders: orders})
		}
	}
	return weeks, err
}

func (s *Reader) addHistoryUnserved(ctx context.Context, q HistoryQuery, weeks []HistoryWeek) error {
	counts, err := s.WithMergesAt(q.KnownAt).CountUnserved(ctx, q.Subject, mapSlice(weeks, func(week HistoryWeek) int64 { return week.Run })...)
	for i := range weeks {
		weeks[i].UnservedOrders = counts[weeks[i].Run]
	}
	return err
}
