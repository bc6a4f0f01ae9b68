package whatif

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// target is a customer or a location that a scenario removes or reschedules.
type target struct {
	// id is the location's id, or that of the customer with all that is merged into it.
	id         string
	isLocation bool
	// name is empty if it has none.
	name string
	// mergedID is the id that was asked for, where that customer is merged into this one.
	mergedID string
	// field names the part of the scenario that asks for the change.
	field  field
	merges store.CustomerIndex
}

// has reports whether a stop is one of the target's.
func (t target) has(stop model.Stop) bool {
	if t.isLocation {
		return stop.ID == t.id
	}
	return t.merges.ID(stop.Customer) == t.id
}

// costOn sums what a route's split puts on the target's stops.
func (t target) costOn(route model.Route, split model.Split) (cost model.Money) {
	for i, stop := range route.Stops {
		if t.has(stop) {
			cost += split.Allocations[i].Total()
		}
	}
	return cost
}

func (t target) is(other target) bool { return t.id == other.id && t.isLocation == other.isLocation }

func (b *baseline) locationTarget(id string) target {
	return target{id: id, isLocation: true, name: b.locations[id].Name}
}

func (b *baseline) customerTarget(id string) target {
	t := target{id: b.merges.ID(id), merges: b.merges}
	if t.id != id {
		t.mergedID = id
	}
	return t
}

// The prefixes that say what an id is. One counts only if the week has no id that includes it.
const (
	customerPrefix = "customer:"
	locationPrefix = "location:"
)

// errNotServed marks a text that means no customer or location of the week.
var errNotServed = errors.New("not served")

// targetByID works out which customer or location an id means.
func (b *baseline) targetByID(id string) (target, error) {
	isLocation := b.hasLocation(id)
	// A location that was its own customer until that was merged away is now just a location.
	if isLocation && b.hasCustomer(id) && !b.isItsOwnOnlyLocation(id) {
		return target{}, model.Errorf(model.ErrInvalid, "%q is both a customer and a location; write %s or %s",
			id, customerPrefix+id, locationPrefix+id)
	}
	location, saysLocation := strings.CutPrefix(id, locationPrefix)
	customer, saysCustomer := strings.CutPrefix(id, customerPrefix)
	switch {
	case isLocation:
		return b.locationTarget(id), nil
	case b.hasCustomer(b.merges.ID(id)):
		return b.customerTarget(id), nil
	case saysLocation && b.hasLocation(location):
		return b.locationTarget(location), nil
	case saysCustomer && b.hasCustomer(b.merges.ID(customer)):
		return b.customerTarget(customer), nil
	}
	return target{}, errNotServed
}

// targetByName finds the one customer of the week that has a name, in upper or lower case, or else the one location.
func (b *baseline) targetByName(ctx context.Context, name string) (target, error) {
	customer, err := b.customerCalled(ctx, name)
	if !errors.Is(err, errNotServed) {
		return b.customerTarget(customer), err
	}
	var ids []string
	for id, location := range b.locations {
		if name != "" && strings.EqualFold(location.Name, name) {
			ids = append(ids, id)
		}
	}
	switch len(ids) {
	case 0:
		return target{}, errNotServed
	case 1:
		return b.locationTarget(ids[0]), nil
	}
	return target{}, model.Errorf(model.ErrInvalid, "%s are called %q; give one's id, such as %q",
		model.Counted(len(ids), "location"), name, slices.Min(ids))
}

// customerCalled returns the id of the week's one customer that an id or a name is read as.
func (b *baseline) customerCalled(ctx context.Context, idOrName string) (string, error) {
	called, err := b.store.CustomersCalled(ctx, idOrName)
	if err != nil && !errors.Is(err, model.ErrNotFound) {
		return "", err
	}
	var served []string
	for _, id := range called {
		if whole := b.merges.ID(id); b.hasCustomer(whole) && !slices.Contains(served, whole) {
			served = append(served, whole)
		}
	}
	switch len(served) {
	case 0:
		return "", errNotServed
	case 1:
		return served[0], nil
	}
	return "", model.AmbiguousCustomer(idOrName, served)
}

// findTarget works out which customer or location a field means by an id or, failing that, by a name.
func (b *baseline) findTarget(ctx context.Context, f field, idOrName string) (target, error) {
	t, err := b.targetByID(idOrName)
	if errors.Is(err, errNotServed) {
		t, err = b.targetByName(ctx, idOrName)
	}
	if errors.Is(err, errNotServed) {
		return target{}, f.invalidf("%q is no customer or location that %s served", idOrName, b.run.Week)
	}
	if err != nil {
		return target{}, f.wrap(err)
	}
	for _, failed := range b.failed {
		if slices.ContainsFunc(failed.Route.Stops, t.has) {
			reason := model.Wording{Commands: ": " + failed.Failure, Pages: "; the run's page says why"}
			return target{}, f.invalidf("%q is on a route that run %d left unallocated%s", idOrName, b.run.ID, reason)
		}
	}
	t.field = f
	return t, nil
}

// hasCustomer reports whether the week served a customer that isn't merged away.
func (b *baseline) hasCustomer(id string) bool {
	_, ok := b.customerCosts[id]
	return ok
}

// isItsOwnOnlyLocation reports whether the customer and the location that share an id stand for the same stops.
func (b *baseline) isItsOwnOnlyLocation(id string) bool {
	return b.merges.ID(b.locations[id].Customer) == id && len(b.locationsOf(b.customerTarget(id))) <= 1
}

// stopsOf lists a target's stops on the allocated routes, by location.
func (b *baseline) stopsOf(t target) map[string][]servedStop {
	stops := map[string][]servedStop{}
	for _, r := range b.storedRoutes {
		for _, stop := range r.Stops {
			if t.has(stop) {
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

func (b *baseline) locationsOf(t target) []string {
	return slices.Sorted(maps.Keys(b.stopsOf(t)))
}
