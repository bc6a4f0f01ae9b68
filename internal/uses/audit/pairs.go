package audit

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// visitPair is what counts as the same visit in two runs.
type visitPair struct{ before, after visit }

// routePair is a route before and a route after, with the subject's visits that went from the one to the other.
type routePair struct {
	fromRun, toRun store.RunHead
	before, after  *store.Record
	visits         []visitPair
	// dropped and added are the subject's locations whose visits to these routes have no match in the other run.
	dropped, added []string
	names          names
}

// isMove reports whether the visits went to another route. Planners renumber routes, so another id or day
// is not enough: the two routes must also share at most half of the longer one's stops.
func (p routePair) isMove() bool {
	was, is := p.before.Route, p.after.Route
	if sameID(was, is) && sameWeekday(was, is) {
		return false
	}
	return 2*sharedStops(was, is) <= max(len(was.Stops), len(is.Stops))
}

// movesToOtherVehicle reports a move to a route whose vehicle has its own card. Those rates count as part of the move.
func (p routePair) movesToOtherVehicle() bool { return p.isMove() && p.changesVehicle() }

// noise is the sampling error of the change in the pair's visits.
func (p routePair) noise() (noise float64) {
	for _, v := range p.visits {
		noise += noiseBetween(v.before.Allocation, v.after.Allocation)
	}
	return noise
}

func sameID(a, b model.Route) bool { return a.ID == b.ID }

func sameWeekday(a, b model.Route) bool { return weekday(a) == weekday(b) }

// matchRules say, by their routes, when two visits to a location count as the same visit. The strictest is tried first.
var matchRules = []func(a, b model.Route) bool{
	func(a, b model.Route) bool { return sameWeekday(a, b) && sameID(a, b) },
	sameWeekday,
	sameID,
	func(model.Route, model.Route) bool { return true },
}

// matching is the visits of two runs, matched location by location.
type matching struct {
	before, after subjectRun
	matched       []visitPair
	// dropped and added are the earlier and the later visits that have no match.
	dropped, added []visit
}

func matchVisits(before, after subjectRun) matching {
	m := matching{before: before, after: after, dropped: before.visits, added: slices.Clone(after.visits)}
	for _, rule := range matchRules {
		m.matchBy(rule)
	}
	return m
}

// matchBy gives each earlier visit that has no match yet the first later one that the rule allows.
func (m *matching) matchBy(rule func(a, b model.Route) bool) {
	var unmatched []visit
	for _, was := range m.dropped {
		i := slices.IndexFunc(m.added, func(is visit) bool {
			return is.stop.ID == was.stop.ID && rule(was.record.Route, is.record.Route)
		})
		if i < 0 {
			unmatched = append(unmatched, was)
			continue
		}
		m.matched = append(m.matched, visitPair{before: was, after: m.added[i]})
		m.added = slices.Delete(m.added, i, i+1)
	}
	m.dropped = unmatched
}

// routePairs groups the matched visits by the routes that they were and are on.
func (m matching) routePairs(n names) []routePair {
	var pairs []routePair
	for _, v := range m.matched {
		before, after := v.before.record, v.after.record
		i := slices.IndexFunc(pairs, func(p routePair) bool { return p.before == before && p.after == after })
		if i < 0 {
			i = len(pairs)
			pairs = append(pairs, routePair{
				fromRun: m.before.run,
				toRun:   m.after.run,
				before:  before,
				after:   after,
				dropped: locationsOnlyOn(m.dropped, before, after),
				added:   locationsOnlyOn(m.added, after, before),
				names:   n,
			})
		}
		pairs[i].visits = append(pairs[i].visits, v)
	}
	return pairs
}

// locationsOnlyOn lists the locations of the unmatched visits that are on one route and not on the other.
func locationsOnlyOn(unmatched []visit, on, notOn *store.Record) []string {
	var locations []string
	for _, v := range unmatched {
		if v.record == on && notOn.Route.StopIndex(v.stop.ID) < 0 {
			locations = append(locations, v.stop.ID)
		}
	}
	return locations
}

// unmatchedEffects puts the whole cost of each visit that was dropped or added down to a change in visits.
// owners are the changes of owner that can be the reason for one.
func (m matching) unmatchedEffects(n names, owners []OwnerChange) (effects []effect) {
	add := func(v visit, amount model.Money, detail string) {
		effects = append(effects, effect{cause: Visits, amount: amount, noise: halfWidth(v.Allocation), reason: because(detail)})
	}
	for _, v := range m.dropped {
		add(v, -v.Total(), m.describeDropped(v, n, owners))
	}
	for _, v := range m.added {
		add(v, v.Total(), m.describeAdded(v, n, owners))
	}
	return effects
}

func (m matching) describeDropped(v visit, n names, owners []OwnerChange) string {
	for _, change := range owners {
		if change.Location == v.stop.ID && change.FromCustomer == v.stop.Customer {
			return change.describeAmong(owners)
		}
	}
	if m.after.serves(v.stop.ID) {
		return fmt.Sprintf("%s lost its %s visit", n.location(v.stop.ID), weekday(v.record.Route))
	}
	return n.location(v.stop.ID) + " is no longer served"
}

func (m matching) describeAdded(v visit, n names, owners []OwnerChange) string {
	for _, change := range owners {
		if change.Location == v.stop.ID && change.ToCustomer == v.stop.Customer {
			return change.describeAmong(owners)
		}
	}
	if m.before.serves(v.stop.ID) {
		return fmt.Sprintf("%s gained a %s visit", n.location(v.stop.ID), weekday(v.record.Route))
	}
	return n.location(v.stop.ID) + " is new"
}
