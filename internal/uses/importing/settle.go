package importing

import (
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Restored counts what it took to make the locations and customers agree with the routes that weeks now have.
type Restored struct {
	RestoredLocations  int `json:"restored_locations" table:"-" doc:"Locations that got back an earlier position, name or customer, or returned to the lists."`
	WithdrawnLocations int `json:"withdrawn_locations" table:"-" doc:"Locations that left the lists, because no route has them any more."`
	WithdrawnCustomers int `json:"withdrawn_customers" table:"-" doc:"Customers that left the lists, because no route has them any more."`
}

// settle mends the directory after an import's revisions are saved, where they replaced or removed routes.
func (revisions pendingRevisions) settle(ctx context.Context, tx store.Tx) (Restored, error) {
	var dropped []store.RouteHead
	for _, pending := range revisions {
		dropped = append(dropped, pending.replaced...)
		dropped = append(dropped, pending.superseded...)
		dropped = append(dropped, notIn(pending.kept, pending.others)...)
	}
	return settleDirectory(ctx, tx, dropped, revisions.newRoutes())
}

// fileNames keeps the names that an import's file has for its customers.
func (revisions pendingRevisions) fileNames(ctx context.Context, tx store.Tx, names map[string]string) error {
	return tx.FileNames(ctx, names, revisions.digestsRead())
}

// digestsRead lists those of all the file's routes, changed or not.
func (revisions pendingRevisions) digestsRead() []model.Digest {
	var digests []model.Digest
	for _, pending := range revisions {
		digests = slices.AppendSeq(digests, maps.Keys(pending.read))
	}
	return digests
}

// settleDirectory mends the directory after some stored routes have come or gone, once their revisions are saved.
// If an import caused that, imported are its routes. What they say has just been stored, and needs no second look.
func settleDirectory(ctx context.Context, tx store.Tx, changed []store.RouteHead, imported []model.Route) (Restored, error) {
	if len(changed) == 0 {
		return Restored{}, nil
	}
	old, err := lastDatesIn(ctx, tx, changed)
	if err != nil {
		return Restored{}, err
	}
	fresh := newLastDates()
	for i := range imported {
		fresh.add(&imported[i])
	}

	locations := slices.Concat(laterIn(old.stops, fresh.stops), laterIn(old.depots, fresh.depots))
	slices.Sort(locations)
	restored, owners, err := settleLocations(ctx, tx, slices.Compact(locations))
	if err != nil {
		return Restored{}, err
	}
	customers := slices.Concat(laterIn(old.customers, fresh.customers), owners)
	if len(customers) == 0 {
		return restored, nil
	}
	if restored.WithdrawnCustomers, err = tx.SettleCustomers(ctx, customers); err != nil {
		return Restored{}, err
	}
	return restored, tx.RestoreNames(ctx, customers)
}

// lastDates has, by id, the last date on which some routes name each stop, depot and customer.
type lastDates struct {
	stops, depots, customers map[string]model.Date
}

func newLastDates() lastDates {
	return lastDates{stops: map[string]model.Date{}, depots: map[string]model.Date{}, customers: map[string]model.Date{}}
}

func lastDatesIn(ctx context.Context, tx store.Tx, heads []store.RouteHead) (lastDates, error) {
	routes, err := tx.Routes(ctx, keysOf(heads))
	last := newLastDates()
	for _, route := range routes {
		last.add(route)
	}
	return last, err
}

func (last lastDates) add(route *model.Route) {
	note := func(dates map[string]model.Date, id string) {
		if route.Date.Compare(dates[id]) > 0 {
			dates[id] = route.Date
		}
	}
	note(last.depots, route.Start.ID)
	if route.End != nil {
		note(last.depots, route.End.ID)
	}
	for _, stop := range route.Stops {
		note(last.stops, stop.ID)
		note(last.customers, stop.Customer)
	}
}

// laterIn lists the ids whose date is later in dates than in others, or that others lacks.
func laterIn(dates, others map[string]model.Date) []string {
	var ids []string
	for id, date := range dates {
		if date.Compare(others[id]) > 0 {
			ids = append(ids, id)
		}
	}
	return ids
}

// settleLocations works some locations out afresh, and withdraws those of which nothing is said any more.
// It also returns the customers that lost or gained a location by that.
func settleLocations(ctx context.Context, tx store.Tx, ids []string) (restored Restored, owners []string, err error) {
	if len(ids) == 0 {
		return Restored{}, nil, nil
	}
	listed, err := tx.StandingDirectory(ctx, ids)
	if err != nil {
		return Restored{}, nil, err
	}
	stored, err := tx.Directory(ctx, ids)
	if err != nil {
		return Restored{}, nil, err
	}
	about, err := loadEvidence(ctx, tx, ids)
	if err != nil {
		return Restored{}, nil, err
	}

	var updated []model.Location
	var withdrawn []string
	for _, id := range ids {
		before, wasListed := listed[id]
		said, stays := about[id]
		switch {
		case stays:
			after := said.location(stored[id])
			if after != before {
				updated = append(updated, after)
				owners = append(owners, before.Customer, after.Customer)
			}
		case wasListed:
			withdrawn = append(withdrawn, id)
			owners = append(owners, before.Customer)
		}
	}
	if err := tx.UpdateLocations(ctx, updated); err != nil {
		return Restored{}, nil, err
	}
	restored = Restored{RestoredLocations: len(updated), WithdrawnLocations: len(withdrawn)}
	return restored, owners, tx.WithdrawLocations(ctx, withdrawn)
}
