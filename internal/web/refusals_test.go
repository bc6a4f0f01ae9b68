package web_test

import (
	"net/http"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

func TestAWeekWithoutRatesSendsNobodyToTheCommandLine(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.Import(fixture.Paper)
	for _, p := range []page{
		s.get("/weeks/2026-W51").want(http.StatusOK, "add one on the Rates page"),
		s.post("/weeks/2026-W51/run").want(http.StatusUnprocessableEntity, "add one on the Rates page"),
		s.get("/what-if").want(http.StatusNotFound),
	} {
		if strings.Contains(p.body, "fairmile r") {
			t.Errorf("%s names a command:\n%s", p.path, p.body)
		}
	}
}
