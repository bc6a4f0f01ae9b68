package whatif

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// settlement is a finished draft with every changed line split.
type settlement struct {
	*draft
	currency model.Currency
	// splits is indexed like lines, and nil where nothing changed.
	splits []*model.Split
	// prospects has the locations that were added.
	prospects map[string]bool
}

func (d *draft) outcome(ctx context.Context, c changes, removed []Removed) (Outcome, error) {
	s, err := d.settle(ctx, c.added)
	if err != nil {
		return Outcome{}, err
	}
	o := Outcome{Week: d.run.Week, Run: d.run.ID, Currency: d.run.Currency, Removed: removed, Added: []Added{}, Rescheduled: []Rescheduled{}}
	for _, r := range c.added {
		added, err := s.added(ctx, r)
		if err != nil {
			return Outcome{}, err
		}
		o.Added = append(o.Added, added)
	}
	for _, m := range c.moved {
		rescheduled, err := s.rescheduled(ctx, m)
		if err != nil {
			return Outcome{}, err
		}
		o.Rescheduled = append(o.Rescheduled, rescheduled)
	}
	o.Changes = s.stopChanges()
	o.Customers = s.customerChanges(o.Changes)
	if o.Totals, err = s.totals(ctx); err != nil {
		return Outcome{}, err
	}
	o.Notes = append([]string{}, s.allNotes()...)
	o.Warnings = s.warnings()
	return o, nil
}

func (d *draft) settle(ctx context.Context, recruits []*recruit) (*settlement, error) {
	s := &settlement{draft: d, currency: d.run.Money(), splits: make([]*model.Split, len(d.lines)), prospects: map[string]bool{}}
	for _, r := range recruits {
		s.prospects[r.Location] = true
	}
	for i, l := range d.lines {
		switch _, repriced := d.repriced[l.record]; {
		case l.asStored && repriced:
			s.splits[i] = new(d.before(l))
		case l.asStored:
		case len(l.route.Stops) == 0:
			s.splits[i] = &model.Split{}
		default:
			held := d.held(l)
			split, err := d.split(ctx, l, model.Held{Detour: &held.Detour, Adjustment: &held.Adjustment})
			if err != nil {
				return nil, err
			}
			s.splits[i] = &split
		}
	}
	return s, nil
}

func (s *settlement) isProspect(stop model.Stop) bool { return s.prospects[stop.ID] }

func (s *settlement) totals(ctx context.Context) (Totals, error) {
	var t Totals
	var before, change, marginal model.Money
	for i, l := range s.lines {
		var was model.Money
		if l.record != nil {
			was = l.record.Split.Cost.Total()
		}
		before += was
		if s.splits[i] == nil {
			continue
		}
		extra, err := s.extra(ctx, l, l.without(s.isProspect))
		if err != nil {
			return Totals{}, err
		}
		change = change + s.splits[i].Cost.Total() - was
		marginal = marginal + extra
		t.Estimate = t.Estimate || s.splits[i].Estimate || l.route.Distances.Estimated() || s.solved[l] != nil && s.solved[l].estimated
	}
	t.Movement = movement(s.currency, before, before+change)
	t.MarginalCost = s.currency.Format(marginal)
	return t, nil
}

// visit describes a placed visit, and returns its allocation and what it adds with everything else in place.
func (s *settlement) visit(ctx context.Context, v *visit) (Visit, model.Allocation, model.Money, error) {
	l := s.lines[v.line]
	a := s.splits[v.line].Allocations[l.route.StopIndex(v.stop.ID)]
	marginal, err := s.extra(ctx, l, l.without(func(stop model.Stop) bool { return stop.ID == v.stop.ID }))
	described := Visit{
		Location: v.stop.ID, Choice: Choice{l.route.Date, l.route.ID, s.currency.Format(marginal)}, NewRoute: l.record == nil,
		FairCost: s.currency.Format(a.Total()), Share: a.Share, ShareLow: a.ShareLow, ShareHigh: a.ShareHigh,
		Distances: l.route.Distances.String(), RunnersUp: []Choice{},
	}
	if solved := s.solved[l]; solved != nil && solved.estimated {
		described.Distances += ", with estimates"
	}
	if described.NewRoute {
		s.note(fmt.Sprintf("No existing route can take %q on %s, so a new route is the only way.", v.stop.ID, l.route.Date.Time().Weekday()))
	}
	for _, o := range v.others {
		described.RunnersUp = append(described.RunnersUp, Choice{o.line.route.Date, o.line.route.ID, s.currency.Format(o.marginal)})
	}
	return described, a, marginal, err
}

