// Package runs computes weeks. A [Runner] decides which need a run and starts it, and a [Computer]
// solves the run's games. Package jobs carries the games from the one to the other.
package runs

import (
	"cmp"
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Runner starts, watches and cancels runs.
type Runner struct {
	Store *store.Store
	// Settings and Fleet are the configured ones. A run keeps its own copy of both.
	Settings model.Settings
	Fleet    model.Fleet
	// Enqueue queues a new run's games, in the transaction that stores them.
	Enqueue func(ctx context.Context, tx store.Tx, runID int64, games []store.NewGame) error
}

// Policy says when a week that has a run gets another.
type Policy int

const (
	// IfDifferent starts a run unless the latest had the same inputs, settings,
	// limits and versions, and allocated every route or still may.
	IfDifferent Policy = iota
	// IfChanged starts a run only for new routes or rates, or after a failure that
	// may have passed. New settings alone never rewrite history unasked.
	IfChanged
	// Always starts a run.
	Always
)

// Request asks for a run.
type Request struct {
	Week model.Week
	// Game is the kind of game. The default is the route game.
	Game      model.GameKind
	Overrides model.Overrides
	Policy    Policy
}

// Start starts a run of the week's latest revision, or finds the earlier run that answers the request.
// A week that can't be priced gets a model.ErrInvalid, and no run.
func (r Runner) Start(ctx context.Context, req Request) (run store.Run, isNew bool, err error) {
	r.Settings = r.Settings.With(req.Overrides)
	if err := r.Settings.Validate(); err != nil {
		return store.Run{}, false, err
	}
	var id int64
	err = r.Store.InTx(ctx, func(tx store.Tx) (err error) {
		id, isNew, err = r.start(ctx, tx, req)
		return err
	})
	if err != nil {
		return store.Run{}, false, err
	}
	run, err = r.Store.Run(ctx, id)
	return run, isNew, err
}

func (r Runner) start(ctx context.Context, tx store.Tx, req Request) (id int64, isNew bool, err error) {
	if err := tx.LockWeek(ctx, req.Week); err != nil {
		return 0, false, err
	}
	revision, err := tx.RevisionToCompute(ctx, req.Week)
	if err != nil {
		return 0, false, err
	}
	week, err := price(ctx, tx.Reader, revision)
	if err != nil {
		return 0, false, err
	}

	latest, err := tx.LatestRun(ctx, req.Week)
	if err != nil && !errors.Is(err, model.ErrNotFound) {
		return 0, false, err
	}
	if err == nil && r.willDo(latest, week, req.Policy) {
		return latest.ID, false, nil
	}

	games, err := gamesOf(week.routes, cmp.Or(req.Game, model.RouteGame))
	if err != nil {
		return 0, false, err
	}
	id, err = tx.AddRun(ctx, store.NewRun{
		Revision:  revision,
		Games:     games,
		Inputs:    week.inputs,
		Settings:  r.Settings,
		Overrides: req.Overrides,
		Fleet:     r.Fleet,
		Currency:  week.currency,
	})
	if err != nil {
		return 0, false, err
	}
	return id, true, r.Enqueue(ctx, tx, id, games)
}

// willDo reports whether, under a policy, a week's latest run makes a new one needless.
func (r Runner) willDo(latest store.Run, week pricedWeek, policy Policy) bool {
	if policy == Always || !week.upToDate(latest) {
		return false
	}
	if policy == IfChanged {
		return true
	}
	sameVersions := latest.Versions().Compare(model.CurrentVersions()) == 0
	sameFleet := latest.Fleet == nil || latest.Fleet.Equal(r.Fleet)
	mayBeComplete := latest.Complete || latest.Status == store.Running
	return latest.Settings == r.Settings && sameVersions && sameFleet && mayBeComplete
}

func gamesOf(routes []store.PricedRoute, name model.GameKind) ([]store.NewGame, error) {
	kind, err := kindNamed(name)
	if err != nil {
		return nil, err
	}
	var games []store.NewGame
	for _, group := range kind.group(routes) {
		games = append(games, store.NewGame{Kind: name, Routes: group})
	}
	return games, nil
}

// StartChanged starts a run of every open week whose routes or rates changed, and
// returns those with the ones already under way. A week that can't be priced
// doesn't hold up the others: it is named in the error, which matches model.ErrInvalid.
func (r Runner) StartChanged(ctx context.Context, overrides model.Overrides) ([]store.Run, error) {
	if err := r.Settings.With(overrides).Validate(); err != nil {
		return nil, err
	}
	weeks, err := Weeks(ctx, r.Store.Reader, store.Paging{})
	if err != nil {
		return nil, err
	}
	var requests []Request
	for _, week := range weeks.Items {
		if week.State == Changed || week.State == Running || week.State == Unpriced {
			requests = append(requests, Request{Week: week.Week, Overrides: overrides, Policy: IfChanged})
		}
	}
	return r.startEach(ctx, requests)
}

// startEach starts some runs. It goes on after a week that can't be priced, and names all such weeks in its error.
func (r Runner) startEach(ctx context.Context, requests []Request) ([]store.Run, error) {
	started := []store.Run{}
	var unpriced []error
	for _, req := range requests {
		run, _, err := r.Start(ctx, req)
		switch {
		case errors.Is(err, model.ErrWithdrawn): // It has no routes to compute.
		case errors.Is(err, model.ErrInvalid):
			unpriced = append(unpriced, err)
		case err != nil:
			return started, err
		default:
			started = append(started, run)
		}
	}
	return started, errors.Join(unpriced...)
}

// Cancel stops a run that hasn't finished.
func (r Runner) Cancel(ctx context.Context, id int64) (store.Run, error) {
	if err := r.Store.CancelRun(ctx, id); err != nil {
		return store.Run{}, err
	}
	run, err := r.Store.Run(ctx, id)
	if err == nil && run.Status == store.Finished {
		return store.Run{}, model.Errorf(model.ErrConflict, "run %d has finished, and a finished run never changes", id)
	}
	return run, err
}
