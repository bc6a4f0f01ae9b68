// Package urlpath puts users' ids into the paths of URLs, and gets them out again.
//
// Percent-encoding serves for all but "." and "..", which browsers and most clients take
// for steps through folders however they are encoded. Those two are written ~/dot and ~/dot-dot.
// Every other id is a single segment, so none can be mistaken for them.
package urlpath

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
)

// spelled matches the two ids in an escaped path. Some clients encode the tilde.
var spelled = regexp.MustCompile(`/(?:~|%7[Ee])/(dot|dot-dot)(/|$)`)

// Escape writes an id for a path.
func Escape(id string) string {
	switch id {
	case ".":
		return "~/dot"
	case "..":
		return "~/dot-dot"
	}
	return url.PathEscape(id)
}

// Resolve hands requests on with those two ids percent-encoded, which routers take like any other id.
func Resolve(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if path := r.URL.EscapedPath(); spelled.MatchString(path) {
			// The URL is changed in place, because Echo routes by the request that it was first given.
			r.URL.RawPath = spelled.ReplaceAllStringFunc(path, encode)
			r.URL.Path, _ = url.PathUnescape(r.URL.RawPath) // it was a valid path, and has gained only %2E
		}
		next.ServeHTTP(w, r)
	})
}

func encode(match string) string {
	parts := spelled.FindStringSubmatch(match)
	return "/" + strings.Repeat("%2E", strings.Count(parts[1], "dot")) + parts[2]
}

// Of returns a request's path as a link must give it. It undoes [Resolve].
func Of(u *url.URL) string {
	segments := strings.Split(u.EscapedPath(), "/")
	for i, segment := range segments {
		if id, _ := url.PathUnescape(segment); id == "." || id == ".." {
			segments[i] = Escape(id)
		}
	}
	return strings.Join(segments, "/")
}