func (s *settlement) added(ctx context.Context, r *recruit) (Added, error) {
	added := Added{Location: r.Location, Customer: r.visits[0].stop.Customer}
	var together, low, high, standAlone model.Money
	for _, v := range r.visits {
		described, a, withOthers, err := s.visit(ctx, v)
		if err != nil {
			return Added{}, err
		}
		l := s.lines[v.line]
		alone := l.without(func(stop model.Stop) bool { return s.isProspect(stop) && stop.ID != r.Location })
		marginal, err := s.extra(ctx, alone, l.without(s.isProspect))
		if err != nil {
			return Added{}, err
		}
		own, err := s.cost(ctx, l.emptied(l.route.ID, l.route.Date).with(v.stop))
		if err != nil {
			return Added{}, err
		}
		added.marginal = added.marginal + marginal
		together = together + withOthers
		standAlone = standAlone + own
		added.fair = added.fair + a.Total()
		low = low + a.Low
		high = high + a.High
		added.Estimate = added.Estimate || s.splits[v.line].Estimate
		added.NewRoute = added.NewRoute || described.NewRoute
		added.Visits = append(added.Visits, described)
	}
	slices.SortFunc(added.Visits, func(a, b Visit) int { return a.Date.Compare(b.Date) })

	format := s.currency.Format
	added.Route = added.Visits[0].Route
	added.StandAloneCost = format(standAlone)
	added.MarginalCost = format(added.marginal)
	added.MarginalCostTogether = format(together)
	added.FairCost = format(added.fair)
	added.FairCostLow = format(low)
	added.FairCostHigh = format(high)
	if r.Revenue == nil {
		return added, nil
	}
	revenue, err := s.currency.Round(r.Revenue.Mul(decimal.NewFromInt(int64(len(r.visits)))))
	added.revenue = &revenue
	added.Revenue = format(revenue)
	marginOver := func(cost model.Money) model.Amount {
		return format(model.Earnings{Revenue: revenue, Cost: cost}.Margin())
	}
	added.MarginalMargin = marginOver(added.marginal)
	added.FairMargin = marginOver(added.fair)
	added.StandAloneMargin = marginOver(standAlone)
	return added, err
}

func (s *settlement) rescheduled(ctx context.Context, m *move) (Rescheduled, error) {
	r := Rescheduled{ID: m.id}
	var before, after model.Money
	for _, l := range s.baseline.lines {
		for k, stop := range l.route.Stops {
			if m.Has(stop) {
				before += l.record.Split.Allocations[k].Total()
			}
		}
	}
	for _, v := range m.visits {
		described, a, _, err := s.visit(ctx, v)
		if err != nil {
			return Rescheduled{}, err
		}
		r.Visits = append(r.Visits, described)
		after = after + a.Total()
	}
	r.Movement = movement(s.currency, before, after)
	return r, nil
}

func (s *settlement) stopChanges() []StopChange {
	changes := []StopChange{}
	for i, l := range s.lines {
		split := s.splits[i]
		if split == nil {
			continue
		}
		record := func(stop model.Stop, status string, before model.Money, after model.Allocation) {
			changes = append(changes, StopChange{
				Date: l.route.Date, Route: l.route.ID, Location: stop.ID, Customer: stop.Customer, Status: status,
				Movement: movement(s.currency, before, after.Total()), AfterLow: s.currency.Format(after.Low), AfterHigh: s.currency.Format(after.High),
				Share: after.Share, Estimate: split.Estimate,
			})
		}
		var was model.Route
		if l.record != nil {
			was = l.record.Route
		}
		for k, stop := range was.Stops {
			if now := l.route.StopIndex(stop.ID); now >= 0 && !s.isProspect(stop) {
				record(stop, "stays", l.record.Split.Allocations[k].Total(), split.Allocations[now])
			} else {
				record(stop, "removed", l.record.Split.Allocations[k].Total(), model.Allocation{})
			}
		}
		for k, stop := range l.route.Stops {
			if !s.isProspect(stop) && was.StopIndex(stop.ID) < 0 {
				record(stop, "moved-in", 0, split.Allocations[k])
			}
		}
	}
	return changes
}

func (s *settlement) customerChanges(stops []StopChange) []CustomerChange {
	moved := map[string]model.Money{}
	for _, stop := range stops {
		moved[stop.Customer] += stop.change
	}
	customers := make([]CustomerChange, 0, len(moved))
	for id, change := range moved {
		before := s.baseline.totals[id]
		customers = append(customers, CustomerChange{id, movement(s.currency, before, before+change)})
	}
	slices.SortFunc(customers, func(a, b CustomerChange) int {
		return cmp.Or(cmp.Compare(b.change, a.change), cmp.Compare(a.Customer, b.Customer))
	})
	return customers
}

func (s *settlement) allNotes() []string {
	for _, split := range s.splits {
		if split != nil && len(split.Allocations) > 0 && !split.Proven {
			s.note("A changed route's figures rest on a tour that isn't proven to be the cheapest.")
		}
	}
	return append(s.caveats(), s.notes...)
}

// caveats are what to know about any answer that builds on the baseline.
func (b *baseline) caveats() (notes []string) {
	if len(b.failed) > 0 {
		notes = append(notes, fmt.Sprintf("Run %d is incomplete, and its %d failed routes play no part.", b.run.ID, len(b.failed)))
	}
	changedSince := func(l *line) bool { return !b.run.Versions().Reproducible(l.record.Split.Method) }
	if slices.ContainsFunc(b.lines, changedSince) {
		notes = append(notes, fmt.Sprintf("Run %d is from another version of the engine, which may account for small changes; run the week again.", b.run.ID))
	}
	if b.run.Basis != model.Shapley {
		notes = append(notes, fmt.Sprintf("Run %d splits by %s, so the fair costs are by that rule and not by the Shapley value.", b.run.ID, b.run.Basis))
	}
	return notes
}
