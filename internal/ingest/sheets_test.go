package ingest

import (
	"math"
	"slices"
	"testing"

	"fairmile/internal/model"
)

// These are files as their authors saved them.

func TestStopListsFromTheWild(t *testing.T) {
	for _, c := range []struct {
		name          string
		columns       map[string]string
		routes, stops int
		last          string
		at            model.Position
		notice        string
	}{
		{"published/stops.csv", nil, 160, 12, "n13-g0-12", model.Position{}, ""},
		{"sheets/br_entregas_trailing_comma.csv", nil, 1, 49, "50", model.LatLon(-22.22, -54.80), `row 20: "#Porto" is under no header`},
		{"sheets/br_parana_stops.csv", map[string]string{"location": "cidade"}, 1, 9, "GOIOERÊ", model.LatLon(-24.1851885, -53.0250623), "first row"},
		{"sheets/de_cities_tabs.csv", nil, 1, 78, "Ingolstadt", model.LatLon(48.7630165, 11.4250395), `left out: "population"`},
		{
			"sheets/ro_cities_stops.csv",
			map[string]string{"location": "Denumire_Oras", "lat": "latitudine", "lon": "longitudine"}, //nolint:misspell // Romanian
			1, 10, "Iasi", model.LatLon(47.15984, 27.5877532), "first row",
		},
		{"sheets/vn_stops_xy.xlsx", nil, 1, 8, "106.71760458,10.724940076", model.XY(106.71760458, 10.724940076), "look like degrees"},
		{
			"sheets/vn_stops_xy.xlsx",
			map[string]string{"lat": "Y", "lon": "X"},
			1, 8, "10.724940076,106.71760458", model.LatLon(10.724940076, 106.71760458), "their coordinates do",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			batch := mustRead(t, Input{Routes: *reference(t, c.name)}, Options{Columns: c.columns})
			equal(t, len(batch.Routes), c.routes)
			equal(t, len(batch.Routes[0].Stops), c.stops)
			last := batch.Routes[0].Stops[c.stops-1]
			equal(t, last.ID, c.last)
			if c.at.Known() {
				equal(t, last.Position, c.at)
			}
			wantNotice(t, batch.Notices, c.notice)
		})
	}
}

func TestMatricesFromTheWild(t *testing.T) {
	for _, c := range []struct {
		name, encoding string
		size           int
		from, to       string
		km             float64
	}{
		{"tr_provinces_semicolon_title.csv", "", 81, "ADANA", "ADIYAMAN", 338},
		{"tr_provinces_semicolon_title.csv", "windows-1254", 81, "ADIYAMAN", "ADANA", 338},
		{"pl_pairs_long.xlsx", "", 10, "Siedliska", "Żurowa", 13.365827402294419},
	} {
		matrix, _, err := ReadMatrix(t.Context(), *reference(t, "sheets/"+c.name), nil, Options{Encoding: c.encoding})
		if err != nil {
			t.Fatal(err)
		}
		equal(t, len(matrix.Locations()), c.size)
		for _, from := range matrix.Locations() {
			count := 0
			for range matrix.From(from) {
				count++
			}
			equal(t, count, c.size-1)
		}
		leg, _ := matrix.Leg(c.from, c.to)
		equal(t, leg.Km, c.km)
	}
}

func TestParanaHasItsAuthorsOptimalTour(t *testing.T) {
	in := Input{
		Routes:    *reference(t, "sheets/br_parana_stops.csv"),
		Distances: reference(t, "sheets/br_parana_matrix.csv"),
	}
	batch := mustRead(t, in, Options{})
	route := batch.Routes[0]
	best := math.Inf(1)
	var extend func(at string, km float64, left []model.Stop)
	extend = func(at string, km float64, left []model.Stop) {
		if len(left) == 0 {
			home, _ := batch.Matrix.Leg(at, route.End.ID)
			best = min(best, km+home.Km)
		}
		for i, next := range left {
			if leg, _ := batch.Matrix.Leg(at, next.ID); km+leg.Km < best {
				extend(next.ID, km+leg.Km, slices.Delete(slices.Clone(left), i, i+1))
			}
		}
	}
	extend(route.Start.ID, 0, route.Stops)
	equal(t, math.Round(best*1000), 1935422)
}
