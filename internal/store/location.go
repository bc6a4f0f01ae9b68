package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

const selectLocations = `SELECT id, name, coalesce(customer, ''), frame, x, y FROM locations`

func scanLocation(row pgx.CollectableRow) (l model.Location, err error) {
	err = row.Scan(&l.ID, &l.Name, &l.Customer, &l.Position.Frame, &l.Position.X, &l.Position.Y)
	return l, err
}

// ListedLocation is a location as lists show it. It belongs to its whole customer.
type ListedLocation struct {
	model.Place
	CustomerName string `json:"customer_name,omitempty"`
}

// Locations lists locations by id: those of one whole customer, or all if customer is empty. It leaves out withdrawn ones.
func (s *Reader) Locations(ctx context.Context, customer string, p Paging) (Page[ListedLocation], error) {
	customers, err := s.customerFilter(ctx, customer)
	if err != nil {
		return Page[ListedLocation]{}, err
	}
	return paginate(p, func(l ListedLocation) string { return l.ID }, func(after string, limit *int) ([]ListedLocation, error) {
		locations, err := all(ctx, s, scanLocation, selectLocations+`
			WHERE NOT withdrawn AND id > $1 AND ($2::text[] IS NULL OR customer = ANY($2)) ORDER BY id LIMIT $3`, planEachTime, after, customers, limit)
		if err != nil {
			return nil, err
		}
		return s.listed(ctx, locations...)
	})
}

// ListedLocation returns one location as lists show it.
func (s *Reader) ListedLocation(ctx context.Context, id string) (ListedLocation, error) {
	location, err := s.Location(ctx, id)
	if err != nil {
		return ListedLocation{}, err
	}
	listed, err := s.listed(ctx, location)
	return listed[0], err
}

func (s *Reader) listed(ctx context.Context, locations ...model.Location) ([]ListedLocation, error) {
	index, err := s.CustomerIndexOf(ctx, mapSlice(locations, func(l model.Location) string { return l.Customer }))
	return mapSlice(locations, func(l model.Location) ListedLocation {
		l.Customer = index.ID(l.Customer)
		return ListedLocation{Place: l.Place(), CustomerName: index.GivenName(l.Customer)}
	}), err
}

// Location returns one location as it is stored.
func (s *Reader) Location(ctx context.Context, id string) (model.Location, error) {
	location, err := one(ctx, s, scanLocation, selectLocations+` WHERE id = $1`, id)
	return location, ifNotFound(err, "there is no location %q", id)
}

// Directory returns those of the given locations that are stored, by id, even if they are withdrawn.
func (s *Reader) Directory(ctx context.Context, ids []string) (map[string]model.Location, error) {
	return s.directory(ctx, ids, `true`)
}

// StandingDirectory is [Reader.Directory] without the withdrawn locations. Nothing new should build on those.
func (s *Reader) StandingDirectory(ctx context.Context, ids []string) (map[string]model.Location, error) {
	return s.directory(ctx, ids, `NOT withdrawn`)
}

func (s *Reader) directory(ctx context.Context, ids []string, condition string) (map[string]model.Location, error) {
	locations, err := all(ctx, s, scanLocation,
		selectLocations+` JOIN unnest($1::text[]) wanted (id) USING (id) WHERE `+condition, planEachTime, ids)
	directory := make(map[string]model.Location, len(locations))
	for _, location := range locations {
		directory[location.ID] = location
	}
	return directory, err
}

// AddLocations stores locations that are new or were withdrawn. Their customers must exist.
func (tx Tx) AddLocations(ctx context.Context, locations []model.Location) error {
	if len(locations) == 0 {
		return nil
	}
	withdrawn, err := tx.directory(ctx, mapSlice(locations, func(l model.Location) string { return l.ID }), `withdrawn`)
	if err != nil {
		return err
	}
	var fresh, returning []model.Location
	for _, location := range locations {
		if _, stored := withdrawn[location.ID]; stored {
			returning = append(returning, location)
		} else {
			fresh = append(fresh, location)
		}
	}
	if err := tx.UpdateLocations(ctx, returning); err != nil {
		return err
	}
	return copyRows(ctx, tx.to(model.Import), "locations", []string{"id", "name", "customer", "frame", "x", "y"}, fresh,
		func(l model.Location) []any {
			return []any{l.ID, l.Name, nullIfZero(l.Customer), string(l.Position.Frame), l.Position.X, l.Position.Y}
		})
}

// UpdateLocations overwrites stored locations, and brings back those that were withdrawn. Their customers must exist.
func (tx Tx) UpdateLocations(ctx context.Context, locations []model.Location) error {
	if len(locations) == 0 {
		return nil
	}
	return tx.to(model.Import).exec(ctx, `
		UPDATE locations l SET name = n.name, customer = nullif(n.customer, ''), frame = n.frame, x = n.x, y = n.y, withdrawn = false
		FROM `+unnestLocations+` WHERE l.id = n.id`, locationArgs(locations)...)
}

// unnestLocations is the table n of the locations that locationArgs passes.
const unnestLocations = `unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::float8[], $6::float8[]) n (id, name, customer, frame, x, y)`

func locationArgs(locations []model.Location) []any {
	return []any{
		planEachTime,
		mapSlice(locations, func(l model.Location) string { return l.ID }),
		mapSlice(locations, func(l model.Location) string { return l.Name }),
		mapSlice(locations, func(l model.Location) string { return l.Customer }),
		mapSlice(locations, func(l model.Location) string { return string(l.Position.Frame) }),
		mapSlice(locations, func(l model.Location) float64 { return l.Position.X }),
		mapSlice(locations, func(l model.Location) float64 { return l.Position.Y }),
	}
}
