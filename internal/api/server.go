// Package api serves Fairmile over HTTP. A handler decodes, calls the use that
// the command line calls too, and responds.
package api

import (
	"net/http"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"fairmile/internal/app"
	"fairmile/internal/app/urlpath"
)

const prefix = "/api/v1"

type server struct {
	app *app.App
	api huma.API
}

// Mount adds the API and its OpenAPI document to a server's routes.
func Mount(routes *http.ServeMux, a *app.App) error {
	handler := (&server{app: a}).handler()
	for _, pattern := range []string{"/api/", "/openapi.json", "/openapi.yaml"} {
		routes.Handle(pattern, handler)
	}
	return nil
}

func (s *server) handler() http.Handler {
	e := echo.New()
	e.HTTPErrorHandler = s.routingError
	e.Pre(echo.WrapMiddleware(urlpath.Resolve))
	e.Use(s.recoverPanic, unescapeParams)

	config := huma.DefaultConfig("Fairmile", s.app.Version)
	config.Info.Description = "What each customer costs to serve. Money is a decimal string in the currency's major unit."
	config.DocsPath = "" // that page loads its scripts from a CDN
	config.SchemasPath = ""
	config.CreateHooks = nil
	config.RejectUnknownQueryParameters = true // a mistyped dry_run must not import
	config.Components.Schemas = huma.NewMapRegistry("#/components/schemas/", schemaName)
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{
		bearerScheme: {Type: "http", Scheme: "bearer", Description: "Make one with: fairmile token create NAME --role viewer|analyst|admin"},
	}
	s.api = humaecho.NewV4(e, config)

	s.statusRoutes()
	s.tokenRoutes()
	s.customerRoutes()
	s.locationRoutes()
	s.matrixRoutes()
	s.rateCardRoutes()
	s.importRoutes()
	s.weekRoutes()
	s.runRoutes()
	s.figureRoutes()
	s.allocateRoutes()
	s.changeRoutes()
	s.recordRoutes()
	s.whatIfRoutes()
	s.recruitingRoutes()
	s.reportRoutes()
	return e
}
