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
	"fairmile/internal/app/urlpath"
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
	for pattern, route := range s.routes() {
		pages.Handle(pattern, s.serve(route))
	}

	root := http.NewServeMux()
	apiHandler := service.Handler()
	for _, pattern := range []string{"/api/", "/openapi.json", "/openapi.yaml"} {
		root.Handle(pattern, apiHandler)
	}
	root.Handle("/", withHeaders(policy, http.NewCrossOriginProtection().Handler(urlpath.Resolve(pages))))
	return root, nil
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
