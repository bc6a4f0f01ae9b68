package whatif

import (
	"cmp"
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// pricedWeek is a finished draft, with the cost of every changed route split among its stops.
type pricedWeek struct {
	*draftWeek
	currency model.Currency
	// splits is indexed like routes. It is nil for a route that didn't change.
	splits []*model.Split
	// prospects has the locations that were added.
	prospects map[string]bool
}

// price splits every route whose stops or rates have changed.
func (d *draftWeek) price(ctx context.Context, additions []*addition) (*pricedWeek, error) {
	w := &pricedWeek{
		draftWeek: d,
		currency:  d.run.Money(),
		splits:    make([]*model.Split, len(d.routes)),
		prospects: map[string]bool{},
	}
	for _, added := range additions {
		w.prospects[added.Location] = true
	}
	for i, r := range d.routes {
		switch {
		case r.asStored:
			if split, ok := d.repriced[r.record]; ok {
				w.splits[i] = new(split)
			}
		case len(r.Stops) == 0:
			w.splits[i] = &model.Split{}
		default:
			split, err := d.splitChanged(ctx, r)
			if err != nil {
				return nil, err
			}
			w.splits[i] = &split
		}
	}
	return w, nil
}

// splitChanged splits a route whose stops have changed. A replanned one is priced in its own order, as a run would price it.
func (d *draftWeek) splitChanged(ctx context.Context, r *draftRoute) (model.Split, error) {
	if r.isReplanned() {
		return d.split(ctx, r, model.Held{})
	}
	held, err := d.heldCosts(ctx, r)
	if err != nil {
		return model.Split{}, err
	}
	return d.split(ctx, r, model.Held{Detour: &held.Detour, Adjustment: &held.Adjustment})
}

// outcome describes the week beside the baseline.
func (w *pricedWeek) outcome(ctx context.Context, c changes, removals []removal) (Outcome, error) {
	o := Outcome{
		Week:        w.run.Week,
		Run:         w.run.ID,
		Currency:    w.run.Currency,
		Added:       make([]Added, len(c.added)),
		Removed:     make([]Removed, len(removals)),
		Rescheduled: make([]Rescheduled, len(c.moved)),
		Freshness:   w.run.Freshness,
	}
	for i, r := range removals {
		o.Removed[i] = r.describe(w.currency)
	}
	var err error
	for i, added := range c.added {
		if o.Added[i], err = w.describeAddition(ctx, added); err != nil {
			return Outcome{}, err
		}
	}
	for i, m := range c.moved {
		if o.Rescheduled[i], err = w.describeMove(ctx, m); err != nil {
			return Outcome{}, err
		}
	}
	for _, change := range c.windows {
		described, err := w.describeWindow(ctx, change)
		if err != nil {
			return Outcome{}, err
		}
		o.Windows = append(o.Windows, described)
	}
	if o.Totals, err = w.totals(ctx); err != nil {
		return Outcome{}, err
	}
	o.Changes = w.stopChanges()
	o.Customers = w.customerChanges(o.Changes)
	o.setMark(w.run.PlanMark)
	o.Profit = profitOf(o.Added, removals, o.change, w.currency)

	windowNotes, err := w.windowNotes(ctx, c.visits())
	if err != nil {
		return Outcome{}, err
	}
	notes := slices.Concat(c.mergeNotes(), w.doorTimes.notes(o.Added), sizeNotes(c.prospects(), w.fleet), windowNotes,
		wonSalesNotes(o.Added), lostSalesNotes(removals), w.allNotes())
	o.Notes = append([]string{}, notes...)
	o.Warnings = slices.Concat(w.territory.doubts(c.added), w.warnings())
	return o, o.nameCustomers(ctx, w.store)
}

// nameCustomers fills in the names of the customers whose stops change.
func (o Outcome) nameCustomers(ctx context.Context, s *store.Reader) error {
	ids := make([]string, len(o.Customers))
	for i, customer := range o.Customers {
		ids[i] = customer.Customer
	}
	names, err := s.CustomerIndexOf(ctx, ids)
	for i, customer := range o.Customers {
		o.Customers[i].Name = names.GivenName(customer.Customer)
	}
	for i, stop := range o.Changes {
		o.Changes[i].CustomerName = names.GivenName(stop.Customer)
	}
	return err
}

func (w *pricedWeek) isProspect(stop model.Stop) bool { return w.prospects[stop.ID] }

// hasEstimatedLegs reports whether a leg that a route's matrix or list lacks was estimated.
func (w *pricedWeek) hasEstimatedLegs(r *draftRoute) bool {
	solved := w.solved[r]
	return solved != nil && solved.estimated
}

// costsOf returns what a route, given by its index, cost as stored and what it costs now.
func (w *pricedWeek) costsOf(i int) (before, after model.Money) {
	if r := w.routes[i]; !r.isNew() {
		before = r.record.Split.Cost.Total()
	}
	if w.splits[i] == nil {
		return before, before
	}
	return before, w.splits[i].Cost.Total()
}

func (w *pricedWeek) totals(ctx context.Context) (Totals, error) {
	var before, after, marginal model.Money
	estimate := false
	for i, r := range w.routes {
		costBefore, costAfter := w.costsOf(i)
		before += costBefore
		after += costAfter
		split := w.splits[i]
		if split == nil {
			continue
		}

		ofProspects, err := w.extraCost(ctx, r, r.withoutStops(w.isProspect))
		if err != nil {
			return Totals{}, err
		}
		marginal += ofProspects
		estimate = estimate || split.Estimate || r.Distances.Estimated() || w.hasEstimatedLegs(r)
	}
	return Totals{
		Movement:     movement(w.currency, before, after),
		MarginalCost: w.currency.Format(marginal),
		Estimate:     estimate,
	}, nil
}

// stopChanges lists the stops of existing locations on every route that changed.
func (w *pricedWeek) stopChanges() []StopChange {
	changes := []StopChange{}
	for i, r := range w.routes {
		if split := w.splits[i]; split != nil {
			changes = w.appendStopChanges(changes, r, split)
		}
	}
	return changes
}

// appendStopChanges appends the stops that a route had, and then those that moved to it.
func (w *pricedWeek) appendStopChanges(changes []StopChange, r *draftRoute, split *model.Split) []StopChange {
	add := func(stop model.Stop, status string, before model.Money, after model.Allocation) {
		changes = append(changes, StopChange{
			Date:      r.Date,
			Route:     r.ID,
			Location:  stop.ID,
			Customer:  w.merges.ID(stop.Customer),
			Status:    status,
			Movement:  movement(w.currency, before, after.Total()),
			AfterLow:  w.currency.Format(after.Low),
			AfterHigh: w.currency.Format(after.High),
			Share:     after.Share,
			Estimate:  split.Estimate,
			Name:      stop.Name,
			Planned:   r.Planned,
		})
	}
	var original model.Route
	if !r.isNew() {
		original = r.record.Route
	}
	for i, stop := range original.Stops {
		before := r.record.Split.Allocations[i].Total()
		// A prospect may have taken the id of a location that was removed.
		if now := r.StopIndex(stop.ID); now >= 0 && !w.isProspect(stop) {
			add(stop, "stays", before, split.Allocations[now])
		} else {
			add(stop, "removed", before, model.Allocation{})
		}
	}
	for i, stop := range r.Stops {
		if !w.isProspect(stop) && original.StopIndex(stop.ID) < 0 {
			add(stop, "moved-in", 0, split.Allocations[i])
		}
	}
	return changes
}

// customerChanges sums the stops' changes by customer, the largest rise first.
func (w *pricedWeek) customerChanges(stops []StopChange) []CustomerChange {
	byCustomer := map[string]model.Money{}
	for _, stop := range stops {
		byCustomer[stop.Customer] += stop.change
	}
	customers := make([]CustomerChange, 0, len(byCustomer))
	for id, change := range byCustomer {
		before := w.customerCosts[id]
		customers = append(customers, CustomerChange{Customer: id, Movement: movement(w.currency, before, before+change)})
	}
	slices.SortFunc(customers, func(a, b CustomerChange) int {
		return cmp.Or(cmp.Compare(b.change, a.change), cmp.Compare(a.Customer, b.Customer))
	})
	return customers
}

func (w *pricedWeek) allNotes() []string {
	for _, split := range w.splits {
		if split != nil && len(split.Allocations) > 0 && !split.Proven {
			w.note("A changed route's figures rest on a trip that isn't proven to be the cheapest.")
		}
	}
	return slices.Concat(w.caveats(), w.fleetNotes, w.notes)
}
