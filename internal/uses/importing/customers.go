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
	changed := newOwnerChanges()
	for _, route := range batch.Routes {
		if route.Date.Compare(latest) > 0 {
			latest = route.Date
		}
		for _, stop := range route.Stops {
			changed.add(dir[stop.ID], stop.Location)
		}
	}
	named, err := tx.NameCustomers(ctx, batch.CustomerNames, latest)
	if err != nil {
		return CustomerNews{}, err
	}
	twins, err := changed.noteTwins(ctx, tx, notices)
	return CustomerNews{Twins: twins, NamedCustomers: named}, err
}

// customersOfList does the same for a list of locations.
func (dir directory) customersOfList(
	ctx context.Context, tx store.Tx, list ingest.LocationList, notices *model.Problems,
) (CustomerNews, error) {
	changed := newOwnerChanges()
	for _, location := range list.Locations {
		changed.add(dir[location.ID], location)
	}
	if err := tx.FileNames(ctx, list.CustomerNames, nil); err != nil {
		return CustomerNews{}, err
	}
	named, err := tx.NameCustomers(ctx, list.CustomerNames, model.Date{})
	if err != nil {
		return CustomerNews{}, err
	}
	twins, err := changed.noteTwins(ctx, tx, notices)
	return CustomerNews{Twins: twins, NamedCustomers: named}, err
}

// ownerChanges has the customers that a file gives a location to, and those that it takes one from.
// Only the first can be new twins, and most weeks have none.
type ownerChanges struct{ arrived, replaced map[string]bool }

func newOwnerChanges() ownerChanges {
	return ownerChanges{arrived: map[string]bool{}, replaced: map[string]bool{}}
}

func (c ownerChanges) add(stored, filed model.Location) {
	if filed.Customer != "" && filed.Customer != stored.Customer {
		c.arrived[filed.Customer] = true
		c.replaced[stored.Customer] = true
	}
}

// noteTwins adds a notice of the first few likely twins, and returns all whose history is now split.
func (c ownerChanges) noteTwins(ctx context.Context, tx store.Tx, notices *model.Problems) ([]customers.Twin, error) {
	const noticed = 5
	if len(c.arrived) == 0 {
		return nil, nil
	}
	twins, err := customers.Twins(ctx, tx.Reader, customers.TwinsQuery{Of: slices.Collect(maps.Keys(c.arrived)), Replaced: c.replaced})
	for _, twin := range twins[:min(noticed, len(twins))] {
		outcome := "Until you merge them, each has its own history."
		if twin.OneIsGone {
			outcome = "No stored route has the earlier one any more, so you need to merge them only if later files use it."
		}
		notices.Add(model.Problem{Message: fmt.Sprintf("%q and %q may be one customer. %s %s",
			model.Label(twin.From, twin.FromName), model.Label(twin.Into, twin.IntoName), twin.Reason, outcome)})
	}
	if rest := len(twins) - noticed; rest > 0 {
		notices.Add(model.Problem{Message: "The file has " + model.Counted(rest, "more pair") + " of likely twins."})
	}
	return slices.DeleteFunc(twins, func(twin customers.Twin) bool { return twin.OneIsGone }), err
}
