package web_test

import (
	"net/http"
	"strings"
	"testing"

	"fairmile/internal/app"
	"fairmile/internal/app/config"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

func TestSigningInAndOut(t *testing.T) {
	s := newSite(t, web.Tiles{})
	s.get("/customers?q=a").goesTo("/sign-in?next=%2Fcustomers%3Fq%3Da")
	s.post("/rates", "from", "2026-01-01", "currency", "EUR").goesTo("/sign-in")
	s.post("/sign-in", "token", "fm_guess").want(http.StatusUnprocessableEntity, "unknown")

	token := s.Token(model.Viewer)
	signedIn := s.post("/sign-in", "token", token.Secret, "next", "/rates")
	signedIn.goesTo("/rates")
	if !strings.Contains(signedIn.header.Get("Set-Cookie"), "HttpOnly; SameSite=Lax") {
		t.Errorf("the cookie is %s", signedIn.header.Get("Set-Cookie"))
	}
	for _, elsewhere := range []string{"https://example.com", "//example.com", `/\example.com`, "/\t/example.com"} {
		s.post("/sign-in", "token", token.Secret, "next", elsewhere).goesTo("/")
	}
	s.get("/").want(http.StatusOK, "Signed in as viewer")
	s.get("/api/v1/weeks").want(http.StatusUnauthorized) // The API has no CSRF check, so it must not take a cookie.
	fixture.Must(s.Store.RevokeToken(t.Context(), token.ID))(t)
	s.get("/").want(http.StatusSeeOther)

	s.signedIn().post("/sign-out").goesTo("/sign-in")
	s.get("/").want(http.StatusSeeOther)
	s.signedIn().Exec(`UPDATE sessions SET expires_at = now()`)
	s.get("/").want(http.StatusSeeOther)
}

func TestALinkWorksOnce(t *testing.T) {
	s := newSite(t, web.Tiles{})
	link := strings.TrimPrefix(s.signInLink(), s.url)
	code := codeOf(link)
	s.get(link).want(http.StatusOK, "works once")
	s.post("/sign-in", "code", code).goesTo("/")
	s.post("/sign-in", "code", code).want(http.StatusUnprocessableEntity, "has been used")

	replaced := codeOf(s.signInLink())
	withdrawn := codeOf(s.signInLink())
	s.post("/sign-in", "code", replaced).want(http.StatusUnprocessableEntity)
	fixture.Must(s.Store.WithdrawLinks(t.Context()))(t)
	s.post("/sign-in", "code", withdrawn).want(http.StatusUnprocessableEntity)
}

func TestAFormFromElsewhereIsRefused(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	rates := []string{"from", "2026-01-01", "currency", "EUR"}
	s.post("/rates", append(rates, "csrf", "")...).want(http.StatusForbidden, "reload the page")
	crossSite := s.form("/rates", rates...)
	crossSite.Header.Set("Sec-Fetch-Site", "cross-site")
	s.send(crossSite).want(http.StatusForbidden)
	if s.Count("rate_cards") != 0 {
		t.Error("it was acted on")
	}
	s.post("/rates", rates...).goesTo("/rates?saved=1")
}

func TestThePolicyAdmitsOnlyTheTileServer(t *testing.T) {
	s := newSite(t, web.Tiles{URL: "https://{s}.tiles.example.com/{z}/{x}/{y}.png"})
	policy := s.get("/sign-in").header.Get("Content-Security-Policy")
	deniesByDefault := strings.HasPrefix(policy, "default-src 'none'")
	admitsTiles := strings.Contains(policy, "img-src 'self' data: https://*.tiles.example.com;")
	if !deniesByDefault || !admitsTiles || strings.Contains(policy, "unsafe") {
		t.Errorf("got %s", policy)
	}
	err := web.Mount(http.NewServeMux(), &app.App{Config: config.Config{TileURL: "tiles/{z}"}})
	if err == nil || !strings.Contains(err.Error(), "tile_url") {
		t.Errorf("got %v", err)
	}
}
