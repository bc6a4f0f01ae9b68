package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// checkRun checks a finished run by its digests and, unless it can't or needn't, by computing it again.
func (v *verifier) checkRun(ctx context.Context, run store.RunHead) (VerifiedRun, error) {
	earlierFindings := len(v.findings)
	verified := VerifiedRun{Run: run.ID, Week: run.Week, Currency: run.Currency, Checked: "not at all: its inputs were changed"}
	verified.PlanMark = run.Mark()
	inputs, intact := v.intactRevisions[run.RevisionID]
	if !intact {
		return verified, nil
	}
	games, err := v.store.GameRecords(ctx, run.ID)
	if errors.Is(err, model.ErrNotFound) {
		v.reportf("%s: %v", nameOf(run), err)
		return verified, nil
	} else if err != nil {
		return VerifiedRun{}, err
	}
	routes := routesOf(games)

	v.checkSeals(run, games)
	v.checkRunDigest(run, inputs, games, routes)
	v.reconcile(run, games, &verified)
	if err := v.checkSummaries(ctx, run); err != nil {
		return VerifiedRun{}, err
	}
	if err := v.checkRoadLegs(ctx, run, routes); err != nil {
		return VerifiedRun{}, err
	}

	if v.DigestsOnly {
		verified.Checked = "by digest"
		v.progress.Add(len(inputs.routes))
	} else {
		verified.Checked = describeRecomputing(run, routes)
		err = v.recompute(ctx, run, games)
	}
	verified.Intact = len(v.findings) == earlierFindings && v.routesIntact(routes)
	return verified, err
}

func nameOf(run store.RunHead) string { return fmt.Sprintf("run %d of %s", run.ID, run.Week) }

func nameOfRoute(run store.RunHead, r *store.Record) string {
	return fmt.Sprintf("%s, route %q of %s", nameOf(run), r.Route.ID, r.Route.Date)
}

// nameOfGame names a game by its first route.
func nameOfGame(run store.RunHead, game store.GameRecord) string {
	switch len(game.Routes) {
	case 0:
		return fmt.Sprintf("%s, game %d", nameOf(run), game.Key)
	case 1:
		return nameOfRoute(run, game.Routes[0])
	}
	return nameOfRoute(run, game.Routes[0]) + " and the rest of its game"
}

// routesOf lists the routes of some games, by date and id.
func routesOf(games []store.GameRecord) []*store.Record {
	var routes []*store.Record
	for _, game := range games {
		routes = append(routes, game.Routes...)
	}
	slices.SortFunc(routes, func(a, b *store.Record) int {
		return cmp.Or(a.Route.Date.Compare(b.Route.Date), cmp.Compare(a.Route.ID, b.Route.ID))
	})
	return routes
}

// routesIntact reports whether the inputs of some routes passed their checks.
func (v *verifier) routesIntact(routes []*store.Record) bool {
	return !slices.ContainsFunc(routes, func(r *store.Record) bool { return !v.routeIntact[r.Key] })
}

func (v *verifier) checkSeals(run store.RunHead, games []store.GameRecord) {
	for _, game := range games {
		if !endedAsItsRoutesDid(game) || !game.SealHolds(run.DigestScheme) {
			v.reportf("%s: its figures were changed or removed", nameOfGame(run, game))
		}
	}
}

// endedAsItsRoutesDid checks a game's status, by which a run's totals count it as allocated or not.
// The seal covers only whether each route failed.
func endedAsItsRoutesDid(game store.GameRecord) bool {
	differs := func(route *store.Record) bool { return route.Pending || game.Failed != (route.Failure != "") }
	return !game.Pending && !slices.ContainsFunc(game.Routes, differs)
}

