package web_test

import (
	"errors"
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"fairmile/internal/api"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

// site is a real server on a real database, and a visitor who keeps cookies but follows no redirects.
type site struct {
	*fixture.World
	tb     testing.TB
	url    string
	client *http.Client
	csrf   string
}

func newSite(tb testing.TB, tiles web.Tiles) *site {
	tb.Helper()
	w := fixture.New(tb)
	w.Config.TileURL = tiles.URL
	w.Config.TileCredit = tiles.Credit
	routes := http.NewServeMux()
	if err := errors.Join(api.Mount(routes, w.App), web.Mount(routes, w.App)); err != nil {
		tb.Fatal(err)
	}
	server := httptest.NewServer(routes)
	tb.Cleanup(server.Close)
	client := &http.Client{
		Jar:           fixture.Must(cookiejar.New(nil))(tb),
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return &site{World: w, tb: tb, url: server.URL, client: client}
}

// withWorker starts a worker such as a server has.
func (s *site) withWorker() *site {
	s.StartWorker(jobs.WorkerConfig{Alternatives: true, Tasks: true})
	return s
}

func (s *site) signInLink() string {
	return fixture.Must(s.Uses().Tokens.CreateLink(s.tb.Context(), s.url, "tester", model.Admin))(s.tb)
}

// codeOf returns the secret of a sign-in link.
func codeOf(link string) string {
	_, code, _ := strings.Cut(link, "code=")
	return code
}

func (s *site) signedIn() *site {
	s.tb.Helper()
	code := codeOf(s.signInLink())
	s.post("/sign-in", "code", code).want(http.StatusSeeOther)
	return s.rememberCSRF()
}

func (s *site) signedInAs(role model.Role) *site {
	s.tb.Helper()
	s.post("/sign-in", "token", s.Token(role).Secret).want(http.StatusSeeOther)
	return s.rememberCSRF()
}

func (s *site) rememberCSRF() *site {
	csrfField := regexp.MustCompile(`name="csrf" value="(\w+)"`)
	s.csrf = csrfField.FindStringSubmatch(s.get("/rates").body)[1]
	return s
}

type page struct {
	tb     testing.TB
	path   string
	status int
	header http.Header
	body   string
}

func (s *site) send(req *http.Request) page {
	s.tb.Helper()
	res, err := s.client.Do(req)
	if err != nil {
		s.tb.Fatal(err)
	}
	defer res.Body.Close()
	body := fixture.Must(io.ReadAll(res.Body))(s.tb)
	return page{tb: s.tb, path: req.URL.RequestURI(), status: res.StatusCode, header: res.Header, body: string(body)}
}

func (s *site) get(path string) page {
	s.tb.Helper()
	return s.send(s.newRequest(http.MethodGet, path, ""))
}

func (s *site) newRequest(method, path, body string) *http.Request {
	s.tb.Helper()
	return fixture.Must(http.NewRequestWithContext(s.tb.Context(), method, s.url+path, strings.NewReader(body)))(s.tb)
}

// callAPI sends a request with a token to a path below /api/v1.
func (s *site) callAPI(token, method, path, body string) page {
	s.tb.Helper()
	req := s.newRequest(method, "/api/v1"+path, body)
	req.Header.Set("Authorization", "Bearer "+token)
	return s.send(req)
}

// form makes a request of fields, given as pairs of name and value, and the session's token.
func (s *site) form(path string, pairs ...string) *http.Request {
	fields := url.Values{"csrf": {s.csrf}}
	for i := 0; i < len(pairs); i += 2 {
		fields.Set(pairs[i], pairs[i+1])
	}
	req := s.newRequest(http.MethodPost, path, fields.Encode())
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return req
}

func (s *site) post(path string, pairs ...string) page {
	s.tb.Helper()
	return s.send(s.form(path, pairs...))
}

// want checks the status, and that the page reads each piece of text.
func (p page) want(status int, pieces ...string) page {
	p.tb.Helper()
	if p.status != status {
		p.tb.Fatalf("%s: got %d, want %d:\n%s", p.path, p.status, status, p.body)
	}
	for _, piece := range pieces {
		if !strings.Contains(html.UnescapeString(p.body), piece) {
			p.tb.Errorf("%s: no %q in\n%s", p.path, piece, p.body)
		}
	}
	return p
}

func (p page) goesTo(want string) {
	p.tb.Helper()
	if got := p.want(http.StatusSeeOther).header.Get("Location"); got != want {
		p.tb.Errorf("%s goes to %s, want %s", p.path, got, want)
	}
}
