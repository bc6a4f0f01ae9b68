package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/ingest"
	"fairmile/internal/jobs"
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
	handleResponse(s, handler.startPlannedImport, operation{
		route:   "POST /planned-imports",
		id:      "start-planned-import",
		summary: "Start planning routes for a file's orders, and importing them as planned",
		action:  model.Import,
		status:  http.StatusAccepted,
		files:   true,
	})
	handleTasks(s, jobs.PlannedImport)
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

// RoutesImportQuery says how to read and store a file of routes.
type RoutesImportQuery struct {
	Week          model.Week       `query:"week" example:"2026-W51" doc:"The week of routes that have no date."`
	ReplaceWeek   bool             `query:"replace_week" doc:"Drop the week's routes that the file doesn't have."`
	DistancesFrom roads.Preference `query:"distances_from" enum:"auto,matrix,router,coordinates" default:"auto"`
	RouteQuery
	ImportQuery
}

func (d *formDecoder) routeOptions(q RoutesImportQuery) importing.RouteOptions {
	opts := importing.RouteOptions{Options: d.importOptions(q.ImportQuery), ReplaceWeek: q.ReplaceWeek, DistancesFrom: q.DistancesFrom}
	opts.Read.Week = q.Week
	q.addTo(&opts.Read)
	return opts
}

type routesUpload struct {
	RoutesImportQuery
	RawBody huma.MultipartFormFiles[RouteFiles]
}

type ordersToImport struct {
	PlanQuery
	AddToDriven bool `query:"add_to_driven" doc:"Plan orders for locations that a stored route was driven to that day, as further deliveries."`
	RoutesImportQuery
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
	opts := form.routeOptions(in.RoutesImportQuery)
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

func (h handler) startPlannedImport(ctx context.Context, in *ordersToImport) (*created[jobs.Task[importing.PlanReport]], error) {
	var form formDecoder
	input := form.input(in.RawBody.Data())
	opts := importing.PlanOptions{RouteOptions: form.routeOptions(in.RoutesImportQuery), Planning: in.options(), AddToDriven: in.AddToDriven}
	if form.err != nil {
		return nil, form.err
	}
	req, err := h.Importer.PreparePlan(ctx, input, opts)
	if err != nil {
		return nil, err
	}
	return startTask(ctx, h.Tasks, jobs.PlannedImport, req)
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
