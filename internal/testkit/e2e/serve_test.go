package e2e_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"

	"fairmile/internal/testkit/fixture"
)

const formType = "application/x-www-form-urlencoded"

func followNoRedirect(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }

// newCertificate writes a new cert.pem and key.pem for loopback, and returns a client that trusts nothing else.
func (u *user) newCertificate() *http.Client {
	key := fixture.Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))(u.tb)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certDER := fixture.Must(x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key))(u.tb)
	keyDER := fixture.Must(x509.MarshalPKCS8PrivateKey(key))(u.tb)
	certPEM := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certDER})
	keyPEM := pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER})
	u.write("cert.pem", string(certPEM))
	u.write("key.pem", string(keyPEM))

	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(certPEM)
	return &http.Client{
		CheckRedirect: followNoRedirect,
		Transport:     &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, ForceAttemptHTTP2: true},
	}
}

func TestServingTLSThroughARenewal(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).with("FAIRMILE_TLS_CERT=cert.pem", "FAIRMILE_TLS_KEY=key.pem")
	u.refuses("serve", "tls_cert and tls_key", "cert.pem")
	client := u.newCertificate()
	s := u.serve()
	s.client = client
	s.must(s.upload(fixture.Paper))
	code := s.await(`https://\S+code=(\w+)`)
	signedIn := s.send("POST /sign-in", strings.NewReader("code="+code), "Content-Type", formType)
	contains(t, signedIn.header.Get("Set-Cookie"), "Secure")

	s.client = u.newCertificate()
	s.retry(func() answer { return s.send("GET /healthz", nil) })
	s.url = strings.Replace(s.url, "https", "http", 1)
	if s.send("GET /healthz", nil).succeeded() {
		t.Error("it speaks plain HTTP too")
	}
}

type logLine struct {
	Msg, Route, Actor, Client string
	Status                    int
	RequestID                 string `json:"request_id"`
}

func TestServingLogsEachRequestAndNoSecret(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	database := newProxy(t, u.database)
	deadRouter := newProxy(t, u.database)
	deadRouter.cut()
	u = u.with(
		"DATABASE_URL="+database.url("database-SECRET"),
		"FAIRMILE_LOG_FORMAT=json",
		"FAIRMILE_LOG_LEVEL=debug",
		"FAIRMILE_BEHIND_PROXY=true",
		"FAIRMILE_TILE_URL=https://tiles.example.com/{z}/{x}/{y}?key=tile-SECRET",
		"FAIRMILE_ROUTER_ENGINE=osrm",
		"FAIRMILE_ROUTER_ATTEMPTS=1",
		"FAIRMILE_ROUTER_URL=http://user:router-SECRET@"+deadRouter.listener.Addr().String()+"?key=key-SECRET",
	)
	s := u.serve()
	s.client = &http.Client{CheckRedirect: followNoRedirect}

	link := strings.TrimSpace(u.run("token link reader").stdout)
	_, code, _ := strings.Cut(link, "code=")
	s.must(s.send("GET /sign-in?code="+code, nil))
	signedIn := s.send("POST /sign-in", strings.NewReader("code="+code), "Content-Type", formType, "X-Forwarded-Proto", "https")
	cookie := signedIn.header.Get("Set-Cookie")
	contains(t, cookie, "Secure")
	session := regexp.MustCompile(`=(\w+);`).FindStringSubmatch(cookie)[1]
	s.must(s.send("GET /rates", nil, "Cookie", "fairmile_session="+session))
	created := s.must(s.send("POST /api/v1/tokens", strings.NewReader(`{"name": "erp"}`)))
	made := regexp.MustCompile(`fm_\w+`).FindString(created)
	// A careless client puts its token in all the wrong places.
	s.send("GET /api/v1/customers/"+made+"?token="+made, nil, "X-Request-Id", made, "X-Forwarded-For", made)
	s.send("GET /"+made, nil)
	s.send("GET /api/v1/weeks", nil, "Authorization", "Bearer wrong-SECRET")

	u.run(unitRates)
	s.must(s.upload("date,location,lat,lon\n2026-12-14,DC,50.8,4.3\n2026-12-14,S1,50.9,4.4\n"))
	s.must(s.send("POST /api/v1/weeks/"+week+"/runs", nil, "X-Request-Id", "from-the-proxy", "X-Forwarded-For", "192.0.2.1, 192.0.2.7"))
	s.await("waiting for the road server")
	database.cut()
	failed := s.send("GET /api/v1/weeks", nil).header.Get("X-Request-Id")
	database.reconnect()
	if err := s.signal(syscall.SIGTERM); err != nil {
		t.Error(err)
	}

	database.cut()
	last := u.try("worker").stderr
	if decode[logLine](t, last).Msg != "stopped" || strings.Contains(last, "SECRET") {
		t.Errorf("a worker that can't start says %s", last)
	}

	for _, secret := range []string{"SECRET", s.token, made, code, session, "code="} {
		if strings.Contains(s.said(), secret) {
			t.Errorf("the log has %s", secret)
		}
	}
	var lines []logLine
	for line := range strings.Lines(s.said()) {
		lines = append(lines, decode[logLine](t, line))
	}
	for _, want := range []logLine{
		{"request", "POST /api/v1/weeks/{week}/runs", "token:test#1", "192.0.2.7", http.StatusAccepted, "from-the-proxy"},
		{"request", "GET /api/v1/weeks", "", "127.0.0.1", http.StatusServiceUnavailable, failed},
		{Msg: "a request failed", RequestID: failed},
	} {
		if !slices.Contains(lines, want) {
			t.Errorf("the log lacks %+v", want)
		}
	}
}

