// Package web serves the pages. They are rendered here, every view has a URL,
// and everything but the maps works without JavaScript.
package web

import (
	"embed"
	"errors"
	"html/template"
	"net/http"
	"net/url"
	"strings"

	"fairmile/internal/app"
	"fairmile/internal/app/urlpath"
)

//go:embed static
var static embed.FS

// Tiles is a tile server for the maps' background. Without a URL there is none.
type Tiles struct {
	URL    string `json:"url"`
	Credit string `json:"credit"`
}

// site holds what all pages share. Handlers that need it are its methods.
type site struct {
	app       *app.App
	tiles     Tiles
	templates map[string]*template.Template
}

// Mount adds the pages to a server's routes. They answer whatever no other route does.
func Mount(routes *http.ServeMux, a *app.App) error {
	tiles := Tiles{URL: a.Config.TileURL, Credit: a.Config.TileCredit}
	policy, err := contentPolicy(tiles)
	if err != nil {
		return err
	}
	templates, err := parseTemplates()
	if err != nil {
		return err
	}
	s := &site{app: a, tiles: tiles, templates: templates}
	pages := http.NewServeMux()
	pages.Handle("GET /static/", http.FileServerFS(static))
	for pattern, route := range s.routes() {
		pages.Handle(pattern, s.serve(route))
	}
	sameOrigin := http.NewCrossOriginProtection().Handler(urlpath.Resolve(pages))
	routes.Handle("/", withHeaders(policy, sameOrigin))
	return nil
}

// contentPolicy allows only the site's own files, and images from the tile server.
func contentPolicy(tiles Tiles) (string, error) {
	images := "'self' data:"
	if tiles.URL != "" {
		origin, ok := tileOrigin(tiles.URL)
		if !ok {
			return "", errors.New("tile_url is not an address such as https://tiles.example.com/{z}/{x}/{y}.png")
		}
		images += " " + origin
	}
	directives := []string{
		"default-src 'none'",
		"script-src 'self'",
		"style-src 'self'",
		"connect-src 'self'",
		"img-src " + images,
		"form-action 'self'",
		"base-uri 'none'",
		"frame-ancestors 'none'",
	}
	return strings.Join(directives, "; "), nil
}

// tileOrigin returns the scheme and host of a tile URL, with a wildcard for the subdomain {s}.
func tileOrigin(tileURL string) (origin string, ok bool) {
	server, err := url.Parse(strings.Replace(tileURL, "://{s}.", "://*.", 1))
	if err != nil {
		return "", false
	}
	isHTTP := server.Scheme == "http" || server.Scheme == "https"
	// These characters would end the policy's directive, or start another source in it.
	safeHost := server.Host != "" && !strings.ContainsAny(server.Host, ";,'")
	return server.Scheme + "://" + server.Host, isHTTP && safeHost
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
