package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// RouteKey identifies one stored version of one route.
type RouteKey int64

// Routes loads whole routes, by key.
func (s *Reader) Routes(ctx context.Context, keys []RouteKey) (map[RouteKey]*model.Route, error) {
	routes := make(map[RouteKey]*model.Route, len(keys))
	_, err := all(ctx, s, func(row pgx.CollectableRow) (key RouteKey, err error) {
		var r model.Route
		var end model.Location
		err = row.Scan(&key, &r.Date, &r.ID, &r.Vehicle,
			&r.Start.ID, &r.Start.Position.Frame, &r.Start.Position.X, &r.Start.Position.Y,
			&end.ID, &end.Position.Frame, &end.Position.X, &end.Position.Y,
			&r.Path, &r.Cost, &r.Distances.Kind, &r.Distances.Matrix, &r.Distances.Router, &r.OwnLegs, &r.Warnings, &r.Unitless,
			&r.SpeedFactor, &r.Planned)
		if end.ID != "" {
			r.End = &end
		}
		routes[key] = &r
		return key, err
	}, `
		SELECT id, date, name, vehicle, start_location, start_frame, start_x, start_y,
			coalesce(end_location, ''), end_frame, end_x, end_y, path, actual_cost, distances, coalesce(matrix_id, 0), router,
			own_legs, warnings, unitless, coalesce(speed_factor, 0), planned
		FROM routes WHERE id = ANY($1)`, keys)
	if err != nil {
		return nil, err
	}

	var key RouteKey
	var seq int
	var stop model.Stop
	var demands stopDemands
	err = each(ctx, s, []any{
		&key, &seq, &stop.ID, &stop.Name, &stop.Customer, &stop.Position.Frame, &stop.Position.X, &stop.Position.Y,
		&stop.Quantity, &stop.Revenue, &stop.Goods, &stop.ServiceMinutes, &stop.Fees, &demands.opens, &demands.closes, &demands.sizes,
	}, func() {
		stop.Window = demands.window()
		stop.Sizes = demands.stopSizes()
		if route := routes[key]; route != nil {
			route.Stops = appendAt(route.Stops, seq, stop)
		}
		stop = model.Stop{}
		demands = stopDemands{}
	}, `
		SELECT route_id, seq, location, name, customer, frame, x, y, quantity, revenue, goods, service_minutes, fees, opens, closes, sizes
		FROM stops WHERE route_id = ANY($1) ORDER BY route_id, seq`, keys)
	return routes, err
}

// SaveRoutes stores those routes that aren't stored yet, and returns every
// route's head. Their locations, customers and matrices must exist. routeDigests has each route's digest.
func (tx Tx) SaveRoutes(ctx context.Context, routes []model.Route, routeDigests []model.Digest) ([]RouteHead, error) {
	digests := mapSlice(routeDigests, func(d model.Digest) []byte { return d[:] })
	type slot struct {
		Key   RouteKey
		IsNew bool
	}
	// COPY can't return keys, so new routes draw theirs beforehand.
	slots, err := all(ctx, tx.to(model.Import), pgx.RowToStructByPos[slot], `
		SELECT coalesce(r.id, nextval(pg_get_serial_sequence('routes', 'id'))), r.id IS NULL
		FROM unnest($1::bytea[]) WITH ORDINALITY wanted (digest, n) LEFT JOIN routes r USING (digest)
		ORDER BY n`, digests)
	if err != nil {
		return nil, err
	}

	type stopAt struct{ route, stop int }
	var newRoutes []int
	var newStops []stopAt
	heads := make([]RouteHead, len(routes))
	for i, route := range routes {
		heads[i] = RouteHead{
			Key:     slots[i].Key,
			Date:    route.Date,
			Route:   route.ID,
			Vehicle: route.Vehicle,
			Stops:   len(route.Stops),
			Planned: route.Planned,
			Digest:  digests[i],
			File:    route.File,
			Row:     route.Row,
		}
		if slots[i].IsNew {
			newRoutes = append(newRoutes, i)
			for k := range route.Stops {
				newStops = append(newStops, stopAt{i, k})
			}
		}
	}

	err = copyRows(ctx, tx.to(model.Import), "routes", []string{
		"id", "digest", "date", "name", "vehicle", "start_location", "start_frame", "start_x", "start_y",
		"end_location", "end_frame", "end_x", "end_y", "stops", "path", "actual_cost", "distances", "matrix_id", "router",
		"own_legs", "warnings", "unitless", "speed_factor", "planned",
	}, newRoutes, func(i int) []any {
		r := routes[i]
		var end model.Location
		if r.End != nil {
			end = *r.End
		}
		return []any{
			slots[i].Key, digests[i], r.Date, r.ID, r.Vehicle, r.Start.ID, string(r.Start.Position.Frame), r.Start.Position.X, r.Start.Position.Y,
			nullIfZero(end.ID), string(end.Position.Frame), end.Position.X, end.Position.Y,
			len(r.Stops), r.Path, nullableNumeric(r.Cost), string(r.Distances.Kind), nullIfZero(r.Distances.Matrix), r.Distances.Router,
			r.OwnLegs, nullIfEmpty(r.Warnings), !r.InKm(), nullIfZero(r.SpeedFactor), r.Planned,
		}
	})
	if err != nil {
		return nil, err
	}
	err = copyRows(ctx, tx.to(model.Import), "stops", []string{
		"route_id", "seq", "location", "name", "customer", "frame", "x", "y", "quantity", "revenue", "goods", "service_minutes", "fees",
		"opens", "closes", "sizes",
	}, newStops, func(at stopAt) []any {
		s := routes[at.route].Stops[at.stop]
		demands := demandsOf(s)
		return []any{
			int64(slots[at.route].Key), at.stop + 1, s.ID, s.Name, s.Customer, string(s.Position.Frame), s.Position.X, s.Position.Y,
			nullableNumeric(s.Quantity), nullableNumeric(s.Revenue), nullableNumeric(s.Goods), numeric(s.ServiceMinutes), numeric(s.Fees),
			demands.opens, demands.closes, demands.sizes,
		}
	})
	return heads, err
}
