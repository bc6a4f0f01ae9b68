package whatif

import (
	"maps"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// target is a customer or a location that a scenario removes or reschedules.
type target struct {
	field, id string
	store.Subject
}

// find works out whom an id means in the week. It reports false if nobody.
func (b *baseline) find(field, id string) (target, bool, error) {
	t := target{field: field, id: id}
	owner, isLocation := b.customerOf[id]
	_, isCustomer := b.totals[id]
	if kind, rest, _ := strings.Cut(id, ":"); !isLocation && !isCustomer {
		_, isLocation = b.customerOf[rest]
		_, isCustomer = b.totals[rest]
		t.id = rest
		isLocation = isLocation && kind == "location"
		isCustomer = isCustomer && kind == "customer"
	} else if isLocation && isCustomer && (owner != id || len(b.locationsOf(store.Subject{Customer: id})) > 1) {
		return t, false, invalidf(field, "%q is both a customer and a location; write customer:%s or location:%[2]s", id, id)
	}
	switch {
	case isLocation:
		t.Location = t.id
	case isCustomer:
		t.Customer = t.id
	default:
		return t, false, nil
	}
	for _, failed := range b.failed {
		if slices.ContainsFunc(failed.Route.Stops, t.Has) {
			return t, false, invalidf(field, "%q is on a route that run %d left unallocated: %s", t.id, b.run.ID, failed.Failure)
		}
	}
	return t, true, nil
}

func (b *baseline) notServed(field, id string) error {
	return invalidf(field, "%q is no customer or location that %s served", id, b.run.Week)
}

// stopsOf lists a subject's stops on the allocated routes, by location.
func (b *baseline) stopsOf(subject store.Subject) map[string][]servedStop {
	stops := map[string][]servedStop{}
	for _, l := range b.lines {
		for _, stop := range l.route.Stops {
			if subject.Has(stop) {
				stops[stop.ID] = append(stops[stop.ID], servedStop{stop, l.route.Date, l.route.ID})
			}
		}
	}
	return stops
}

type servedStop struct {
	model.Stop
	date  model.Date
	route string
}

func (b *baseline) locationsOf(subject store.Subject) []string {
	return slices.Sorted(maps.Keys(b.stopsOf(subject)))
}
