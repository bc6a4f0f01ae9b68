package store

import (
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
)

// MatrixFor loads the part of a matrix that the routes can use: the legs between places of one route.
func (s *Reader) MatrixFor(ctx context.Context, id int64, routes ...model.Route) (*model.Matrix, error) {
	return s.MatrixAround(ctx, id, routes, nil)
}

// MatrixAround is MatrixFor with every leg to and from some locations that might join any route.
func (s *Reader) MatrixAround(ctx context.Context, id int64, routes []model.Route, newcomers []string) (*model.Matrix, error) {
	// routesThrough lists, for each location, the places of every route that calls there.
	routesThrough := map[string][][]model.Location{}
	for _, route := range routes {
		places := route.Places()
		for _, place := range places {
			routesThrough[place.ID] = append(routesThrough[place.ID], places)
		}
	}
	origins := slices.AppendSeq([]string{}, maps.Keys(routesThrough))
	origins = append(origins, newcomers...)

	newcomers = slices.Sorted(slices.Values(newcomers))
	return s.loadMatrix(ctx, id, origins, func(matrix *model.Matrix, row matrixRow) {
		if _, isNewcomer := slices.BinarySearch(newcomers, row.origin); isNewcomer {
			row.copyAll(matrix)
			return
		}
		for _, newcomer := range newcomers {
			row.copyLegTo(newcomer, matrix)
		}
		for _, places := range routesThrough[row.origin] {
			for _, place := range places {
				row.copyLegTo(place.ID, matrix)
			}
		}
	})
}

// MatrixAmong loads a matrix's legs among some locations.
func (s *Reader) MatrixAmong(ctx context.Context, id int64, locations []string) (*model.Matrix, error) {
	return s.loadMatrix(ctx, id, locations, func(matrix *model.Matrix, row matrixRow) {
		for _, location := range locations {
			row.copyLegTo(location, matrix)
		}
	})
}

// WholeMatrix loads every leg of a matrix.
func (s *Reader) WholeMatrix(ctx context.Context, id int64) (*model.Matrix, error) {
	return s.loadMatrix(ctx, id, nil, func(matrix *model.Matrix, row matrixRow) { row.copyAll(matrix) })
}

type matrixRow struct {
	origin       string
	destinations []string
	km, minutes  []float64
}

func (r matrixRow) copyAll(to *model.Matrix) {
	for k := range r.destinations {
		r.copyLeg(k, to)
	}
}

// copyLegTo copies the leg to a destination, if the row has one.
func (r matrixRow) copyLegTo(destination string, to *model.Matrix) {
	if k, found := slices.BinarySearch(r.destinations, destination); found {
		r.copyLeg(k, to)
	}
}

func (r matrixRow) copyLeg(k int, to *model.Matrix) {
	to.Set(r.origin, r.destinations[k], model.Leg{Km: r.km[k], Minutes: r.minutes[k]})
}

// loadMatrix reads the rows of some origins, or of all if that is nil, and lets take pick their legs.
func (s *Reader) loadMatrix(ctx context.Context, id int64, origins []string, take func(*model.Matrix, matrixRow)) (*model.Matrix, error) {
	described, err := s.Matrix(ctx, id)
	if err != nil {
		return nil, err
	}
	matrix := &model.Matrix{Name: described.Name}
	var row matrixRow
	err = each(ctx, s, []any{&row.origin, &row.destinations, &row.km, &row.minutes}, func() {
		matrix.Add(row.origin)
		take(matrix, row)
	}, `
		SELECT origin, destinations, km, minutes FROM matrix_rows
		WHERE matrix_id = $1 AND ($2::text[] IS NULL OR origin = ANY($2))`, planEachTime, id, origins)
	return matrix, err
}