func TestServingMetricsAndReadiness(t *testing.T) {
	t.Parallel()
	s := testbedBehindProxy(t)
	release := s.serveUntilMidRun()
	fixture.Eventually(t, "only the held job is left", func() bool {
		return s.db.Count("river_job WHERE state <> 'completed'") == 1
	})
	contains(t, s.server.metrics(),
		`fairmile_queue_depth{queue="default",state="running"} 1`,
		`fairmile_queue_depth{queue="default",state="waiting"} 0`,
		"fairmile_runs_running 1",
	)
	if strings.Contains(s.server.metrics(), "last_successful") {
		t.Error("a run has succeeded already")
	}
	release()
	s.awaitRun()
	s.server.must(s.server.send("POST /api/v1/weeks/"+week+"/runs", strings.NewReader(`{"force": true}`)))
	fixture.Eventually(t, "the second run has reused the long route", func() bool {
		return strings.Contains(s.server.metrics(), "fairmile_last_run_reused_routes 1\n")
	})

	metrics := s.server.metrics()
	contains(t, metrics, `fairmile_http_request_duration_seconds_count{route="POST /api/v1/weeks/{week}/runs",status="202"} 1`)
	for _, name := range []string{
		"last_run_duration_seconds", "last_successful_run_age_seconds", "last_run_cache_hits", "cache_hits_total", "database_bytes",
		`job_duration_seconds_count{kind="routes",outcome="done"}`,
	} {
		aboveZero := regexp.MustCompile(`\nfairmile_` + regexp.QuoteMeta(name) + ` [0.]*[1-9]`)
		if !aboveZero.MatchString(metrics) {
			t.Errorf("%s isn't above 0 in\n%s", name, metrics)
		}
	}
	if problems, err := promlint.New(strings.NewReader(metrics)).Lint(); err != nil || len(problems) > 0 {
		t.Errorf("Prometheus's linter says %v, %v", problems, err)
	}
	worker := s.start("worker --listen 127.0.0.1:0")
	contains(t, asServer(worker, "").metrics(), "fairmile_last_run_routes 24")

	// Another server has been upgraded.
	s.db.Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)`)
	s.awaitReadiness(http.StatusServiceUnavailable)
	s.refuses("weeks", "version 9999", "upgrade fairmile")
}
