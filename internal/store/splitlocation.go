package store

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"
)

// SplitLocation is a location that was served under more than one customer. Either it changed hands,
// or one customer goes by several ids.
type SplitLocation struct {
	Location string
	// Customers has their ids, in order.
	Customers []string
}

// SplitLocations lists, by id, the locations that some runs serve under more than one customer, even after merges.
// It looks only at the given locations, or at all if none is given.
func (s *Reader) SplitLocations(ctx context.Context, runIDs []int64, locations ...string) ([]SplitLocation, error) {
	stops := `run_routes rr, LATERAL (SELECT location, customer FROM stops WHERE route_id = rr.route_id OFFSET 0) s WHERE`
	if len(locations) > 0 {
		stops = `stops s, LATERAL (SELECT run_id FROM run_routes WHERE route_id = s.route_id OFFSET 0) rr WHERE location = ANY(@locations) AND`
	}
	split, err := all(ctx, s, pgx.RowToStructByPos[SplitLocation], `
		SELECT location, array_agg(customer)
		FROM (SELECT DISTINCT location, customer FROM `+stops+` run_id = ANY(@runs)) served
		GROUP BY location HAVING count(*) > 1 ORDER BY location`,
		planEachTime, pgx.NamedArgs{"runs": runIDs, "locations": locations})
	if err != nil || len(split) == 0 {
		return nil, err
	}

	var customers []string
	for _, location := range split {
		customers = append(customers, location.Customers...)
	}
	index, err := s.CustomerIndexOf(ctx, customers)
	for i, location := range split {
		wholes := mapSlice(location.Customers, index.ID)
		slices.Sort(wholes)
		split[i].Customers = slices.Compact(wholes)
	}
	return slices.DeleteFunc(split, func(l SplitLocation) bool { return len(l.Customers) < 2 }), err
}
