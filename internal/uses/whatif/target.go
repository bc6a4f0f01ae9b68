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
	store.Subject
	// field names the part of the scenario that asks for the change.
	field string
	// id is the customer's or the location's id, without any prefix.
	id string
}

// findTarget works out which customer or location an id means, and reports whether the week served it.
// The prefix "customer:" or "location:" counts only if the week has no id that includes it.
func (b *baseline) findTarget(field, id string) (t target, served bool, err error) {
	isLocation := b.hasLocation(id)
	isCustomer := b.hasCustomer(id)
	if isLocation && isCustomer && !b.isItsOwnOnlyLocation(id) {
		return target{}, false, invalidf(field, "%q is both a customer and a location; write customer:%s or location:%[2]s", id, id)
	}
	if !isLocation && !isCustomer {
		var prefix string
		prefix, id, _ = strings.Cut(id, ":")
		isLocation = prefix == "location" && b.hasLocation(id)
		isCustomer = prefix == "customer" && b.hasCustomer(id)
	}

	t = target{field: field, id: id}
	switch {
	case isLocation:
		t.Location = id
	case isCustomer:
		t.Customer = id
	default:
		return target{}, false, nil
	}
	for _, failed := range b.failed {
		if slices.ContainsFunc(failed.Route.Stops, t.Has) {
			return target{}, false, invalidf(field, "%q is on a route that run %d left unallocated: %s", t.id, b.run.ID, failed.Failure)
		}
	}
	return t, true, nil
}

func (b *baseline) hasLocation(id string) bool {
	_, ok := b.customerOf[id]
	return ok
}

func (b *baseline) hasCustomer(id string) bool {
	_, ok := b.customerCosts[id]
	return ok
}

// isItsOwnOnlyLocation reports whether the customer and the location that share an id stand for the same stops.
func (b *baseline) isItsOwnOnlyLocation(id string) bool {
	return b.customerOf[id] == id && len(b.locationsOf(store.Subject{Customer: id})) <= 1
}

func (b *baseline) notServedError(field, id string) error {
	return invalidf(field, "%q is no customer or location that %s served", id, b.run.Week)
}

// stopsOf lists a subject's stops on the allocated routes, by location.
func (b *baseline) stopsOf(subject store.Subject) map[string][]servedStop {
	stops := map[string][]servedStop{}
	for _, r := range b.storedRoutes {
		for _, stop := range r.Stops {
			if subject.Has(stop) {
				stops[stop.ID] = append(stops[stop.ID], servedStop{Stop: stop, date: r.Date, routeID: r.ID})
			}
		}
	}
	return stops
}

// servedStop is a stop of the baseline, with the route that served it.
type servedStop struct {
	model.Stop
	date    model.Date
	routeID string
}

func (b *baseline) locationsOf(subject store.Subject) []string {
	return slices.Sorted(maps.Keys(b.stopsOf(subject)))
}
