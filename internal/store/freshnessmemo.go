package store

import (
	"context"
	"maps"
	"sync"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// freshnessMemo remembers the freshness of runs for as long as no input changes.
// Judging a hundred runs for every history would take half as long again as reading it.
type freshnessMemo struct {
	mu       sync.Mutex
	stamp    inputsStamp
	verdicts map[int64]model.Freshness
}

// inputsStamp changes whenever anything does that a run is held against, whichever process changes it.
type inputsStamp struct {
	revisions, cardChanges int64
	lastReading            string
	settings               model.Settings
}

func (s *Reader) inputsStamp(ctx context.Context) (inputsStamp, error) {
	var stamp inputsStamp
	if s.settings != nil {
		stamp.settings = *s.settings
	}
	scan := func(row pgx.CollectableRow) (inputsStamp, error) {
		err := row.Scan(&stamp.revisions, &stamp.cardChanges, &stamp.lastReading)
		return stamp, err
	}
	// Rows are counted, because ids needn't be committed in their order.
	return one(ctx, s, scan, `
		SELECT (SELECT count(*) FROM revisions), (SELECT count(*) + count(retired_at) FROM rate_cards),
			(SELECT coalesce(max(reread_at)::text, '') FROM routes)`)
}

// recallOrJudge gives a verdict on each run, from the memo where it can.
func (s *Reader) recallOrJudge(ctx context.Context, runs []int64) (map[int64]model.Freshness, error) {
	if s.freshness == nil {
		return s.judgeFreshness(ctx, runs)
	}
	stamp, err := s.inputsStamp(ctx)
	if err != nil {
		return nil, err
	}
	verdicts, unknown := s.freshness.recall(stamp, runs)
	if len(unknown) == 0 {
		return verdicts, nil
	}
	judged, err := s.judgeFreshness(ctx, unknown)
	if err != nil {
		return nil, err
	}
	s.freshness.keep(stamp, judged)
	maps.Copy(verdicts, judged)
	return verdicts, nil
}

// recall returns the verdicts that it has on some runs, and the runs on which it has none.
func (m *freshnessMemo) recall(stamp inputsStamp, runs []int64) (known map[int64]model.Freshness, unknown []int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	known = make(map[int64]model.Freshness, len(runs))
	for _, run := range runs {
		if verdict, found := m.verdicts[run]; found && m.stamp == stamp {
			known[run] = verdict
		} else {
			unknown = append(unknown, run)
		}
	}
	return known, unknown
}

// keep remembers verdicts that were reached after the stamp was taken, so they are never older than it.
func (m *freshnessMemo) keep(stamp inputsStamp, verdicts map[int64]model.Freshness) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.stamp != stamp || m.verdicts == nil {
		m.stamp = stamp
		m.verdicts = map[int64]model.Freshness{}
	}
	maps.Copy(m.verdicts, verdicts)
}
