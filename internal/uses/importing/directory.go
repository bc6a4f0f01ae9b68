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

// sighting is what a file says about a location, as of a date if it has one.
type sighting struct {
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
	return tx.Directory(ctx, ids)
}

// fill adds what the file left out about a location.
func (dir directory) fill(l *model.Location) {
	stored := dir[l.ID]
	l.Name = cmp.Or(l.Name, stored.Name)
	l.Customer = cmp.Or(l.Customer, stored.Customer)
	l.Position = cmp.Or(l.Position, stored.Position)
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

// learnFromRoutes stores what completed routes say about their places, the latest route's word being the last.
func (dir directory) learnFromRoutes(ctx context.Context, tx store.Tx, routes []model.Route, notices *model.Problems) (DirectoryChange, error) {
	return dir.learn(ctx, tx, func(yield func(sighting) bool) {
		for _, route := range slices.SortedStableFunc(slices.Values(routes), func(a, b model.Route) int { return a.Date.Compare(b.Date) }) {
			for _, place := range route.Places() {
				if !yield(sighting{place, route.File, route.Date}) {
					return
				}
			}
		}
	}, notices)
}

// learn stores new locations and customers, and updates those that changed.
func (dir directory) learn(ctx context.Context, tx store.Tx, sightings iter.Seq[sighting], notices *model.Problems) (DirectoryChange, error) {
	// Most weeks tell nothing new, so only what differs from the directory is kept.
	latest := map[string]*sighting{}
	customers := map[string]bool{}
	for s := range sightings {
		// A stop that is also the route's depot keeps its customer.
		if s.Customer == "" && latest[s.ID] != nil {
			s.Customer = latest[s.ID].Customer
		}
		stored, known := dir[s.ID]
		stored.Row = s.Row
		if known && stored == s.Location {
			delete(latest, s.ID)
			continue
		}
		latest[s.ID] = &s
		if s.Customer != stored.Customer {
			customers[s.Customer] = true
		}
	}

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

func noteMove(stored model.Location, s sighting, notices *model.Problems) {
	var message string
	switch from, to := stored.Position, s.Position; {
	case !from.Known() || from == to:
		return
	case from.Frame != to.Frame:
		message = fmt.Sprintf("location %q has a %s position here and a %s one in the database", s.ID, to.Frame, from.Frame)
	case roads.StraightKm(from, to) > movedKm:
		message = fmt.Sprintf("location %q is %.1f km from its stored position", s.ID, roads.StraightKm(from, to))
	default:
		return
	}
	notices.Add(model.Problem{File: s.file, Row: s.Row, Message: message + "; if it hasn't moved, check its id and coordinates"})
}
