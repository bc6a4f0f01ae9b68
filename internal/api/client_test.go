package api_test

import (
	"bytes"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"fairmile/internal/api"
	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

// client talks to a real server on a real database.
type client struct {
	*fixture.World
	t          *testing.T
	handler    http.Handler
	url, token string
	stopWorker func()
}

func newClient(t *testing.T) *client {
	t.Helper()
	return newLimitedClient(t, gate.DefaultLimits())
}

func newLimitedClient(t *testing.T, limits gate.Limits) *client {
	t.Helper()
	w := fixture.New(t)
	stopWorker := w.StartWorker(jobs.WorkerConfig{Alternatives: true, Tasks: true})
	w.Gate = gate.New(limits, w.Solver.Threads, w.Log)
	routes := http.NewServeMux()
	if err := api.Mount(routes, w.App); err != nil {
		t.Fatal(err)
	}
	handler, _ := routes.Handler(httptest.NewRequest(http.MethodGet, "/api/", nil))
	server := httptest.NewServer(routes)
	t.Cleanup(server.Close)
	return &client{
		World:      w,
		t:          t,
		handler:    handler,
		url:        server.URL,
		token:      w.Token(model.Admin).Secret,
		stopWorker: stopWorker,
	}
}

type response struct {
	t      *testing.T
	route  string
	status int
	header http.Header
	body   string
}

// send makes a request such as "GET /api/v1/weeks".
func (c *client) send(route, contentType string, body io.Reader) response {
	c.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	req := fixture.Must(http.NewRequestWithContext(c.t.Context(), method, c.url+path, body))(c.t)
	req.Header.Set("Content-Type", contentType)
	if c.token != "" {
		req.Header.Set("Authorization", "Bearer "+c.token)
	}
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		c.t.Fatal(err)
	}
	defer res.Body.Close()
	answer := fixture.Must(io.ReadAll(res.Body))(c.t)
	return response{t: c.t, route: route, status: res.StatusCode, header: res.Header, body: string(answer)}
}

func (c *client) get(path string) response {
	c.t.Helper()
	return c.json("GET "+path, "")
}

// json sends a body to a route below /api/v1.
func (c *client) json(route, body string) response {
	c.t.Helper()
	return c.send(strings.Replace(route, " ", " /api/v1", 1), "application/json", strings.NewReader(body))
}

// upload posts files, given as pairs of field and content, to a path below /api/v1.
func (c *client) upload(path string, files ...string) response {
	c.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(files); i += 2 {
		field := files[i]
		content := files[i+1]
		part := fixture.Must(form.CreateFormFile(field, field+".csv"))(c.t)
		fixture.Must(io.WriteString(part, content))(c.t)
	}
	if err := form.Close(); err != nil {
		c.t.Fatal(err)
	}
	return c.send("POST /api/v1"+path, form.FormDataContentType(), &body)
}

// want checks the status, and that the body has each piece of text.
func (r response) want(status int, pieces ...string) response {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("%s: got %d, want %d: %s", r.route, r.status, status, r.body)
	}
	if kind := r.header.Get("Content-Type"); status >= 400 && kind != "application/problem+json" {
		r.t.Errorf("%s: an error came as %s", r.route, kind)
	}
	for _, piece := range pieces {
		if !strings.Contains(r.body, piece) {
			r.t.Errorf("%s: no %s in %s", r.route, piece, r.body)
		}
	}
	return r
}

func decode[T any](r response) T {
	r.t.Helper()
	var body T
	if err := json.Unmarshal([]byte(r.body), &body); err != nil {
		r.t.Fatal(err)
	}
	return body
}

// compute starts a run, and polls its Location until it has finished, costly proxies included.
func (c *client) compute(week, options string) {
	c.t.Helper()
	started := c.json("POST /weeks/"+week+"/runs", options).want(http.StatusAccepted)
	poll := started.header.Get("Location")
	fixture.Eventually(c.t, "the run finishes", func() bool {
		run := decode[store.Run](c.send("GET "+poll, "", nil).want(http.StatusOK))
		return run.Status == store.Finished && run.PendingAlternatives == 0
	})
}

// waitForTask polls the task that a response started, and returns the answer that says it has ended.
func (c *client) waitForTask(started response) response {
	c.t.Helper()
	poll := started.want(http.StatusAccepted).header.Get("Location")
	var last response
	fixture.Eventually(c.t, "the task ends", func() bool {
		last = c.send("GET "+poll, "", nil).want(http.StatusOK)
		return !decode[store.Task](last).Running()
	})
	return last
}