// checkRunDigest checks that a run still has the routes, rates, settings and games that its digests were made from.
func (v *verifier) checkRunDigest(run store.RunHead, inputs revision, games []store.GameRecord, routes []*store.Record) {
	var priced []store.PricedRoute
	present := map[store.RouteKey]bool{}
	for _, route := range routes {
		priced = append(priced, store.PricedRoute{Card: route.Card})
		present[route.Key] = true
	}
	for _, head := range inputs.routes {
		if !present[head.Key] {
			v.reportf("%s: route %q of %s was removed", nameOf(run), head.Route, head.Date)
		}
	}
	if len(priced) < len(inputs.routes) {
		return // The digests can't match, and the missing routes say why.
	}

	if !store.InputsDigest(inputs.Revision, priced).Is(run.InputsDigest) {
		v.reportf("%s: its revision or rate cards aren't those that it was computed from", nameOf(run))
	}
	seals := make([]model.Digest, len(games))
	for i, game := range games {
		seals[i] = model.DigestOf(game.Sealed)
	}
	if store.RunDigest(run, seals).String() != run.Digest {
		v.reportf("%s: its settings or figures don't match its digest", nameOf(run))
	}
}

// reconcile checks that the games cost what their routes do, and that by each
// component this is what the stops got plus what failed games left unallocated.
func (v *verifier) reconcile(run store.RunHead, games []store.GameRecord, verified *VerifiedRun) {
	var cost, allocated, unallocated model.Components
	var routesCost model.Money
	for _, game := range games {
		cost = cost.Plus(game.Total)
		if game.Failed {
			unallocated = unallocated.Plus(game.Total)
		}
		for _, route := range game.Routes {
			routesCost += route.Split.Cost.Total()
			for _, allocation := range route.Split.Allocations {
				allocated = allocated.Plus(allocation.Components)
			}
		}
	}

	currency := run.Money()
	verified.Cost = currency.Breakdown(cost)
	verified.Allocated = currency.Breakdown(allocated)
	verified.Unallocated = currency.Breakdown(unallocated)
	verified.Amount = verified.Cost.Amount
	accountedFor := allocated.Plus(unallocated)
	switch {
	case accountedFor != cost:
		v.reportf("%s doesn't reconcile: its routes cost %+v, and allocated plus unallocated is %+v",
			nameOf(run), verified.Cost, currency.Breakdown(accountedFor))
	case routesCost != cost.Total():
		v.reportf("%s doesn't reconcile: its routes cost %s, and its games %s",
			nameOf(run), currency.Format(routesCost), verified.Amount)
	}
}

// checkSummaries checks what a run stored outside its digest: its costly proxies, its rate cards' summary and its customers' totals.
func (v *verifier) checkSummaries(ctx context.Context, run store.RunHead) error {
	holds, err := v.store.LateSealHolds(ctx, run.ID)
	if err != nil {
		return err
	}
	if !holds {
		v.reportf("%s: the costly proxies added after it finished were changed or removed", nameOf(run))
	}

	holds, err = v.store.RunRatesHold(ctx, run.ID)
	if err != nil {
		return err
	}
	if !holds {
		v.reportf("%s: the summary of its rate cards was changed or removed", nameOf(run))
	}

	const examples = 3
	wrong, err := v.store.WrongTotals(ctx, run.ID, examples)
	if len(wrong) > 0 {
		v.reportf("%s: the totals of customers such as %q aren't the sums of their stops", nameOf(run), wrong)
	}
	return err
}

// checkRoadLegs checks that a road server's stored answers still give each route the legs that it was computed with.
func (v *verifier) checkRoadLegs(ctx context.Context, run store.RunHead, routes []*store.Record) error {
	if run.Engine != model.Engine {
		return nil // Another engine may make other legs from the same answers.
	}
	distances := runs.Distances{Store: v.store}
	for _, record := range routes {
		if record.LegsDigest == nil || !v.routeIntact[record.Key] {
			continue
		}
		legs, _, err := distances.LegsAsComputed(ctx, record.Route, run.Settings, record.RouteTask)
		if err != nil && !errors.Is(err, model.ErrInvalid) {
			return err
		}
		if err != nil || !record.Route.LegsDigest(legs).Is(record.LegsDigest) {
			v.reportf("%s: the road server's distances or durations were changed or removed", nameOfRoute(run, record))
		}
	}
	return nil
}
