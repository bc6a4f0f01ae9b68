package roads_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
)

// behindProxy configures OSRM at an address that has a path and two secrets.
func behindProxy(t *testing.T, proxy http.HandlerFunc) roads.RouterConfig {
	t.Helper()
	server := httptest.NewServer(proxy)
	t.Cleanup(server.Close)
	return secretConfig(server.URL)
}

func secretConfig(address string) roads.RouterConfig {
	address = strings.Replace(address, "://", "://ann:s3cret-pw@", 1) + "/maps/?key=s3cret%2Bkey"
	return roads.RouterConfig{Engine: "osrm", URL: address, Attempts: 3, Backoff: time.Millisecond}
}

func wantFailureWithoutSecrets(t *testing.T, c roads.RouterConfig, kind error, parts ...string) {
	t.Helper()
	r := roads.Resolver{Router: mustRouter(t, c)}
	message := wantFailure(t, r, trip(model.FromRouter, town(2)...), kind, parts...)
	if strings.Contains(message+r.Router.Name(), "s3cret") {
		t.Errorf("a secret is in %q", message)
	}
}

func TestThePathCredentialsAndKeyReachAProxy(t *testing.T) {
	osrm := roadstest.NewOSRM(t, roadstest.Map{})
	config := behindProxy(t, func(w http.ResponseWriter, r *http.Request) {
		var hasKey bool
		r.URL.RawQuery, hasKey = strings.CutSuffix(r.URL.RawQuery, "&key=s3cret%2Bkey")
		_, password, _ := r.BasicAuth()
		if password != "s3cret-pw" || !hasKey {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		http.StripPrefix("/maps", osrm).ServeHTTP(w, r)
	})
	wantServersLegs(t, roads.Resolver{Router: mustRouter(t, config)}, trip(model.FromRouter, town(3)...))
}

func TestOnlyOutagesAreRetried(t *testing.T) {
	const page = "<html><body>s3cret</body></html>"
	for _, c := range []struct {
		status     int
		body, want string
		kind       error
	}{
		{429, "", "HTTP 429", roads.ErrUnavailable},
		{500, "", "HTTP 500", roads.ErrUnavailable},
		{503, page, "HTTP 503", roads.ErrUnavailable},
		{200, page, "web page", model.ErrInvalid},
		{400, page, "web page", model.ErrInvalid},
		{302, "", "HTTP 302", model.ErrInvalid},
		{401, page, "password or key", model.ErrInvalid},
		{404, page, "router.url", model.ErrInvalid},
		{200, `{"sources_to_targets": []}`, "not OSRM's", model.ErrInvalid},
		{200, strings.Repeat(" ", 2<<20), "far longer", model.ErrInvalid},
		{400, `{"code": "InvalidQuery", "message": "what is s3cret+key, s3cret%2Bkey or s3cret-pw?"}`, "InvalidQuery: what is", model.ErrInvalid},
	} {
		var requests atomic.Int32
		config := behindProxy(t, func(w http.ResponseWriter, _ *http.Request) {
			requests.Add(1)
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(c.status)
			fmt.Fprint(w, c.body)
		})
		wantFailureWithoutSecrets(t, config, c.kind, c.want)
		want := 1
		if errors.Is(c.kind, roads.ErrUnavailable) {
			want = config.Attempts
		}
		if int(requests.Load()) != want {
			t.Errorf("%s: %d requests, want %d", c.want, requests.Load(), want)
		}
	}
}

func TestBrokenConnections(t *testing.T) {
	silent := behindProxy(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	silent.Timeout = 10 * time.Millisecond
	wantFailureWithoutSecrets(t, silent, roads.ErrUnavailable, "Timeout")

	truncated := behindProxy(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "1000")
		fmt.Fprint(w, `{"code": "Ok"`)
	})
	wantFailureWithoutSecrets(t, truncated, roads.ErrUnavailable, "broke off")

	selfSigned := httptest.NewUnstartedServer(nil)
	selfSigned.Config.ErrorLog = log.New(io.Discard, "", 0)
	selfSigned.StartTLS()
	wantFailureWithoutSecrets(t, secretConfig(selfSigned.URL), model.ErrInvalid, "certificate")
	selfSigned.Close()
	wantFailureWithoutSecrets(t, secretConfig(selfSigned.URL), roads.ErrUnavailable, "connection refused")
}

func TestAShortOutagePassesAndALongOneLosesNothing(t *testing.T) {
	server, r := onOSRM(t, roadstest.Map{})
	server.FailNext(3)
	wantServersLegs(t, r, trip(model.FromRouter, town(3)...))

	var osrm *roadstest.OSRM
	osrm, r = onOSRM(t, roadstest.Map{MaxTableSize: 3, Closed: func(_, _ model.Position) bool {
		if osrm.Pairs() == 10 {
			osrm.FailNext(4)
		}
		return false
	}})
	route := trip(model.FromRouter, town(6)...)
	wantFailure(t, r, route, roads.ErrUnavailable, "HTTP 502")
	wantServersLegs(t, r, route)
	if osrm.Pairs() != 6*5 {
		t.Errorf("%d pairs were asked for", osrm.Pairs())
	}
}

func TestRetryAfterIsHeededUntilTheContextEnds(t *testing.T) {
	var requests atomic.Int32
	config := behindProxy(t, func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.Header().Set("Retry-After", "20")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	r := roads.Resolver{Router: mustRouter(t, config)}
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, _, err := r.Legs(ctx, trip(model.FromRouter, town(2)...))
	if !errors.Is(err, context.DeadlineExceeded) || errors.Is(err, model.ErrInvalid) || requests.Load() > 1 {
		t.Errorf("got %v after %d requests", err, requests.Load())
	}
}

func TestSettingsThatCannotWorkAreRefused(t *testing.T) {
	if err := (roads.RouterConfig{}).Validate(); err != nil {
		t.Errorf("having no server is refused: %v", err)
	}
	for want, spoil := range map[string]func(*roads.RouterConfig){
		"router.engine":    func(c *roads.RouterConfig) { c.Engine = "" },
		"router.url":       func(c *roads.RouterConfig) { c.URL = "ann:s3cret@localhost:5000" },
		"router.url must":  func(c *roads.RouterConfig) { c.URL = "http://ann:s3cret%@localhost" },
		"router.profile":   func(c *roads.RouterConfig) { c.Profile = "car/2026" },
		"router.max_pairs": func(c *roads.RouterConfig) { c.MaxPairs = -1 },
		"router.timeout":   func(c *roads.RouterConfig) { c.Timeout = 30 },
	} {
		c := secretConfig("http://localhost:5000")
		spoil(&c)
		_, err := roads.NewRouter(c)
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
