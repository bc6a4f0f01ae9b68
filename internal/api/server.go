// Package api serves Fairmile over HTTP. A handler decodes, calls the use that
// the command line calls too, and responds.
package api

import (
	"log/slog"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"fairmile/internal/app/gate"
	"fairmile/internal/app/urlpath"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/whatif"
)

const prefix = "/api/v1"

// Server holds what the handlers need.
type Server struct {
	Gate     *gate.Gate
	Store    *store.Store
	Queue    *jobs.Queue
	Importer importing.Importer
	Computer *runs.Computer
	Analyst  *whatif.Analyst
	// Settings are the configured ones, which a request may override in part.
	Settings model.Settings
	// Zone is where a day ends, for as_known_on.
	Zone           *time.Location
	MoverThreshold float64
	// TargetMargin and RuleOfThumb are the defaults of a report.
	TargetMargin float64
	RuleOfThumb  model.Basis

	Version string
	// Synthetic says that the data is the demo's.
	Synthetic bool
	Log       *slog.Logger

	api huma.API
}

// Handler returns the API and its OpenAPI document.
func (s *Server) Handler() http.Handler {
	e := echo.New()
	e.HTTPErrorHandler = s.routingError
	e.Pre(echo.WrapMiddleware(urlpath.Resolve))
	e.Use(s.recoverPanic, unescapeParams)

	config := huma.DefaultConfig("Fairmile", s.Version)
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
