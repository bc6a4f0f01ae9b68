package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

// LocationFacts is what can be said of a location. What is left out stays as it is.
type LocationFacts struct {
	Name     string `json:"name,omitempty" maxLength:"200"`
	Customer string `json:"customer,omitempty" maxLength:"200"`
	model.Coordinates
}

type locationsQuery struct {
	Customer string `query:"customer"`
	Paging
}

type putLocationRequest struct {
	ByID
	Body LocationFacts
}

type locationsUpload struct {
	ImportQuery
	RawBody huma.MultipartFormFiles[struct {
		File huma.FormFile `form:"file" required:"true"`
	}]
}

func (s *Server) locationRoutes() {
	handle(s, operation{route: "GET /locations", role: viewer, id: "list-locations", summary: "List locations"},
		func(ctx context.Context, in *locationsQuery) (store.Page[model.Place], error) {
			return s.Store.Locations(ctx, in.Customer, in.paging())
		})

	handle(s, operation{route: "POST /locations", role: analyst, id: "import-locations", summary: "Import a list of locations", files: true},
		func(ctx context.Context, in *locationsUpload) (importing.LocationsReport, error) {
			var u upload
			file := u.file(in.RawBody.Data().File)
			opts := u.importOptions(ctx, in.ImportQuery)
			if u.err != nil {
				return importing.LocationsReport{}, u.err
			}
			return s.Importer.Locations(ctx, *file, opts)
		})

	handle(s, operation{route: "GET /locations/{id}", role: viewer, id: "get-location", summary: "Get a location"},
		func(ctx context.Context, in *ByID) (model.Place, error) { return s.location(ctx, in.ID) })

	handle(s, operation{route: "PUT /locations/{id}", role: analyst, id: "put-location", summary: "Add or change a location, for later imports"},
		func(ctx context.Context, in *putLocationRequest) (model.Place, error) {
			position, err := in.Body.Position()
			if err != nil {
				return model.Place{}, err
			}
			location := model.Location{ID: in.ID, Name: in.Body.Name, Customer: in.Body.Customer, Position: position}
			if _, err := s.Importer.PutLocations(ctx, "", []model.Location{location}, importing.Options{Actor: actor(ctx)}); err != nil {
				return model.Place{}, err
			}
			return s.location(ctx, in.ID)
		})

	handle(s, operation{route: "GET /locations/{id}/history", role: viewer, id: "get-location-history", summary: "List a location's cost week by week"},
		func(ctx context.Context, in *HistoryQuery) (store.Page[store.HistoryWeek], error) {
			return s.history(ctx, store.Subject{Location: in.ID}, in)
		})
}

func (s *Server) location(ctx context.Context, id string) (model.Place, error) {
	location, err := s.Store.Location(ctx, id)
	return location.Place(), err
}
