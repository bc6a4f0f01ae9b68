package importing

import (
	"cmp"
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// evidence is all that is still said about one location.
type evidence struct {
	// visits are its latest as a stop and as a depot, the earlier first. stated is oldest first.
	visits []store.Visit
	stated []store.StatedLocation
}

// loadEvidence returns the evidence about some locations, by id. One of which nothing is said has no entry.
func loadEvidence(ctx context.Context, tx store.Tx, ids []string) (map[string]evidence, error) {
	visits, err := tx.LatestVisits(ctx, ids)
	if err != nil {
		return nil, err
	}
	stated, err := tx.StatedLocations(ctx, ids)
	if err != nil {
		return nil, err
	}
	about := make(map[string]evidence, len(ids))
	for _, visit := range visits {
		e := about[visit.ID]
		e.visits = append(e.visits, visit)
		about[visit.ID] = e
	}
	for _, statement := range stated {
		e := about[statement.ID]
		e.stated = append(e.stated, statement)
		about[statement.ID] = e
	}
	return about, nil
}

// location replays the evidence as the imports applied it: the latest route overrides what people
// stated before it was stored, and what they stated afterwards overrides the route.
func (e evidence) location(stored model.Location) model.Location {
	location := model.Location{ID: stored.ID}
	stated := e.stated
	onlyDepot := true
	for _, visit := range e.visits {
		for len(stated) > 0 && stated[0].AfterRoute < visit.Route {
			location = overlay(location, stated[0].Location)
			stated = stated[1:]
		}
		location = overlay(location, visit.Location)
		onlyDepot = onlyDepot && visit.AsDepot()
	}
	for _, statement := range stated {
		location = overlay(location, statement.Location)
	}
	// A route keeps no name for its depots, so there is none to go back to.
	if onlyDepot && len(e.visits) > 0 {
		location.Name = cmp.Or(location.Name, stored.Name)
	}
	return location
}

// overlay returns what newer says about a location, with what it leaves out taken from older.
func overlay(older, newer model.Location) model.Location {
	newer.Name = cmp.Or(newer.Name, older.Name)
	newer.Customer = cmp.Or(newer.Customer, older.Customer)
	newer.Position = cmp.Or(newer.Position, older.Position)
	return newer
}
