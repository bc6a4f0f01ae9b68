package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// describeRecomputing says how much of a run this version of the mathematics can compute again.
func describeRecomputing(run store.RunHead, routes []*store.Record) string {
	if run.Engine != model.Engine {
		return fmt.Sprintf("by digest only: engine %d made it, and this is engine %d", run.Engine, model.Engine)
	}
	var allocated, skipped int
	var changed alloc.Method
	for _, route := range routes {
		if route.Failure != "" {
			continue
		}
		allocated++
		if !run.Versions().Reproducible(route.Split.Method) {
			skipped++
			changed = route.Split.Method
		}
	}
	if skipped == 0 {
		return "recomputed"
	}
	why := fmt.Sprintf("version %d of %s made", run.Versions().Of(changed), changed)
	if skipped == allocated {
		return fmt.Sprintf("by digest only: %s it, and this is version %d", why, changed.Version())
	}
	return fmt.Sprintf("recomputed in part: %s %d of its %d routes, and this is version %d", why, skipped, allocated, changed.Version())
}

// recompute computes a run's games again, side by side, and compares them with what is stored.
func (v *verifier) recompute(ctx context.Context, run store.RunHead, games []store.GameRecord) error {
	findings := make([][]string, len(games))
	err := parallel.Each(ctx, v.solver.Threads, len(games), func(ctx context.Context, i int) (err error) {
		findings[i], err = v.recomputeGame(ctx, run, games[i])
		v.progress.Add(len(games[i].Routes))
		return err
	})
	v.findings = append(v.findings, slices.Concat(findings...)...)
	return err
}

func (v *verifier) recomputeGame(ctx context.Context, run store.RunHead, game store.GameRecord) (findings []string, err error) {
	if len(game.Routes) == 0 || game.Failed || !v.routesIntact(game.Routes) {
		return nil, nil
	}
	methods := v.methodsToCheck(run, game.Routes[0])
	if len(methods) == 0 {
		return nil, nil
	}
	splits, err := runs.Recompute(ctx, v.store, v.solver, run, game.Task(), methods)
	if errors.Is(err, model.ErrInvalid) {
		return []string{fmt.Sprintf("%s can't be recomputed: %v", nameOfGame(run, game), err)}, nil
	} else if err != nil {
		return nil, err
	}
	for i, route := range game.Routes {
		for _, again := range splits[i] {
			if finding := compareSplits(run, route, again); finding != "" {
				findings = append(findings, finding)
			}
		}
	}
	return findings, nil
}

// methodsToCheck lists the methods by which a route was split and that haven't changed since.
// Unless all methods were asked for, only the run's own counts.
func (v *verifier) methodsToCheck(run store.RunHead, route *store.Record) []alloc.Method {
	var methods []alloc.Method
	if run.Versions().Reproducible(route.Split.Method) {
		methods = append(methods, run.Settings.Method)
	}
	for _, alternative := range route.Alternatives {
		if v.AllMethods && alternative.Failure == "" && run.Versions().Reproducible(alternative.Method) {
			methods = append(methods, alternative.Basis.Method())
		}
	}
	return methods
}

// compareSplits says how a recomputed split differs from the stored one of the same basis. It returns "" if it doesn't.
func compareSplits(run store.RunHead, stored *store.Record, again store.Alternative) string {
	name := nameOfRoute(run, stored)
	if again.Asked != run.Settings.Method {
		digest := again.Stored().Digest()
		if slices.ContainsFunc(stored.Alternatives, func(a store.StoredAlternative) bool { return a.Digest() == digest }) {
			return ""
		}
		return fmt.Sprintf("%s: recomputing it by %s gives other figures", name, model.BasisOf(again.Asked))
	}
	switch {
	case again.Failure != "":
		return fmt.Sprintf("%s can't be recomputed: %s", name, again.Failure)
	case again.Digest() != stored.Split.Digest():
		return name + ": recomputing it gives " + difference(stored, again.Split)
	}
	return ""
}

// difference names the first stop whose money differs.
func difference(stored *store.Record, again model.Split) string {
	currency := stored.Card.Currency
	for i, a := range again.Allocations {
		if i >= len(stored.Split.Allocations) {
			return fmt.Sprintf("%s for %q, which has no stored allocation",
				currency.Format(a.Total()), stored.Route.Stops[i].ID)
		}
		if was := stored.Split.Allocations[i].Total(); was != a.Total() {
			return fmt.Sprintf("%s for %q, not the stored %s", currency.Format(a.Total()), stored.Route.Stops[i].ID, currency.Format(was))
		}
	}
	return "the same amounts, but other shares, components or intervals"
}
