package store

import (
	"context"

	"fairmile/internal/model"
)

// OwnersIn maps those of some locations that a run serves to the customers of their stops there, as stored.
// A location has several if it changed owner during the week.
func (s *Reader) OwnersIn(ctx context.Context, runID int64, locations []string) (map[string][]string, error) {
	owners := map[string][]string{}
	var location, customer string
	note := func() { owners[location] = append(owners[location], customer) }
	err := each(ctx, s, []any{&location, &customer}, note, `
		SELECT DISTINCT location, customer FROM stops JOIN run_routes USING (route_id)
		WHERE run_id = $1 AND location = ANY($2) ORDER BY location, customer`, planEachTime, runID, locations)
	return owners, err
}

// LocationNames maps the places of some routes to what people call them: their names as they are today, or else their ids.
// Places that have the same name, as a chain's shops may, get their ids too.
func (s *Reader) LocationNames(ctx context.Context, routes ...model.Route) (map[string]string, error) {
	var ids []string
	for _, route := range routes {
		for _, place := range route.Places() {
			ids = append(ids, place.ID)
		}
	}
	names, err := s.pairs(ctx, `SELECT id, coalesce(nullif(name, ''), id) FROM locations WHERE id = ANY($1)`, planEachTime, ids)
	namesakes := model.Namesakes{}
	for _, name := range names {
		namesakes.Add(name)
	}
	for id, name := range names {
		names[id] = namesakes.Distinct(id, name)
	}
	return names, err
}
