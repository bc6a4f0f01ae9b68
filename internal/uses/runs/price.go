package runs

import (
	"context"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// pricedWeek is a revision's routes, each with the rate card in force for it.
type pricedWeek struct {
	// routes are in order of date and id.
	routes   []store.PricedRoute
	currency model.Currency
	inputs   model.Digest
}

// price gives each of a revision's routes its rate card. A route without one is a model.ErrInvalid.
func price(ctx context.Context, s *store.Reader, revision store.Revision) (pricedWeek, error) {
	heads, err := s.RouteHeads(ctx, revision.ID, store.Paging{})
	if err != nil {
		return pricedWeek{}, err
	}
	cards, err := s.CardsInForce(ctx)
	if err != nil {
		return pricedWeek{}, err
	}

	var week pricedWeek
	var problems model.Problems
	reported := map[string]bool{}
	for _, head := range heads.Items {
		err := week.add(head, cards)
		if err != nil && !reported[err.Error()] {
			reported[err.Error()] = true
			route := model.Route{ID: head.Route, File: head.File, Row: head.Row}
			problems.Add(route.Problem(err.Error()))
		}
	}
	week.inputs = store.InputsDigest(revision, week.routes)
	return week, problems.Err()
}

func (w *pricedWeek) add(route store.RouteHead, cards model.RateCards) error {
	card, err := cards.For(route.Date, route.Vehicle)
	if err != nil {
		return err
	}
	if len(w.routes) > 0 && card.Currency != w.currency {
		return fmt.Errorf("its rate card is in %s and that of route %q in %s; a week has one currency, so change currency on a Monday",
			card.Currency.Code, w.routes[0].Route, w.currency.Code)
	}
	w.routes = append(w.routes, store.PricedRoute{RouteHead: route, Card: card})
	w.currency = card.Currency
	return nil
}

// upToDate reports whether a run is of these routes and rates, with no failure that may since have passed.
func (w pricedWeek) upToDate(run store.Run) bool {
	worthRetrying := run.Retry && run.Status != store.Running
	return w.inputs.Is(run.InputsDigest) && !run.Reread && !worthRetrying
}
