package audit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// names says what to call the customers and the locations of an explanation.
type names struct {
	customers store.CustomerIndex
	locations map[string]string
}

func loadNames(ctx context.Context, s *store.Reader, before, after subjectRun) (n names, err error) {
	routes := slices.Concat(before.routes(), after.routes())
	if n.customers, err = s.CustomerIndexOn(ctx, routes...); err != nil {
		return names{}, err
	}
	n.locations, err = s.LocationNames(ctx, routes...)
	return n, err
}

func (n names) customer(id string) string { return n.customers.Name(id) }

func (n names) location(id string) string { return cmp.Or(n.locations[id], id) }

// fewLocations names the first few of some locations.
func (n names) fewLocations(ids []string) string {
	named := make([]string, len(ids))
	for i, id := range ids {
		named[i] = n.location(id)
	}
	return model.Few(named)
}

// stop names a location together with its customer, as "Birch's Mill Lane", unless its own name does that.
func (n names) stop(stop model.Stop) string {
	customer, location := n.customer(stop.Customer), n.location(stop.ID)
	if strings.Contains(location, customer) {
		return location
	}
	return customer + "'s " + location
}

// routeName names a route by its day, which means more to a reader than its id.
func routeName(r *store.Record) string { return weekday(r.Route) + "'s route" }
