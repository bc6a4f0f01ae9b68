package api

import (
	"context"
	"fmt"
	"mime"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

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

func (s *Server) importRoutes() {
	handle(s, operation{route: "GET /imports", role: viewer, id: "list-imports", summary: "List imports, newest first"},
		func(ctx context.Context, in *Paging) (store.Page[store.Import], error) {
			return s.Store.Imports(ctx, in.paging())
		})

	register(s, operation{route: "POST /imports", role: analyst, id: "import-routes", summary: "Import routes, all or nothing", status: http.StatusCreated, files: true},
		func(ctx context.Context, in *routesUpload) (*created[importing.Report], error) {
			var u upload
			input := u.input(in.RawBody.Data())
			opts := importing.RouteOptions{Options: u.importOptions(ctx, in.ImportQuery), ReplaceWeek: in.ReplaceWeek, DistancesFrom: in.DistancesFrom}
			opts.Read.Week = in.Week
			in.addTo(&opts.Read)
			if u.err != nil {
				return nil, u.err
			}
			report, err := s.Importer.Routes(ctx, input, opts)
			return createdIf(report.Import != 0, http.StatusCreated, fmt.Sprint("/imports/", report.Import), report), err
		})

	handle(s, operation{route: "GET /imports/{id}", role: viewer, id: "get-import", summary: "Get an import"},
		func(ctx context.Context, in *ByNumber) (store.Import, error) { return s.Store.Import(ctx, in.ID) })

	handle(s, operation{route: "GET /mappings", role: viewer, id: "list-mappings", summary: "List the saved options for reading files"},
		func(ctx context.Context, _ *struct{}) (store.Page[importing.Mapping], error) {
			mappings, err := importing.Mappings(ctx, s.Store)
			return store.Page[importing.Mapping]{Items: mappings}, err
		})

	register(s, operation{route: "DELETE /mappings/{name}", role: analyst, id: "delete-mapping", summary: "Forget saved options", status: http.StatusNoContent},
		func(ctx context.Context, in *byName) (*struct{}, error) {
			return nil, s.Store.DeleteMapping(ctx, in.Name)
		})

	register(s, operation{route: "GET /templates/{name}", role: viewer, id: "get-template", summary: "Download a file to fill in, such as stops.xlsx"},
		func(_ context.Context, in *byName) (*download, error) {
			template, err := ingest.TemplateNamed(in.Name)
			if err != nil {
				return nil, err
			}
			data, err := template.Bytes()
			return newDownload(template.Name, template.ContentType, data), err
		})
}
