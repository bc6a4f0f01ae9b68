package api

import (
	"context"
	"fmt"
	"mime"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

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

// download is a file to save.
type download struct {
	ContentType        string `header:"Content-Type"`
	ContentDisposition string `header:"Content-Disposition"`
	Body               []byte
}

func newDownload(name, contentType string, body []byte) *download {
	return &download{contentType, mime.FormatMediaType("attachment", map[string]string{"filename": name}), body}
}

func (s *server) importRoutes() {
	handle(s, operation{route: "GET /imports", action: model.Read, id: "list-imports", summary: "List imports, newest first"},
		func(ctx context.Context, u app.Uses, in *Paging) (store.Page[store.Import], error) {
			return u.Store.Imports(ctx, in.paging())
		})

	register(s, operation{route: "POST /imports", action: model.Import, id: "import-routes", summary: "Import routes, all or nothing", status: http.StatusCreated, files: true},
		func(ctx context.Context, u app.Uses, in *routesUpload) (*created[importing.Report], error) {
			var form upload
			input := form.input(in.RawBody.Data())
			opts := importing.RouteOptions{Options: form.importOptions(in.ImportQuery), ReplaceWeek: in.ReplaceWeek, DistancesFrom: in.DistancesFrom}
			opts.Read.Week = in.Week
			in.addTo(&opts.Read)
			if form.err != nil {
				return nil, form.err
			}
			report, err := u.Importer.Routes(ctx, input, opts)
			return createdIf(report.Import != 0, http.StatusCreated, fmt.Sprint("/imports/", report.Import), report), err
		})

	handle(s, operation{route: "GET /imports/{id}", action: model.Read, id: "get-import", summary: "Get an import"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (store.Import, error) {
			return u.Store.Import(ctx, in.ID)
		})

	handle(s, operation{route: "GET /mappings", action: model.Read, id: "list-mappings", summary: "List the saved options for reading files"},
		func(ctx context.Context, u app.Uses, _ *struct{}) (store.Page[importing.Mapping], error) {
			mappings, err := u.Importer.Mappings(ctx)
			return store.Page[importing.Mapping]{Items: mappings}, err
		})

	register(s, operation{route: "DELETE /mappings/{name}", action: model.Import, id: "delete-mapping", summary: "Forget saved options", status: http.StatusNoContent},
		func(ctx context.Context, u app.Uses, in *byName) (*struct{}, error) {
			return nil, u.Importer.DeleteMapping(ctx, in.Name)
		})

	register(s, operation{route: "GET /templates/{name}", action: model.Read, id: "get-template", summary: "Download a file to fill in, such as stops.xlsx"},
		func(_ context.Context, _ app.Uses, in *byName) (*download, error) {
			template, err := ingest.TemplateNamed(in.Name)
			if err != nil {
				return nil, err
			}
			data, err := template.Bytes()
			return newDownload(template.Name, template.ContentType, data), err
		})
}
