package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app"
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

func (s *server) locationRoutes() {
	handle(s, operation{route: "GET /locations", action: model.Read, id: "list-locations", summary: "List locations"},
		func(ctx context.Context, u app.Uses, in *locationsQuery) (store.Page[model.Place], error) {
			return u.Store.Locations(ctx, in.Customer, in.paging())
		})

	handle(s, operation{route: "POST /locations", action: model.Import, id: "import-locations", summary: "Import a list of locations", files: true},
		func(ctx context.Context, u app.Uses, in *locationsUpload) (importing.LocationsReport, error) {
			var form upload
			file := form.file(in.RawBody.Data().File)
			opts := form.importOptions(in.ImportQuery)
			if form.err != nil {
				return importing.LocationsReport{}, form.err
			}
			return u.Importer.Locations(ctx, *file, opts)
		})

	handle(s, operation{route: "GET /locations/{id}", action: model.Read, id: "get-location", summary: "Get a location"},
		func(ctx context.Context, u app.Uses, in *ByID) (model.Place, error) {
			location, err := u.Store.Location(ctx, in.ID)
			return location.Place(), err
		})

	handle(s, operation{route: "PUT /locations/{id}", action: model.Import, id: "put-location", summary: "Add or change a location, for later imports"},
		func(ctx context.Context, u app.Uses, in *putLocationRequest) (model.Place, error) {
			position, err := in.Body.Position()
			if err != nil {
				return model.Place{}, err
			}
			location := model.Location{ID: in.ID, Name: in.Body.Name, Customer: in.Body.Customer, Position: position}
			stored, err := u.Importer.PutLocation(ctx, location)
			return stored.Place(), err
		})

	handle(s, operation{route: "GET /locations/{id}/history", action: model.Read, id: "get-location-history", summary: "List a location's cost week by week"},
		func(ctx context.Context, u app.Uses, in *HistoryQuery) (store.Page[store.HistoryWeek], error) {
			return s.history(ctx, u, store.Subject{Location: in.ID}, in)
		})
}
