package audit

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// OwnerChange is a location that passed from one customer to another. Customers that are merged count as one.
type OwnerChange struct {
	Location         string `json:"location"`
	LocationName     string `json:"location_name" doc:"Its id, if it has no name."`
	FromCustomer     string `json:"from_customer"`
	FromCustomerName string `json:"from_customer_name"`
	ToCustomer       string `json:"to_customer"`
	ToCustomerName   string `json:"to_customer_name"`
}

// OwnerNames returns both customers' names, with their ids if the names are the same.
func (c OwnerChange) OwnerNames() (from, to string) {
	from, to = c.FromCustomerName, c.ToCustomerName
	if from == to {
		return model.Label(c.FromCustomer, from), model.Label(c.ToCustomer, to)
	}
	return from, to
}

// describeAmong tells of the change together with the others between the same two customers, as when a chain is sold.
func (c OwnerChange) describeAmong(all []OwnerChange) string {
	var locations []string
	for _, other := range all {
		if other.FromCustomer == c.FromCustomer && other.ToCustomer == c.ToCustomer {
			locations = append(locations, other.LocationName)
		}
	}
	from, to := c.OwnerNames()
	return fmt.Sprintf("%s changed owner from %s to %s", model.Few(locations), from, to)
}

// findOwnerChanges lists, by location, the changes of owner that concern a subject.
func findOwnerChanges(ctx context.Context, s *store.Reader, subject store.Subject, before, after subjectRun, n names) ([]OwnerChange, error) {
	locations := slices.Concat(before.locations(), after.locations())
	slices.Sort(locations)
	locations = slices.Compact(locations)
	earlier, err := s.OwnersIn(ctx, before.run.ID, locations)
	if err != nil {
		return nil, err
	}
	later, err := s.OwnersIn(ctx, after.run.ID, locations)
	if err != nil {
		return nil, err
	}
	var everyOwner []string
	for _, location := range locations {
		everyOwner = append(everyOwner, earlier[location]...)
		everyOwner = append(everyOwner, later[location]...)
	}
	customers, err := s.CustomerIndexOf(ctx, everyOwner)
	if err != nil {
		return nil, err
	}

	var changes []OwnerChange
	for _, location := range locations {
		for _, h := range handovers(asMerged(customers, earlier[location]), asMerged(customers, later[location])) {
			if subject.Location == "" && subject.Customer != h.from && subject.Customer != h.to {
				continue
			}
			changes = append(changes, OwnerChange{
				Location:         location,
				LocationName:     n.location(location),
				FromCustomer:     h.from,
				FromCustomerName: customers.Name(h.from),
				ToCustomer:       h.to,
				ToCustomerName:   customers.Name(h.to),
			})
		}
	}
	return changes, nil
}

// asMerged returns the customers that some stored ids are read as, each once.
func asMerged(customers store.CustomerIndex, ids []string) (wholes []string) {
	for _, id := range ids {
		if whole := customers.ID(id); !slices.Contains(wholes, whole) {
			wholes = append(wholes, whole)
		}
	}
	return wholes
}

type handover struct{ from, to string }

// handovers pairs a location's earlier and later owners, where the one has gone or the other is new.
// Either is enough, because in the week of a change both may have had a delivery there.
func handovers(earlier, later []string) (all []handover) {
	for _, from := range earlier {
		for _, to := range later {
			if !slices.Contains(later, from) || !slices.Contains(earlier, to) {
				all = append(all, handover{from, to})
			}
		}
	}
	return all
}
