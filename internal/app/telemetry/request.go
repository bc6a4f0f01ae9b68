package telemetry

import (
	"cmp"
	"context"
	"crypto/rand"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"regexp"
	"strconv"
	"strings"

	"github.com/felixge/httpsnoop"
)

// Request is all that the log says of a request. It has no path, query, header or
// body, since any of those may hold a secret.
type Request struct {
	ID     string
	Client string
	// Route is the pattern that matched, and Actor the token's holder. Whoever learns them fills them in.
	Route, Actor string
}

type requestKey struct{}

// RequestOf returns the request that a context belongs to, or a blank one.
func RequestOf(ctx context.Context) *Request {
	if request, ok := ctx.Value(requestKey{}).(*Request); ok {
		return request
	}
	return &Request{}
}

// Observe gives each request an id, a line in the log and a place in the metrics.
// Only behind a proxy does it believe what the headers say of the client and the id.
func (m *Monitor) Observe(behindProxy bool, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request := identify(r, behindProxy)
		ctx := context.WithValue(r.Context(), requestKey{}, request)
		w.Header().Set("X-Request-Id", request.ID)
		reply := httpsnoop.CaptureMetrics(next, w, r.WithContext(ctx))

		route := cmp.Or(request.Route, "other")
		m.requests.WithLabelValues(route, strconv.Itoa(reply.Code)).Observe(reply.Duration.Seconds())
		level := slog.LevelInfo
		if request.Route == "" && reply.Code < http.StatusBadRequest {
			level = slog.LevelDebug // a probe, a scrape or a style sheet
		}
		m.log.LogAttrs(ctx, level, "request", slog.String("route", route), slog.Int("status", reply.Code),
			slog.Float64("ms", float64(reply.Duration.Microseconds())/1000), slog.Int64("bytes", reply.Written),
			slog.String("actor", request.Actor), slog.String("client", request.Client))
	})
}

var plainID = regexp.MustCompile(`^[A-Za-z0-9-]{8,64}$`)

func identify(r *http.Request, behindProxy bool) *Request {
	request := &Request{ID: rand.Text()[:16]}
	request.Client, _, _ = net.SplitHostPort(r.RemoteAddr)
	if !behindProxy {
		return request
	}
	if id := r.Header.Get("X-Request-Id"); plainID.MatchString(id) {
		request.ID = id
	}
	// The proxy wrote the last entry. The client may have written the others.
	hops := strings.Join(r.Header.Values("X-Forwarded-For"), ",")
	if client, err := netip.ParseAddr(strings.TrimSpace(hops[strings.LastIndexByte(hops, ',')+1:])); err == nil {
		request.Client = client.String()
	}
	return request
}
