package e2e_test

import (
	"bytes"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"fairmile/internal/testkit/fixture"
)

// process is a command that runs in the background until the test ends.
type process struct {
	tb   testing.TB
	cmd  *exec.Cmd
	wait func() error

	mu     sync.Mutex
	stderr strings.Builder
}

func (u *user) start(line string) *process {
	u.tb.Helper()
	return u.background(u.command(binary, strings.Fields(line)...))
}

func (u *user) background(cmd *exec.Cmd) *process {
	u.tb.Helper()
	p := &process{tb: u.tb, cmd: cmd, wait: sync.OnceValue(cmd.Wait)}
	cmd.Stderr = p
	if err := cmd.Start(); err != nil {
		u.tb.Fatal(err)
	}
	u.tb.Cleanup(func() {
		_ = p.signal(syscall.SIGTERM)
		if strings.Contains(p.said(), "DATA RACE") {
			u.tb.Error("the race detector has found something")
		}
		if u.tb.Failed() {
			u.tb.Logf("%s said:\n%s", cmd.Args[1:], p.said())
		}
	})
	return p
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.stderr.Write(data)
}

func (p *process) said() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.stderr.String()
}

// await waits for the process to log something, and returns the pattern's last group.
func (p *process) await(pattern string) string {
	p.tb.Helper()
	var match []string
	fixture.Eventually(p.tb, "fairmile says "+pattern, func() bool {
		match = regexp.MustCompile(pattern).FindStringSubmatch(p.said())
		return match != nil || strings.Contains(p.said(), "fairmile: ")
	})
	if match == nil {
		p.tb.Fatalf("fairmile failed before it said %s", pattern)
	}
	return match[len(match)-1]
}

// signal sends a signal, and returns how the process ended.
func (p *process) signal(signal syscall.Signal) error {
	_ = p.cmd.Process.Signal(signal) // it may have ended already
	return p.wait()
}

// server is `fairmile serve`, with a token.
type server struct {
	*process
	url, token string
	client     *http.Client
}

const listening = `listening on (https?://127\.0\.0\.1:\d+)`

func (u *user) serve() *server {
	u.tb.Helper()
	s := u.serveWith("")
	s.token = u.token("admin")
	return s
}

func (u *user) serveWith(token string) *server {
	u.tb.Helper()
	p := u.start("serve --listen 127.0.0.1:0")
	return asServer(p, token)
}

// asServer waits until a process listens.
func asServer(p *process, token string) *server {
	p.tb.Helper()
	return &server{process: p, url: p.await(listening), token: token, client: http.DefaultClient}
}

func (u *user) token(role string) string {
	u.tb.Helper()
	return strings.TrimSpace(u.run("token create test --role " + role).stdout)
}

// answer is what came of a request. Its status is 0 if there was no reply, and its body then says why.
type answer struct {
	status int
	header http.Header
	body   string
}

// send makes a request such as "GET /readyz". headers are pairs of name and value. Any goroutine may call it.
func (s *server) send(route string, body io.Reader, headers ...string) answer {
	method, path, _ := strings.Cut(route, " ")
	req, err := http.NewRequestWithContext(s.tb.Context(), method, s.url+path, body)
	if err != nil {
		return answer{body: err.Error()}
	}
	req.Header.Set("Authorization", "Bearer "+s.token)
	for i := 0; i < len(headers); i += 2 {
		req.Header.Set(headers[i], headers[i+1])
	}
	res, err := s.client.Do(req)
	if err != nil {
		return answer{body: err.Error()}
	}
	defer res.Body.Close()
	text, err := io.ReadAll(res.Body)
	if err != nil {
		return answer{body: err.Error()}
	}
	return answer{status: res.StatusCode, header: res.Header, body: string(text)}
}

func (a answer) succeeded() bool { return a.status/100 == 2 }

// isOutage reports whether the server was down, or said that it was unavailable.
func (a answer) isOutage() bool { return a.status == 0 || a.status == http.StatusServiceUnavailable }

func (s *server) upload(stops string) answer {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("file", "stops.csv") // a buffer can't fail
	fmt.Fprint(file, stops)
	form.Close()
	return s.send("POST /api/v1/imports", &body, "Content-Type", form.FormDataContentType())
}

// must returns the body of an answer, which must be a success.
func (s *server) must(a answer) string {
	s.tb.Helper()
	if !a.succeeded() {
		s.tb.Fatalf("got %d: %s", a.status, a.body)
	}
	return a.body
}

// get fetches a path below /api/v1, which must succeed.
func (s *server) get(path string) string {
	s.tb.Helper()
	return s.must(s.send("GET /api/v1"+path, nil))
}

// metrics fetches /metrics, which must succeed.
func (s *server) metrics() string {
	s.tb.Helper()
	return s.must(s.send("GET /metrics", nil))
}

// startRun asks for a run of a week.
func (s *server) startRun(week string) answer { return s.send("POST /api/v1/weeks/"+week+"/runs", nil) }

// retry repeats a request until it succeeds, as a client does through an outage.
func (s *server) retry(request func() answer) (body string) {
	s.tb.Helper()
	fixture.Eventually(s.tb, "a request succeeds", func() bool {
		a := request()
		if !a.isOutage() {
			body = s.must(a)
		}
		return a.succeeded()
	})
	return body
}
