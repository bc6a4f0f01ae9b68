// Package api serves Fairmile over HTTP. A handler decodes, calls the use that
// the command line calls too, and responds.
package api

import (
	"net/http"
	"net/url"
	"reflect"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"fairmile/internal/app"
	"fairmile/internal/app/urlpath"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/report"
)

const prefix = "/api/v1"

type server struct {
	app *app.App
	api huma.API
}

// Mount adds the API and its OpenAPI document to a server's routes.
func Mount(routes *http.ServeMux, a *app.App) error {
	s := &server{app: a}
	router := s.newRouter()
	for _, pattern := range []string{"/api/", "/openapi.json", "/openapi.yaml"} {
		routes.Handle(pattern, router)
	}
	return nil
}

func (s *server) newRouter() http.Handler {
	e := echo.New()
	e.HTTPErrorHandler = s.routingError
	e.Pre(echo.WrapMiddleware(urlpath.Resolve))
	e.Use(recoverPanic, unescapeParams)
	s.api = humaecho.NewV4(e, humaConfig(s.app.Version))

	s.statusRoutes()
	s.tokenRoutes()
	s.customerRoutes()
	s.mergeRoutes()
	s.locationRoutes()
	s.matrixRoutes()
	s.rateCardRoutes()
	s.importRoutes()
	s.weekRoutes()
	s.revisionRoutes()
	s.runRoutes()
	s.outdatedRoutes()
	s.figureRoutes()
	s.allocateRoutes()
	s.planRoutes()
	s.changeRoutes()
	s.recordRoutes()
	s.whatIfRoutes()
	s.recruitingRoutes()
	s.savingRoutes()
	s.reportRoutes()
	s.taskRoutes()
	return e
}

func humaConfig(version string) huma.Config {
	config := huma.DefaultConfig("Fairmile", version)
	config.Info.Description = "What each customer costs to serve. Money is a decimal string in the currency's major unit."
	config.DocsPath = "" // Huma's page of docs loads its scripts from a CDN.
	config.SchemasPath = ""
	config.CreateHooks = nil
	config.RejectUnknownQueryParameters = true // A mistyped dry_run must not import.
	config.Components.Schemas = huma.NewMapRegistry("#/components/schemas/", schemaName)
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{
		bearerScheme: {
			Type:        "http",
			Scheme:      "bearer",
			Description: "Make one with: fairmile token create NAME --role viewer|analyst|admin",
		},
	}
	return config
}

// unescapeParams lets an id hold a slash or a percent sign. Echo routes by the
// escaped path when that differs from the plain one, and then leaves parameters escaped.
func unescapeParams(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if c.Request().URL.RawPath == "" {
			return next(c)
		}
		values := c.ParamValues()
		for i, value := range values {
			if plain, err := url.PathUnescape(value); err == nil {
				values[i] = plain
			}
		}
		return next(c)
	}
}

// schemaName names a type in the OpenAPI document. A customer's report needs a name of its own,
// because an import's is also called Report, and so do the parts of a plan.
func schemaName(t reflect.Type, hint string) string {
	if t == reflect.TypeFor[report.Report]() || t == reflect.TypeFor[*report.Report]() {
		return "CustomerReport"
	}
	name := huma.DefaultSchemaNamer(t, hint)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if plan := reflect.TypeFor[planning.Plan](); t != plan && t.PkgPath() == plan.PkgPath() {
		return "Plan" + name
	}
	return name
}
