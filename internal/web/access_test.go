package web_test

import (
	"html"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

var rolesByRank = []model.Role{model.Viewer, model.Analyst, model.Admin}

// needs lists the routes by the least role that may call them. It is written apart from the routes, to check them.
// A GET that isn't listed is a viewer's, and any other route must be listed.
var needs = map[model.Role][]string{
	model.Viewer: {
		"POST /customers/{id}/reports",
		"POST /reports/{id}/again",
		"POST /tasks/{id}/cancel",
		"POST /gross-margin",
		"POST /sign-out",
	},
	model.Analyst: {
		"POST /weeks/{week}/run",
		"POST /weeks/{week}/withdraw",
		"POST /weeks/{week}/revert",
		"POST /runs/{id}/cancel",
		"POST /verifications",
		"POST /outdated",
		"POST /customers/{id}/name",
		"POST /merges",
		"POST /merges/all",
		"POST /merges/dismiss",
		"POST /merges/undo",
		"GET /import",
		"POST /import",
		"GET /import/{id}",
		"POST /import/{id}",
		"POST /import/{id}/discard",
		"GET /draft-plans/{id}",
		"POST /draft-plans/{id}",
		"POST /draft-plans/{id}/cancel",
		"GET /planned-imports/{id}",
		"GET /what-if",
		"GET /what-if/grid",
		"POST /what-if",
		"GET /scenarios",
		"POST /scenarios/delete",
		"GET /prospects",
		"POST /prospects",
		"GET /rankings/{id}",
		"POST /weeks/{week}/savings",
		"GET /savings/{id}",
		"POST /replans",
		"GET /replans/{id}",
	},
	model.Admin: {
		"POST /rates",
		"POST /rates/withdraw",
		"POST /weeks/{week}/close",
		"POST /weeks/{week}/restate",
		"POST /outdated/restate",
		"GET /tokens",
		"POST /tokens",
		"POST /tokens/revoke",
	},
}

func (s *site) visit(pattern string) page {
	s.tb.Helper()
	_, path, _ := strings.Cut(strings.TrimSuffix(pattern, "{$}"), "/")
	path = "/" + regexp.MustCompile(`\{\w+\}`).ReplaceAllString(path, "99")
	if strings.HasPrefix(pattern, "POST ") {
		return s.post(path)
	}
	return s.get(path)
}

func TestEveryRegisteredPageKeepsItsRule(t *testing.T) {
	s := newSite(t, web.Tiles{})
	patterns := slices.DeleteFunc(web.Patterns(), func(p string) bool { return strings.HasSuffix(p, " /sign-in") })
	toSignIn := func(p page) bool {
		return p.status == http.StatusTooManyRequests || strings.HasPrefix(p.header.Get("Location"), "/sign-in")
	}
	for _, pattern := range patterns {
		if p := s.visit(pattern); !toSignIn(p) {
			t.Errorf("%s without a session: got %d", pattern, p.status)
		}
	}
	for rank, role := range rolesByRank {
		s.signedInAs(role)
		for _, pattern := range patterns {
			least := slices.IndexFunc(rolesByRank, func(role model.Role) bool {
				return slices.Contains(needs[role], pattern)
			})
			if least < 0 && strings.Contains(pattern, " ") && !strings.HasPrefix(pattern, "GET ") {
				t.Errorf("%s has no rule", pattern)
			}
			p := s.visit(pattern)
			switch {
			case rank < least:
				p.want(http.StatusForbidden, "needs the "+string(rolesByRank[least])+" role")
			case pattern == "POST /sign-out":
				s.signedInAs(role)
			case p.status == http.StatusForbidden || toSignIn(p):
				t.Errorf("%s as %s: got %d", pattern, role, p.status)
			}
		}
	}
}

func TestAViewerIsOfferedNothingThatWouldBeRefused(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedInAs(model.Viewer)
	forms := regexp.MustCompile(`(?s)<form[^>]*method="post" action="([^"]*)".*?</form>`)
	check := func(path string) {
		body := s.get(path).want(http.StatusOK).body
		for _, link := range links.FindAllStringSubmatch(body, -1) {
			if s.get(html.UnescapeString(link[1])).status == http.StatusForbidden {
				t.Errorf("%s links to %s", path, link[1])
			}
		}
		for _, form := range forms.FindAllStringSubmatch(body, -1) {
			markup := form[0]
			action := form[1]
			offered := strings.Contains(markup, "<button") && action != "/sign-out"
			if offered && s.post(action).status == http.StatusForbidden {
				t.Errorf("%s has a form for %s", path, action)
			}
		}
	}
	check("/")
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper)
	check("/weeks/2026-W51")
	run := s.Start("2026-W51")
	check("/runs/1")
	s.withWorker().Wait(run, false)
	for _, path := range []string{"/weeks/2026-W51", "/customers/Acme", "/rates", "/audit"} {
		check(path)
	}
}

func TestAnAdminMakesAndEndsASession(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.post("/tokens", "name", "planner", "expires", "soon").
		want(http.StatusUnprocessableEntity, "write it as 90d", `value="planner"`)
	made := s.post("/tokens", "name", "planner", "role", "analyst").want(http.StatusOK)
	secret := regexp.MustCompile(`fm_\w+`).FindString(made.body)
	if strings.Contains(s.get("/tokens").want(http.StatusOK, "planner").body, secret) {
		t.Error("the secret is shown twice")
	}
	s.post("/sign-in", "token", secret).goesTo("/")
	s.get("/import").want(http.StatusOK, "planner (analyst)")
	s.Tamper(`UPDATE tokens SET expires_at = now()`)
	s.get("/import").goesTo("/sign-in?next=%2Fimport")

	s.signedIn().post("/rates", "currency", strings.Repeat("E", 1<<20)).want(http.StatusRequestEntityTooLarge, "1 MiB")
	s.post("/tokens/revoke", "id", "3").goesTo("/tokens")
	s.get("/tokens").goesTo("/sign-in?next=%2Ftokens")
}
