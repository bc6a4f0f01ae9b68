package audit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// visit is one of the subject's stops in one run.
type visit struct {
	route *store.Record
	stop  model.Stop
	model.Allocation
}

// halfWidth is that of an allocation's 95% interval.
func halfWidth(a model.Allocation) float64 { return float64(a.High-a.Low) / 2 }

// service is how a subject was served in one run.
type service struct {
	run    store.RunHead
	visits []visit
}

func loadService(ctx context.Context, s *store.Reader, q ExplainQuery, side Side, name string) (service, error) {
	if side.Period.First != side.Period.Last {
		return service{}, model.Errorf(model.ErrInvalid, "an explanation compares single weeks, not %s", side.Period)
	}
	heads, err := side.runs(ctx, s, name, q.KnownAt)
	if err != nil {
		return service{}, err
	}
	served := service{run: heads[0]}
	records, err := s.RecordsOf(ctx, served.run.ID, q.Subject)
	if err != nil {
		return service{}, err
	}
	for _, record := range records {
		if record.Failure != "" {
			return service{}, model.Errorf(model.ErrConflict, "run %d left one of its routes unallocated, so its cost there is unknown: %s", served.run.ID, record.Failure)
		}
		for i, stop := range record.Route.Stops {
			if q.Has(stop) {
				served.visits = append(served.visits, visit{record, stop, record.Split.Allocations[i]})
			}
		}
	}
	return served, nil
}

func (s service) total() (sum model.Money) {
	for _, v := range s.visits {
		sum += v.Total()
	}
	return sum
}

func (s service) warned() model.WarnedRoutes {
	var warned model.WarnedRoutes
	for _, v := range s.visits {
		warned.Add(v.route.Route.Date, v.route.Route.ID, v.route.Warnings)
	}
	return warned
}

func (s service) serves(location string) bool {
	return slices.ContainsFunc(s.visits, func(v visit) bool { return v.stop.ID == location })
}

// pair is a route before and a route after, with the subject's visits that went from the one to the other.
type pair struct {
	// from and to are the runs, and before and after the routes.
	from, to      store.RunHead
	before, after *store.Record
	visits        [][2]visit
	// dropped and added are the subject's locations that are no longer, or newly, visited at all on these routes.
	dropped, added []string
}

// isMove reports whether the visits went to another route. Planners renumber
// routes, so that shows in the company they keep as much as in the id or the day.
func (p pair) isMove() bool {
	was := p.before.Route
	is := p.after.Route
	stayed := 0
	for _, stop := range was.Stops {
		if is.StopIndex(stop.ID) >= 0 {
			stayed++
		}
	}
	return (was.ID != is.ID || weekday(was) != weekday(is)) && 2*stayed <= max(len(was.Stops), len(is.Stops))
}

// noise is the sampling error of the pair's change. Unchanged shares have the same error on both sides, which cancels.
func (p pair) noise() (noise float64) {
	for _, v := range p.visits {
		noise += noiseBetween(v[0].Allocation, v[1].Allocation)
	}
	return noise
}

func noiseBetween(a, b model.Allocation) float64 {
	if a.Share == b.Share {
		return 0
	}
	return math.Hypot(halfWidth(a), halfWidth(b))
}

// likeness lists, best first, the ways in which two visits to a location count as the same visit.
var likeness = []func(a, b model.Route) bool{
	func(a, b model.Route) bool { return weekday(a) == weekday(b) && a.ID == b.ID },
	func(a, b model.Route) bool { return weekday(a) == weekday(b) },
	func(a, b model.Route) bool { return a.ID == b.ID },
	func(model.Route, model.Route) bool { return true },
}

func weekday(r model.Route) string { return r.Date.Time().Weekday().String() }

// pairVisits matches each location's visits before with its visits after. Those left over are a change in visits.
func pairVisits(before, after service) ([]pair, []effect) {
	var pairs []pair
	dropped := slices.Clone(before.visits)
	added := slices.Clone(after.visits)
	for _, alike := range likeness {
		dropped = slices.DeleteFunc(dropped, func(was visit) bool {
			k := slices.IndexFunc(added, func(is visit) bool { return is.stop.ID == was.stop.ID && alike(was.route.Route, is.route.Route) })
			if k < 0 {
				return false
			}
			is := added[k]
			added = slices.Delete(added, k, k+1)
			i := slices.IndexFunc(pairs, func(p pair) bool { return p.before == was.route && p.after == is.route })
			if i < 0 {
				i = len(pairs)
				pairs = append(pairs, pair{from: before.run, to: after.run, before: was.route, after: is.route})
			}
			pairs[i].visits = append(pairs[i].visits, [2]visit{was, is})
			return true
		})
	}

	for i, p := range pairs {
		pairs[i].dropped = leftOver(dropped, p.before, p.after)
		pairs[i].added = leftOver(added, p.after, p.before)
	}
	var effects []effect
	for _, v := range dropped {
		detail := v.stop.ID + " is no longer served"
		if after.serves(v.stop.ID) {
			detail = fmt.Sprintf("%s lost its %s visit", v.stop.ID, weekday(v.route.Route))
		}
		effects = append(effects, effect{Visits, -v.Total(), halfWidth(v.Allocation), []string{detail}})
	}
	for _, v := range added {
		detail := v.stop.ID + " is new"
		if before.serves(v.stop.ID) {
			detail = fmt.Sprintf("%s gained a %s visit", v.stop.ID, weekday(v.route.Route))
		}
		effects = append(effects, effect{Visits, v.Total(), halfWidth(v.Allocation), []string{detail}})
	}
	return pairs, effects
}

// leftOver lists the locations of the unmatched visits that are on one route and not on the other.
func leftOver(unmatched []visit, on, notOn *store.Record) []string {
	var locations []string
	for _, v := range unmatched {
		if v.route == on && notOn.Route.StopIndex(v.stop.ID) < 0 {
			locations = append(locations, v.stop.ID)
		}
	}
	return locations
}
