package report

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// LocationFigures is the figures of one of the customer's locations, named and placed as in its latest drop.
type LocationFigures struct {
	Location          string `json:"location"`
	Name              string `json:"name"`
	model.Coordinates `table:"-"`
	Figures
	BreakEvenDropSize *float64 `json:"break_even_drop_size,omitempty" table:"-" doc:"The drop whose gross profit would cover its cost."`
}

// servedLocation is a location with some of its drops, oldest first.
type servedLocation struct {
	model.Location
	drops []drop
	tally store.Tally
}

// groupByLocation groups the drops of some weeks by location, the costliest first.
func groupByLocation(weeks ...servedWeek) []servedLocation {
	byID := map[string]servedLocation{}
	for _, week := range weeks {
		for _, d := range week.drops {
			s := byID[d.ID]
			s.Location = d.Location
			s.drops = append(s.drops, d)
			s.tally.Add(d.tally)
			byID[d.ID] = s
		}
	}
	return slices.SortedFunc(maps.Values(byID), func(a, b servedLocation) int {
		return cmp.Or(cmp.Compare(b.tally.Total(), a.tally.Total()), cmp.Compare(a.ID, b.ID))
	})
}

func (s servedLocation) name() string { return cmp.Or(s.Name, s.ID) }

// target is the location as a what-if names it.
func (s servedLocation) target() string { return "location:" + s.ID }

// nameLocations gives the drops whose file had no name for their location the one that is stored for it.
func (b *builder) nameLocations(ctx context.Context) error {
	nameless := map[string][]*drop{}
	for _, week := range b.weeks {
		for i, d := range week.drops {
			if d.Name == "" {
				nameless[d.ID] = append(nameless[d.ID], &week.drops[i])
			}
		}
	}
	directory, err := b.store.Directory(ctx, slices.Collect(maps.Keys(nameless)))
	for id, drops := range nameless {
		for _, d := range drops {
			d.Name = directory[id].Name
		}
	}
	return err
}

func (b *builder) locationFigures() (locations []LocationFigures) {
	for _, s := range groupByLocation(b.weeks...) {
		locations = append(locations, LocationFigures{
			Location:          s.ID,
			Name:              s.name(),
			Coordinates:       s.Position.Coordinates(),
			Figures:           figuresOf(s.tally, b.currency),
			BreakEvenDropSize: sizeToCover(s.tally, s.tally.Total(), 0),
		})
	}
	return locations
}

// findDepots lists where the customer's routes start. A start on some customer's premises is left out.
func (b *builder) findDepots(ctx context.Context, r *Report) error {
	starts := map[string]model.Position{}
	for _, week := range b.weeks {
		for _, record := range week.routes {
			starts[record.Route.Start.ID] = record.Route.Start.Position
		}
	}
	ids := slices.Sorted(maps.Keys(starts))
	directory, err := b.store.Directory(ctx, ids)
	for _, id := range ids {
		if depot := directory[id]; depot.Customer == "" {
			depot.Position = starts[id]
			r.Depots = append(r.Depots, depot.Place())
		}
	}
	return err
}

func (b *builder) findNeighbours(_ context.Context, r *Report) error {
	week, _ := b.latestWeek()
	seen := map[model.Position]bool{}
	for _, record := range week.routes {
		for _, stop := range record.Route.Stops {
			if !b.isOwn(stop) && stop.Position.Known() && !seen[stop.Position] {
				seen[stop.Position] = true
				r.Neighbours = append(r.Neighbours, stop.Position.Coordinates())
			}
		}
	}
	return nil
}
