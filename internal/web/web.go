// Package web serves the pages. They are rendered here, every view has a URL,
// and all but the maps works without JavaScript.
package web

import (
	"embed"
	"fmt"
	"html/template"
	"net/http"
	"net/url"
	"strings"

	"fairmile/internal/api"
)

//go:embed static
var static embed.FS

// Tiles is a tile server for the maps' background. Without a URL there is none.
type Tiles struct {
	URL    string `json:"url"`
	Credit string `json:"credit"`
}

// site is the pages. They call the same parts as the API, which they are served beside.
type site struct {
	*api.Server
	tiles     Tiles
	templates map[string]*template.Template
}

// New returns the pages and the API as one handler.
func New(service *api.Server, tiles Tiles) (http.Handler, error) {
	policy, err := contentPolicy(tiles)
	if err != nil {
		return nil, err
	}
	s := &site{Server: service, tiles: tiles}
	if s.templates, err = parseTemplates(); err != nil {
		return nil, err
	}

	pages := http.NewServeMux()
	pages.Handle("GET /static/", http.FileServerFS(static))
	pages.Handle("GET /sign-in", s.open(s.signInPage))
	pages.Handle("POST /sign-in", s.open(orAgain(s.signIn, s.signInPage)))
	for pattern, handler := range s.routes() {
		pages.Handle(pattern, s.open(s.signedIn(handler)))
	}

	root, apiHandler := http.NewServeMux(), service.Handler()
	for _, pattern := range []string{"/api/", "/openapi.json", "/openapi.yaml", "/healthz", "/readyz"} {
		root.Handle(pattern, apiHandler)
	}
	root.Handle("/", withHeaders(policy, http.NewCrossOriginProtection().Handler(pages)))
	return root, nil
}

// routes are the pages that need a session, which is all but signing in.
func (s *site) routes() map[string]handler {
	return map[string]handler{
		"/":              s.notFound,
		"GET /{$}":       s.home,
		"POST /sign-out": s.signOut,

		"GET /weeks":                 s.chooseWeek,
		"GET /weeks/{week}":          s.weekPage,
		"POST /weeks/{week}/run":     orAgain(s.runWeek, s.weekPage),
		"POST /weeks/{week}/close":   orAgain(s.closeWeek, s.weekPage),
		"POST /weeks/{week}/restate": orAgain(s.restateWeek, s.weekPage),

		"GET /customers":              s.customersPage,
		"GET /customers/{id}":         s.customerPage,
		"GET /customers/{id}/changes": s.changesPage,

		"POST /customers/{id}/reports": orAgain(s.startReport, s.customerPage),
		"GET /reports/{id}":            s.reportPage,
		"GET /reports/{id}/file":       s.reportFile,
		"GET /portfolio":               s.portfolioFile,

		"GET /runs":                      s.runsPage,
		"GET /runs/{id}":                 s.runPage,
		"POST /runs/{id}/cancel":         orAgain(s.cancelRun, s.runPage),
		"GET /runs/{id}/route":           s.routePage,
		"GET /runs/{id}/route/stability": s.stabilityPage,

		"GET /what-if":           s.whatIfPage,
		"GET /what-if/grid":      s.grid,
		"POST /what-if":          orAgain(s.saveScenario, s.whatIfPage),
		"GET /scenarios":         s.scenariosPage,
		"POST /scenarios/delete": orAgain(s.deleteScenario, s.scenariosPage),

		"GET /import":           s.uploadPage,
		"POST /import":          orAgain(s.upload, s.uploadPage),
		"GET /import/{id}":      s.previewPage,
		"POST /import/{id}":     orAgain(s.confirmImport, s.previewPage),
		"GET /templates/{name}": s.template,

		"GET /rates":           s.ratesPage,
		"POST /rates":          orAgain(s.setRates, s.ratesPage),
		"POST /rates/withdraw": orAgain(s.withdrawRates, s.ratesPage),

		"GET /movers":             s.moversPage,
		"GET /audit":              s.auditPage,
		"POST /verifications":     orAgain(s.verify, s.auditPage),
		"GET /verifications/{id}": s.verificationPage,
	}
}

// contentPolicy allows only the site's own files, and images from the tile server.
func contentPolicy(tiles Tiles) (string, error) {
	images := "'self' data:"
	if tiles.URL != "" {
		server, err := url.Parse(strings.Replace(tiles.URL, "://{s}.", "://*.", 1))
		if err != nil || server.Scheme != "http" && server.Scheme != "https" || server.Host == "" || strings.ContainsAny(server.Host, ";,'") {
			return "", fmt.Errorf("tile_url is not an address such as %s", "https://tiles.example.com/{z}/{x}/{y}.png")
		}
		images += " " + server.Scheme + "://" + server.Host
	}
	return "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src " + images +
		"; form-action 'self'; base-uri 'none'; frame-ancestors 'none'", nil
}

func withHeaders(policy string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		// A tile server learns where the site is, and not which customer is being looked at.
		w.Header().Set("Referrer-Policy", "strict-origin-when-cross-origin")
		if strings.HasPrefix(r.URL.Path, "/static/") {
			w.Header().Set("Cache-Control", "max-age=600")
		} else {
			w.Header().Set("Cache-Control", "no-store")
		}
		next.ServeHTTP(w, r)
	})
}
