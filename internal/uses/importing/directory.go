package importing

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// movedKm is how far a location may drift, as geocoders make it, before it is said to have moved.
const movedKm = 0.1

// DirectoryChange counts what an import did to the customers and locations.
type DirectoryChange struct {
	NewCustomers     int `json:"new_customers"`
	NewLocations     int `json:"new_locations"`
	UpdatedLocations int `json:"updated_locations"`
}

// directory is what is stored about the locations that a file names.
type directory map[string]model.Location

// mention is what a file says about a location, as of a date if it has one.
type mention struct {
	model.Location
	file string
	date model.Date
}

// idsOn lists the locations of some routes, each once.
func idsOn(routes []model.Route) []string {
	var ids []string
	for _, route := range routes {
		ids = append(ids, idsOf(route.Places())...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func idsOf(places []model.Location) []string {
	ids := make([]string, len(places))
	for i, place := range places {
		ids[i] = place.ID
	}
	return ids
}

func loadDirectory(ctx context.Context, tx store.Tx, ids []string) (directory, error) {
	return tx.StandingDirectory(ctx, ids)
}

// fill adds what the file left out about a location.
func (dir directory) fill(l *model.Location) {
	*l = overlay(dir[l.ID], *l)
}

// complete fills in the routes' places, so that each route stands on its own from now on.
func (dir directory) complete(routes []model.Route) {
	for i := range routes {
		route := &routes[i]
		dir.fill(&route.Start)
		if route.End != nil {
			dir.fill(route.End)
		}
		for k := range route.Stops {
			stop := &route.Stops[k]
			dir.fill(&stop.Location)
			stop.Customer = cmp.Or(stop.Customer, stop.ID)
		}
	}
}

// updateFromRoutes stores what completed routes say about their places. Where they disagree, the latest route wins.
func (dir directory) updateFromRoutes(
	ctx context.Context, tx store.Tx, routes []model.Route, notices *model.Problems,
) (DirectoryChange, error) {
	return dir.update(ctx, tx, mentionsIn(routes), notices)
}

// mentionsIn yields the places of some routes, the earliest route's first.
func mentionsIn(routes []model.Route) iter.Seq[mention] {
	byDate := slices.Clone(routes)
	slices.SortStableFunc(byDate, func(a, b model.Route) int { return a.Date.Compare(b.Date) })
	return func(yield func(mention) bool) {
		for _, route := range byDate {
			for _, place := range route.Places() {
				if !yield(mention{Location: place, file: route.File, date: route.Date}) {
					return
				}
			}
		}
	}
}

// update stores new locations and customers, and updates those that changed.
func (dir directory) update(
	ctx context.Context, tx store.Tx, mentions iter.Seq[mention], notices *model.Problems,
) (DirectoryChange, error) {
	latest, customers := dir.differences(mentions)
	var added, differing []model.Location
	for _, id := range slices.Sorted(maps.Keys(latest)) {
		if stored, known := dir[id]; known {
			differing = append(differing, latest[id].Location)
			noteMove(stored, *latest[id], notices)
		} else {
			added = append(added, latest[id].Location)
		}
	}
	// Importing an old week mustn't move a location back to where it once was.
	visited, err := tx.LastVisits(ctx, idsOf(differing))
	if err != nil {
		return DirectoryChange{}, err
	}
	updated := slices.DeleteFunc(differing, func(l model.Location) bool {
		date := latest[l.ID].date
		return !date.IsZero() && date.Compare(visited[l.ID]) < 0
	})

	change := DirectoryChange{NewLocations: len(added), UpdatedLocations: len(updated)}
	if change.NewCustomers, err = tx.AddCustomers(ctx, slices.Sorted(maps.Keys(customers))); err != nil {
		return DirectoryChange{}, err
	}
	if err := tx.AddLocations(ctx, added); err != nil {
		return DirectoryChange{}, err
	}
	return change, tx.UpdateLocations(ctx, updated)
}

// differences returns the last mention of each location that is new or differs from the directory,
// and the customers that may be new. Most weeks have none of either.
func (dir directory) differences(mentions iter.Seq[mention]) (latest map[string]*mention, customers map[string]bool) {
	latest = map[string]*mention{}
	customers = map[string]bool{}
	for m := range mentions {
		// A stop that is also the route's depot keeps its customer.
		if m.Customer == "" && latest[m.ID] != nil {
			m.Customer = latest[m.ID].Customer
		}
		stored, known := dir[m.ID]
		stored.Row = m.Row
		if known && stored == m.Location {
			delete(latest, m.ID)
			continue
		}
		latest[m.ID] = &m
		if m.Customer != stored.Customer {
			customers[m.Customer] = true
		}
	}
	return latest, customers
}

// noteMove adds a notice if a file puts a location far from its stored position.
func noteMove(stored model.Location, m mention, notices *model.Problems) {
	var message string
	from, to := stored.Position, m.Position
	switch {
	case !from.Known() || from == to:
		return
	case from.Frame != to.Frame:
		message = fmt.Sprintf("location %q has a %s position here and a %s one in the database", m.ID, to.Frame, from.Frame)
	case roads.StraightKm(from, to) > movedKm:
		message = fmt.Sprintf("location %q is %.1f km from its stored position", m.ID, roads.StraightKm(from, to))
	default:
		return
	}
	notices.Add(model.Problem{File: m.file, Row: m.Row, Message: message + "; if it hasn't moved, check its id and coordinates"})
}
