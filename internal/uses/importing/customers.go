package importing

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/customers"
)

// CustomerNews is what an import learnt about customers.
type CustomerNews struct {
	Twins          []customers.Twin `json:"twins,omitempty" doc:"Customers of the file that are likely to be one with another. Nothing is merged. The notices name the first few."`
	NamedCustomers int              `json:"named_customers,omitempty" table:"-" doc:"How many customers got a name, or a new one."`
}

// customersOfRoutes keeps the names that a file of routes has for its customers, and points out their likely twins.
// The routes must be stored by now.
func (dir directory) customersOfRoutes(
	ctx context.Context, tx store.Tx, batch ingest.Batch, notices *model.Problems,
) (CustomerNews, error) {
	var latest model.Date
	arrived := map[string]bool{}
	for _, route := range batch.Routes {
		if route.Date.Compare(latest) > 0 {
			latest = route.Date
		}
		for _, stop := range route.Stops {
			dir.noteArrival(stop.Location, arrived)
		}
	}
	named, err := tx.NameCustomers(ctx, batch.CustomerNames, latest)
	if err != nil {
		return CustomerNews{}, err
	}
	twins, err := noteTwins(ctx, tx, arrived, notices)
	return CustomerNews{Twins: twins, NamedCustomers: named}, err
}

// customersOfList does the same for a list of locations.
func (dir directory) customersOfList(
	ctx context.Context, tx store.Tx, list ingest.LocationList, notices *model.Problems,
) (CustomerNews, error) {
	arrived := map[string]bool{}
	for _, location := range list.Locations {
		dir.noteArrival(location, arrived)
	}
	if err := tx.FileNames(ctx, list.CustomerNames, nil); err != nil {
		return CustomerNews{}, err
	}
	named, err := tx.NameCustomers(ctx, list.CustomerNames, model.Date{})
	if err != nil {
		return CustomerNews{}, err
	}
	twins, err := noteTwins(ctx, tx, arrived, notices)
	return CustomerNews{Twins: twins, NamedCustomers: named}, err
}

// noteArrival adds a location's customer to arrived if it wasn't that location's before. Only such a one can be a new twin.
func (dir directory) noteArrival(l model.Location, arrived map[string]bool) {
	if l.Customer != "" && l.Customer != dir[l.ID].Customer {
		arrived[l.Customer] = true
	}
}

// noteTwins finds the likely twins of some customers, and adds a notice of the first few. Most weeks have no customer to look for.
func noteTwins(ctx context.Context, tx store.Tx, arrived map[string]bool, notices *model.Problems) ([]customers.Twin, error) {
	const noticed = 5
	if len(arrived) == 0 {
		return nil, nil
	}
	twins, err := customers.Twins(ctx, tx.Reader, customers.TwinsQuery{Of: slices.Collect(maps.Keys(arrived))})
	for _, twin := range twins[:min(noticed, len(twins))] {
		notices.Add(model.Problem{Message: fmt.Sprintf("%q and %q may be one customer. %s Until you merge them, each has its own history.",
			model.Label(twin.From, twin.FromName), model.Label(twin.Into, twin.IntoName), twin.Reason)})
	}
	if rest := len(twins) - noticed; rest > 0 {
		notices.Add(model.Problem{Message: "the same goes for " + model.Counted(rest, "more pair") + " of customers"})
	}
	return twins, err
}
