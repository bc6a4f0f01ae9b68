package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
)

// checkRun checks a finished run by its digests and, unless it can't or needn't, by computing it again.
func (v *verifier) checkRun(ctx context.Context, run store.RunHead, advance func(routes int)) (VerifiedRun, error) {
	before := len(v.findings)
	verified := VerifiedRun{Run: run.ID, Week: run.Week, Currency: run.Currency, Checked: "not at all: its inputs were changed"}
	inputs, intact := v.revisions[run.RevisionID]
	if !intact {
		return verified, nil
	}
	records, err := v.store.Records(ctx, run.ID, nil)
	if errors.Is(err, model.ErrNotFound) {
		v.findf("%s: %v", nameOf(run), err)
		return verified, nil
	} else if err != nil {
		return VerifiedRun{}, err
	}
	if err := v.store.LoadAlternatives(ctx, run.ID, records); err != nil {
		return VerifiedRun{}, err
	}
	v.checkDigests(run, inputs, records)
	v.reconcile(run, records, &verified)
	if holds, err := v.store.LateSealHolds(ctx, run.ID); err != nil {
		return VerifiedRun{}, err
	} else if !holds {
		v.findf("%s: the costly proxies added after it finished were changed or removed", nameOf(run))
	}
	const examples = 3
	if wrong, err := v.store.WrongTotals(ctx, run.ID, examples); err != nil {
		return VerifiedRun{}, err
	} else if len(wrong) > 0 {
		v.findf("%s: the totals of customers such as %q aren't the sums of their stops", nameOf(run), wrong)
	}

	switch {
	case v.DigestsOnly:
		verified.Checked = "by digest"
		advance(len(inputs.routes))
	case run.Engine != model.Engine:
		verified.Checked = fmt.Sprintf("by digest only: engine %d made it, and this is engine %d", run.Engine, model.Engine)
		advance(len(inputs.routes))
	default:
		verified.Checked = "recomputed"
		err = v.recompute(ctx, run, records, advance)
	}
	verified.Intact = len(v.findings) == before && !slices.ContainsFunc(records, func(r *store.Record) bool { return !v.routes[r.Key] })
	return verified, err
}

func nameOf(run store.RunHead) string { return fmt.Sprintf("run %d of %s", run.ID, run.Week) }

func nameOfRoute(run store.RunHead, r *store.Record) string {
	return fmt.Sprintf("%s, route %q of %s", nameOf(run), r.Route.ID, r.Route.Date)
}

func (v *verifier) checkDigests(run store.RunHead, inputs revision, records []*store.Record) {
	var priced []store.PricedRoute
	var outcomes []model.Digest
	present := map[store.RouteKey]bool{}
	for _, record := range records {
		if record.Pending || !record.Digest().Is(record.Sealed) {
			v.findf("%s: its figures were changed or removed", nameOfRoute(run, record))
		}
		priced = append(priced, store.PricedRoute{Card: record.Card})
		outcomes = append(outcomes, model.DigestOf(record.Sealed))
		present[record.Key] = true
	}
	for _, head := range inputs.routes {
		if !present[head.Key] {
			v.findf("%s: route %q of %s was removed", nameOf(run), head.Route, head.Date)
		}
	}
	if len(records) != len(inputs.routes) {
		return // which explains the digests below
	}
	if !store.InputsDigest(inputs.Revision, priced).Is(run.InputsDigest) {
		v.findf("%s: its revision or rate cards aren't those that it was computed from", nameOf(run))
	}
	if store.RunDigest(run, outcomes).String() != run.Digest {
		v.findf("%s: its settings or figures don't match its digest", nameOf(run))
	}
}

// reconcile checks that, by component, the routes' cost is what the stops got plus what failed routes left.
func (v *verifier) reconcile(run store.RunHead, records []*store.Record, verified *VerifiedRun) {
	var cost, allocated, unallocated model.Components
	for _, record := range records {
		cost = cost.Plus(record.Split.Cost)
		if record.Failure != "" {
			unallocated = unallocated.Plus(record.Split.Cost)
		}
		for _, a := range record.Split.Allocations {
			allocated = allocated.Plus(a.Components)
		}
	}
	currency := run.Money()
	verified.Cost = currency.Breakdown(cost)
	verified.Allocated = currency.Breakdown(allocated)
	verified.Unallocated = currency.Breakdown(unallocated)
	verified.Amount = verified.Cost.Amount
	if allocated.Plus(unallocated) != cost {
		v.findf("%s doesn't reconcile: its routes cost %+v, and allocated plus unallocated is %+v",
			nameOf(run), verified.Cost, currency.Breakdown(allocated.Plus(unallocated)))
	}
}

func (v *verifier) recompute(ctx context.Context, run store.RunHead, records []*store.Record, advance func(routes int)) error {
	findings := make([][]string, len(records))
	var mu sync.Mutex
	err := parallel.Each(ctx, v.computer.Threads, len(records), func(ctx context.Context, i int) (err error) {
		record := records[i]
		if record.Failure == "" && v.routes[record.Key] {
			findings[i], err = v.recomputeRoute(ctx, run, record)
		}
		mu.Lock()
		defer mu.Unlock()
		advance(1)
		return err
	})
	v.findings = append(v.findings, slices.Concat(findings...)...)
	return err
}

func (v *verifier) recomputeRoute(ctx context.Context, run store.RunHead, record *store.Record) (findings []string, err error) {
	name := nameOfRoute(run, record)
	methods := []alloc.Method{run.Settings.Method}
	alternatives := slices.DeleteFunc(slices.Clone(record.Alternatives), func(a store.StoredAlternative) bool { return !v.AllMethods || a.Failure != "" })
	for _, a := range alternatives {
		methods = append(methods, a.Basis.Method())
	}
	splits, err := v.computer.Recompute(ctx, run, record.RouteTask, methods)
	switch {
	case errors.Is(err, model.ErrInvalid):
		return []string{fmt.Sprintf("%s can't be recomputed: %v", name, err)}, nil
	case err != nil:
		return nil, err
	case splits[0].Failure != "":
		return []string{fmt.Sprintf("%s can't be recomputed: %s", name, splits[0].Failure)}, nil
	}
	if splits[0].Digest() != record.Split.Digest() {
		findings = append(findings, name+": recomputing it gives "+difference(record, splits[0].Split))
	}
	for i, a := range alternatives {
		if splits[i+1].Stored().Digest() != a.Digest() {
			findings = append(findings, fmt.Sprintf("%s: recomputing it by %s gives other figures", name, a.Basis))
		}
	}
	return findings, nil
}

// difference names the first stop whose money differs.
func difference(stored *store.Record, again model.Split) string {
	currency := stored.Card.Currency
	for i, a := range again.Allocations {
		if i >= len(stored.Split.Allocations) {
			return fmt.Sprintf("%s for %q, which has no stored allocation", currency.Format(a.Total()), stored.Route.Stops[i].ID)
		}
		if was := stored.Split.Allocations[i].Total(); was != a.Total() {
			return fmt.Sprintf("%s for %q, not the stored %s", currency.Format(a.Total()), stored.Route.Stops[i].ID, currency.Format(was))
		}
	}
	return "the same amounts, but other shares, components or intervals"
}
