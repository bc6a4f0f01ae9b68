package whatif

import (
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// storedWeek is a finished run's routes and figures, as they are stored. Nothing changes it, so any number of
// scenarios can share it. Its stops have their stored customers, whatever has been merged since.
type storedWeek struct {
	// storedRoutes are the routes that the run allocated, by date and id.
	storedRoutes []*draftRoute
	// failed are the routes that the run left unallocated.
	failed []*store.Record
	// locations has every location that the week served, by id.
	locations map[string]*model.Location
	// storedCosts gives the cost of every stored customer that the week served. Stops on failed routes count as 0.
	storedCosts    map[string]model.Money
	storedWarnings model.WarnedRoutes
	doorTimes      doorTimes
	territory      territory
}

func loadWeek(ctx context.Context, s *store.Reader, run store.Run) (*storedWeek, error) {
	records, err := s.Records(ctx, run.ID, nil)
	if err != nil {
		return nil, err
	}
	w := &storedWeek{
		locations:   make(map[string]*model.Location, run.Stops),
		storedCosts: make(map[string]model.Money, run.Stops),
		doorTimes:   newDoorTimes(records),
		territory:   newTerritory(records),
	}
	for _, record := range records {
		w.storedWarnings.Add(record.Route.Date, record.Route.ID, record.Warnings)
		for i, stop := range record.Route.Stops {
			w.locations[stop.ID] = &record.Route.Stops[i].Location
			w.storedCosts[stop.Customer] += 0 // Lists the customer even if all its routes failed.
		}
		if record.Failure != "" {
			w.failed = append(w.failed, record)
			continue
		}
		for i, allocation := range record.Split.Allocations {
			w.storedCosts[record.Route.Stops[i].Customer] += allocation.Total()
		}
		w.storedRoutes = append(w.storedRoutes, storedRoute(record))
	}
	if len(w.storedRoutes) == 0 {
		return nil, model.Errorf(model.ErrConflict, "run %d allocated no route, so there is nothing to change", run.ID)
	}
	return w, nil
}

// original returns a route as the run has it. The route must not be a new one.
func (w *storedWeek) original(r *draftRoute) *draftRoute {
	i := slices.IndexFunc(w.storedRoutes, func(stored *draftRoute) bool { return stored.record == r.record })
	return w.storedRoutes[i]
}

func (w *storedWeek) hasLocation(id string) bool { return w.locations[id] != nil }
