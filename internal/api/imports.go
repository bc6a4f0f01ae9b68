package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

func (s *server) importRoutes() {
	handle(s, handler.listImports, operation{
		route:   "GET /imports",
		id:      "list-imports",
		summary: "List imports, newest first",
		action:  model.Read,
	})
	handleResponse(s, handler.importRoutes, operation{
		route:   "POST /imports",
		id:      "import-routes",
		summary: "Import routes, all or nothing",
		action:  model.Import,
		status:  http.StatusCreated,
		files:   true,
	})
	handle(s, handler.getImport, operation{
		route:   "GET /imports/{id}",
		id:      "get-import",
		summary: "Get an import",
		action:  model.Read,
	})
	handle(s, handler.listMappings, operation{
		route:   "GET /mappings",
		id:      "list-mappings",
		summary: "List the saved options for reading files",
		action:  model.Read,
	})
	handleResponse(s, handler.deleteMapping, operation{
		route:   "DELETE /mappings/{name}",
		id:      "delete-mapping",
		summary: "Forget saved options",
		action:  model.Import,
		status:  http.StatusNoContent,
	})
	handleResponse(s, handler.getTemplate, operation{
		route:   "GET /templates/{name}",
		id:      "get-template",
		summary: "Download a file to fill in, such as stops.xlsx",
		action:  model.Read,
	})
}

type routesUpload struct {
	Week          model.Week       `query:"week" example:"2026-W51" doc:"The week of routes that have no date."`
	ReplaceWeek   bool             `query:"replace_week" doc:"Drop the week's routes that the file doesn't have."`
	DistancesFrom roads.Preference `query:"distances_from" enum:"auto,matrix,router,coordinates" default:"auto"`
	RouteQuery
	ImportQuery
	RawBody huma.MultipartFormFiles[RouteFiles]
}

type byName struct {
	Name string `path:"name"`
}

func (h handler) listImports(ctx context.Context, in *Paging) (store.Page[store.Import], error) {
	return h.Store.Imports(ctx, in.paging())
}

func (h handler) importRoutes(ctx context.Context, in *routesUpload) (*created[importing.Report], error) {
	var form formDecoder
	input := form.input(in.RawBody.Data())
	opts := importing.RouteOptions{
		Options:       form.importOptions(in.ImportQuery),
		ReplaceWeek:   in.ReplaceWeek,
		DistancesFrom: in.DistancesFrom,
	}
	opts.Read.Week = in.Week
	in.addTo(&opts.Read)
	if form.err != nil {
		return nil, form.err
	}
	report, err := h.Importer.Routes(ctx, input, opts)
	if err != nil {
		return nil, err
	}
	if report.Import == 0 {
		return nothingCreated(report), nil
	}
	return createdAt(http.StatusCreated, "imports", report.Import, report), nil
}

func (h handler) getImport(ctx context.Context, in *ByNumber) (store.Import, error) {
	return h.Store.Import(ctx, in.ID)
}

func (h handler) listMappings(ctx context.Context, _ *struct{}) (store.Page[importing.Mapping], error) {
	mappings, err := h.Importer.Mappings(ctx)
	return store.Page[importing.Mapping]{Items: mappings}, err
}

func (h handler) deleteMapping(ctx context.Context, in *byName) (*struct{}, error) {
	return nil, h.Importer.DeleteMapping(ctx, in.Name)
}

func (handler) getTemplate(_ context.Context, in *byName) (*download, error) {
	template, err := ingest.TemplateNamed(in.Name)
	if err != nil {
		return nil, err
	}
	data, err := template.Bytes()
	return newDownload(template.Name, template.ContentType, data), err
}
