package audit

import (
	"context"
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// visit is one of the subject's stops in one run.
type visit struct {
	record *store.Record
	stop   model.Stop
	model.Allocation
}

// halfWidth returns half the width of an allocation's 95% interval.
func halfWidth(a model.Allocation) float64 { return float64(a.High-a.Low) / 2 }

// subjectRun is how a subject was served in one run.
type subjectRun struct {
	run    store.RunHead
	visits []visit
}

// loadSubjectRun loads the subject's visits on one side of a query. name is that side's, for errors.
func loadSubjectRun(ctx context.Context, s *store.Reader, q ExplainQuery, side Side, name string) (subjectRun, error) {
	if !side.isOneWeek() {
		return subjectRun{}, model.Errorf(model.ErrInvalid, "an explanation compares single weeks, not %s", side.Period)
	}
	heads, err := side.runs(ctx, s, name, q.KnownAt)
	if err != nil {
		return subjectRun{}, err
	}
	served := subjectRun{run: heads[0]}
	records, err := s.RecordsOf(ctx, served.run.ID, q.Subject)
	if err != nil {
		return subjectRun{}, err
	}
	for _, record := range records {
		if record.Failure != "" {
			return subjectRun{}, model.Errorf(model.ErrConflict,
				"run %d of %s left one of its routes unallocated, so its cost there is unknown: %s", served.run.ID, served.run.Week, record.Failure)
		}
		for i, stop := range record.Route.Stops {
			if q.Has(stop) {
				served.visits = append(served.visits, visit{record: record, stop: stop, Allocation: record.Split.Allocations[i]})
			}
		}
	}
	return served, nil
}

func (s subjectRun) total() (sum model.Money) {
	for _, v := range s.visits {
		sum += v.Total()
	}
	return sum
}

func (s subjectRun) countStops() stopCount {
	count := stopCount{all: len(s.visits)}
	for _, v := range s.visits {
		if v.record.Route.Planned {
			count.planned++
		}
	}
	return count
}

func (s subjectRun) routes() (routes []model.Route) {
	for _, v := range s.visits {
		routes = append(routes, v.record.Route)
	}
	return routes
}

func (s subjectRun) locations() (ids []string) {
	for _, v := range s.visits {
		ids = append(ids, v.stop.ID)
	}
	return ids
}

func (s subjectRun) warned() model.WarnedRoutes {
	var warned model.WarnedRoutes
	for _, v := range s.visits {
		warned.Add(v.record.Route.Date, v.record.Route.ID, v.record.Warnings)
	}
	return warned
}

func (s subjectRun) serves(location string) bool {
	return slices.ContainsFunc(s.visits, func(v visit) bool { return v.stop.ID == location })
}

// noiseBetween is the sampling error of a change. Unchanged shares have the same error on both sides, which cancels.
func noiseBetween(a, b model.Allocation) float64 {
	if a.Share == b.Share {
		return 0
	}
	return math.Hypot(halfWidth(a), halfWidth(b))
}

func weekday(r model.Route) string { return r.Date.Time().Weekday().String() }
