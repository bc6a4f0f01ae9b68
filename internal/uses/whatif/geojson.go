package whatif

import "fairmile/internal/model"

// FeatureCollection is a grid as GeoJSON (RFC 7946), with the grid's description as foreign members.
type FeatureCollection struct {
	Type string `json:"type" enum:"FeatureCollection"`
	GridHead
	Features []Feature `json:"features" nullable:"false"`
	Warnings []string  `json:"warnings,omitempty" doc:"Those of the grid."`
	model.Freshness
	model.PlanMark
}

// Feature is one cell.
type Feature struct {
	Type       string  `json:"type" enum:"Feature"`
	Geometry   Polygon `json:"geometry"`
	Properties Cell    `json:"properties"`
}

// Polygon is a cell's outline: one closed, anticlockwise ring of longitudes and latitudes.
type Polygon struct {
	Type        string         `json:"type" enum:"Polygon"`
	Coordinates [][][2]float64 `json:"coordinates"`
}

// GeoJSON converts a grid of latitudes and longitudes.
func (g Grid) GeoJSON() (FeatureCollection, error) {
	if g.Frame != model.Geographic {
		return FeatureCollection{}, model.Errorf(model.ErrInvalid,
			"GeoJSON needs latitudes and longitudes, and this week has x and y; ask for the plain cells")
	}
	collection := FeatureCollection{
		Type:      "FeatureCollection",
		GridHead:  g.GridHead,
		Features:  make([]Feature, len(g.Cells)),
		Warnings:  g.Warnings,
		Freshness: g.Freshness,
		PlanMark:  g.PlanMark,
	}
	for i, cell := range g.Cells {
		west := *cell.Lon - g.Width/2
		east := *cell.Lon + g.Width/2
		south := *cell.Lat - g.Height/2
		north := *cell.Lat + g.Height/2
		ring := [][2]float64{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}
		collection.Features[i] = Feature{
			Type:       "Feature",
			Geometry:   Polygon{Type: "Polygon", Coordinates: [][][2]float64{ring}},
			Properties: cell,
		}
	}
	return collection, nil
}
