package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

func (s *server) locationRoutes() {
	handle(s, handler.listLocations, operation{
		route:   "GET /locations",
		id:      "list-locations",
		summary: "List locations",
		action:  model.Read,
	})
	handle(s, handler.importLocations, operation{
		route:   "POST /locations",
		id:      "import-locations",
		summary: "Import a list of locations",
		action:  model.Import,
		files:   true,
	})
	handle(s, handler.getLocation, operation{
		route:   "GET /locations/{id}",
		id:      "get-location",
		summary: "Get a location",
		action:  model.Read,
	})
	handle(s, handler.putLocation, operation{
		route:   "PUT /locations/{id}",
		id:      "put-location",
		summary: "Add or change a location, for later imports",
		action:  model.Import,
	})
	handle(s, handler.getLocationHistory, operation{
		route:   "GET /locations/{id}/history",
		id:      "get-location-history",
		summary: "List a location's cost week by week",
		action:  model.Read,
	})
}

// LocationFacts is the body that adds or changes a location. What is left out stays as it is.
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

func (h handler) listLocations(ctx context.Context, in *locationsQuery) (store.Page[store.ListedLocation], error) {
	return h.Store.Locations(ctx, in.Customer, in.paging())
}

func (h handler) importLocations(ctx context.Context, in *locationsUpload) (importing.LocationsReport, error) {
	var form formDecoder
	file := form.file(in.RawBody.Data().File)
	opts := form.importOptions(in.ImportQuery)
	if form.err != nil {
		return importing.LocationsReport{}, form.err
	}
	return h.Importer.Locations(ctx, *file, opts)
}

func (h handler) getLocation(ctx context.Context, in *ByID) (store.ListedLocation, error) {
	return h.Store.ListedLocation(ctx, in.ID)
}

func (h handler) putLocation(ctx context.Context, in *putLocationRequest) (model.Place, error) {
	position, err := in.Body.Position()
	if err != nil {
		return model.Place{}, err
	}
	location := model.Location{ID: in.ID, Name: in.Body.Name, Customer: in.Body.Customer, Position: position}
	stored, err := h.Importer.PutLocation(ctx, location)
	return stored.Place(), err
}

func (h handler) getLocationHistory(ctx context.Context, in *HistoryQuery) (store.SubjectHistory, error) {
	return h.history(ctx, store.Subject{Location: in.ID}, in)
}
