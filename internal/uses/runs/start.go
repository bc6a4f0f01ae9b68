// Package runs computes weeks: it decides which need a run, works out each
// route's outcome, and reads runs back for comparison. Package jobs queues that work.
package runs

import (
	"context"
	"errors"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Policy says when a week that has a run gets another.
type Policy int

const (
	// IfDifferent starts a run unless the latest had the same inputs, settings
	// and engine, and allocated every route or still may.
	IfDifferent Policy = iota
	// IfChanged starts a run only for new routes or rates, or after a failure that
	// may have passed. New settings alone never rewrite history unasked.
	IfChanged
	// Always starts a run.
	Always
)

// Request asks for a run.
type Request struct {
	Week     model.Week
	Settings model.Settings
	Policy   Policy
	Actor    string
}

// Started is the run that answers a request.
type Started struct {
	ID int64
	// Routes are to be queued. There are none when an earlier run answers the request.
	Routes []store.PricedRoute
}

// Start stores a run for the week's latest revision, unless an earlier one will do.
// A week that can't be priced gets an error, and no run.
func Start(ctx context.Context, tx store.Tx, req Request) (Started, error) {
	if err := req.Settings.Validate(); err != nil {
		return Started{}, err
	}
	if err := tx.LockWeek(ctx, req.Week); err != nil {
		return Started{}, err
	}
	revision, err := tx.Revision(ctx, req.Week, 0)
	if err != nil {
		return Started{}, err
	}
	run, err := price(ctx, tx.Store, revision)
	if err != nil {
		return Started{}, err
	}

	switch latest, err := tx.LatestRun(ctx, req.Week); {
	case err == nil && req.answeredBy(latest, run.Inputs):
		return Started{ID: latest.ID}, nil
	case err != nil && !errors.Is(err, model.ErrNotFound):
		return Started{}, err
	}
	run.Settings = req.Settings
	run.Actor = req.Actor
	id, err := tx.AddRun(ctx, run)
	return Started{ID: id, Routes: run.Routes}, err
}

func (req Request) answeredBy(latest store.Run, inputs model.Digest) bool {
	switch req.Policy {
	case IfChanged:
		return upToDate(latest, inputs)
	case IfDifferent:
		return upToDate(latest, inputs) && latest.Settings == req.Settings && latest.Engine == model.Engine &&
			(latest.Complete || latest.Status == store.Running)
	}
	return false
}

func upToDate(latest store.Run, inputs model.Digest) bool {
	return inputs.Is(latest.InputsDigest) && !latest.Reread && (!latest.Retry || latest.Status == store.Running)
}

// price gives each of a revision's routes the rate card in force for it.
func price(ctx context.Context, s *store.Store, revision store.Revision) (store.NewRun, error) {
	heads, err := s.RouteHeads(ctx, revision.ID, store.Paging{})
	if err != nil {
		return store.NewRun{}, err
	}
	cards, err := s.CardsInForce(ctx)
	if err != nil {
		return store.NewRun{}, err
	}

	run := store.NewRun{Revision: revision}
	var problems model.Problems
	reported := map[string]bool{}
	for _, head := range heads.Items {
		card, err := cards.For(head.Date, head.Vehicle)
		if err == nil && len(run.Routes) > 0 && card.Currency != run.Currency {
			err = fmt.Errorf("its rate card is in %s and that of route %q in %s; a week has one currency, so change currency on a Monday",
				card.Currency.Code, run.Routes[0].Route, run.Currency.Code)
		}
		switch {
		case err == nil:
			run.Routes = append(run.Routes, store.PricedRoute{RouteHead: head, Card: card})
			run.Currency = card.Currency
		case !reported[err.Error()]:
			reported[err.Error()] = true
			problems.Add(model.Route{ID: head.Route, File: head.File, Row: head.Row}.Problem(err.Error()))
		}
	}
	run.Inputs = store.InputsDigest(revision, run.Routes)
	return run, problems.Err()
}
