package web_test

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/demo"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/report"
	"fairmile/internal/web"
)

var developersWords = regexp.MustCompile(
	`(?i)token:|user:|digest|cache|\bseed\b|engine|prox(y|ies)|christofides|\bmoat\b|\bcore\b|great-circle|τ|JSON|\s--\w|fairmile [a-z]+ [a-z-]+ (NAME|--)`)

// signInAs signs the browser in under a name and a role.
func (b *browser) signInAs(s *site, name string, role model.Role) {
	b.t.Helper()
	b.do(chromedp.Navigate(fixture.Must(s.Uses().Tokens.CreateLink(b.t.Context(), s.url, name, role))(b.t)))
	b.press("Sign in")
	b.waitForText("Sign out")
}

// lookPlain is look for a page that an account manager reads, with all of its folded parts open.
func (b *browser) lookPlain(name string) {
	b.t.Helper()
	b.waitUntil(`[...document.querySelectorAll("details")].every((e) => e.open = true)`)
	b.look(name)
	text := fixture.Must(chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.body.innerText`)))(b.t)
	if found := developersWords.FindAllString(text, -1); found != nil {
		b.t.Errorf("%s says %q", name, found)
	}
}

// lookAtRunPages visits the pages that show two runs, one of the later's routes, and the change between them.
func (b *browser) lookAtRunPages(s *site, prefix string, from, to store.Run) {
	b.t.Helper()
	routes := fixture.Must(s.Store.RunRoutes(b.t.Context(), to.ID, "", store.Paging{}))(b.t).Items
	longest := slices.MaxFunc(routes, func(a, b store.RunRoute) int { return a.Stops - b.Stops })
	which := url.Values{"date": {longest.Date.String()}, "route": {longest.Route}}.Encode()
	for _, page := range []struct{ name, path string }{
		{"runs", "/runs"},
		{"run", fmt.Sprint("/runs/", to.ID)},
		{"route", fmt.Sprint("/runs/", to.ID, "/route?", which)},
		{"movers", fmt.Sprint("/movers?from=", from.Week, "&to=", to.Week)},
	} {
		b.do(chromedp.Navigate(s.url + page.path))
		b.lookPlain(prefix + page.name)
	}
	b.press("why")
	b.waitForText("Why the cost of")
	b.lookPlain(prefix + "changes")
}

func TestTheDemosRunsAndChangesReadPlainly(t *testing.T) {
	s := newSite(t, web.Tiles{})
	b := newBrowser(t)
	fixture.Must(0, demo.Seed(t.Context(), s.Uses().Rates, s.Importer, fixture.Week("2026-W52").Monday()))(t)
	weeks := fixture.Must(s.Store.LatestRevisions(t.Context(), store.Paging{}))(t).Items
	s.Settings.Tolerance = 0.1
	from, to := s.Run(weeks[0].Week.String()), s.Run(weeks[len(weeks)-1].Week.String())

	b.do(chromedp.Navigate(s.url + "/sign-in"))
	b.lookPlain("sign-in")
	b.signInAs(s, "vera", model.Viewer)
	b.lookAtRunPages(s, "demo-", from, to)
	b.do(chromedp.Navigate(fmt.Sprint(s.url, "/movers?only=up&from=", from.Week, "&to=", to.Week)))
	b.press("why")
	b.waitForText("the rate per km rose from 0.52 to 0.57")
	b.lookPlain("demo-rise")

	b.signInAs(s, "adam", model.Admin)
	b.press("Tokens")
	b.waitForText("Take access away")
	b.look("tokens")
}

func TestASwitchToCustomerNumbersIsExplainedByName(t *testing.T) {
	s := newSite(t, web.Tiles{})
	b := newBrowser(t)
	s.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
	for _, name := range []string{"week-50.xlsx", "week-51-customer-numbers.xlsx"} {
		in := ingest.Input{Routes: ingest.File{Name: name, Data: refdata.Read(t, "mistakes/"+name)}}
		fixture.Must(s.Importer.Routes(t.Context(), in, importing.RouteOptions{}))(t)
	}
	from, to := s.Run("2026-W50"), s.Run("2026-W51")
	s.SetRates("2026-12-14", "1")

	b.signInAs(s, "vera", model.Viewer)
	b.lookAtRunPages(s, "numbers-", from, to)
	b.waitForText("The figures of 2026-W51 are outdated")
	b.waitForText("changed owner from")
	b.press("explain")
	b.waitUntil(`location.pathname.startsWith("/locations/")`)
	b.waitForText("changed owner from")
	b.lookPlain("numbers-location")
}

func TestPagesOfOutdatedRunsSayWhetherTheWeekStillShowsThem(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper)
	s.Run("2026-W51")
	s.SetRates("2026-01-01", "2")
	paths := []string{
		"/runs/1", "/runs/1/route?route=R1", "/runs/1/route/stability?route=R1", "/movers?from_run=1&to_run=1",
		"/customers/Acme/changes?from_run=1&to_run=1", "/customers/Acme/changes?from_run=1&to_run=1&fragment=1",
	}
	for _, path := range paths {
		s.get(path).want(http.StatusOK, "The figures of 2026-W51 are outdated: the rates have changed")
	}
	s.Run("2026-W51")
	for _, path := range paths {
		p := s.get(path).want(http.StatusOK, "are outdated, and no longer in use")
		if strings.Contains(p.body, `id="outdated"`) {
			t.Errorf("%s offers to compute a week that is current", path)
		}
	}
}

func TestAGroupThatWouldDoBetterAloneIsNamed(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	s.Import("date,type,location,name,x,y\n2026-12-14,depot,DC,,0,0\n2026-12-14,stop,S1,Mill Lane,1,0\n2026-12-14,stop,S2,Far End,99,0\n")
	s.Settings.Method = alloc.Equal
	s.Run("2026-W51")
	s.get("/runs/1/route/stability?route=1").want(http.StatusOK, "Yes. These stops pay 50.0%", "<li>Mill Lane</li>")
	s.get("/runs/1/route?route=1").want(http.StatusOK, "1. Mill Lane", "“Equal parts”, not by fair share")
}

func TestTheTasksPageLetsOnlyOwnersAndAdminsCancel(t *testing.T) {
	s := newSite(t, web.Tiles{})
	b := newBrowser(t)
	s.Config.MaxTasks = 1
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper)
	s.Run("2026-W51")
	anothers := s.For(model.Principal{Name: "<b>Victor</b>", Actor: "token:victor#9", Role: model.Viewer}).Tasks
	req := fixture.Must(s.Uses().Reporter.Prepare(t.Context(), report.Request{Customer: "Birch"}))(t)
	fixture.Must(jobs.Report.Start(t.Context(), anothers, req))(t)
	const cancelButtons = `document.querySelectorAll("#unfinished button").length`

	b.signInAs(s, "vera", model.Viewer)
	b.do(chromedp.Navigate(s.url + "/customers/Acme"))
	b.press("Prepare the report")
	b.waitForText("Waiting for its turn")
	b.press("Tasks")
	b.waitForText("Asked for by <b>Victor</b>")
	b.waitUntil(cancelButtons + " == 1")
	b.press("Cancel")
	b.waitForText("Cancelled by vera")
	b.waitUntil(cancelButtons + " == 0")

	b.signInAs(s, "adam", model.Admin)
	b.press("Tasks")
	b.waitUntil(cancelButtons + " == 1")
	b.lookPlain("tasks")

	s.signedInAs(model.Analyst)
	s.post("/tasks/1/cancel").want(http.StatusForbidden, "only its owner or an admin")
	s.post("/verifications").goesTo("/verifications/3")
	s.post("/verifications").want(http.StatusTooManyRequests, "That has to wait", "you have 1 unfinished task", "on the Tasks page")

	b.press("Cancel")
	b.waitForText("Cancelled by adam")
}

func TestAFailedTaskIsWordedForPages(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	task := fixture.Must(jobs.Verification.Start(t.Context(), s.Uses().Tasks, audit.VerifyRequest{}))(t)
	failure := model.Errorf(model.ErrInvalid, "to mend it, %s", model.Wording{Commands: "use --force", Pages: "press the button"})
	fixture.Must(0, s.Store.InTx(t.Context(), func(tx store.Tx) error {
		return fixture.Must(tx.LockBacklog(t.Context(), task.Owner))(t).Fail(t.Context(), task.ID, failure)
	}))(t)
	s.get("/tasks").want(http.StatusOK, "to mend it, press the button")
	s.get("/verifications/1").want(http.StatusOK, "to mend it, press the button")
	s.callAPI(s.Token(model.Viewer).Secret, http.MethodGet, "/tasks", "").want(http.StatusOK, "to mend it, use --force")
}

func TestAnErrorPageFitsAndLeadsBack(t *testing.T) {
	s := newSite(t, web.Tiles{})
	b := newBrowser(t)
	b.signInAs(s, "vera", model.Viewer)
	b.do(chromedp.Navigate(s.url + "/customers/Acme/changes?from=" + strings.Repeat("W", 200)))
	b.waitForText("That didn't work")
	b.lookPlain("error")
	b.press("overview")
	b.waitForText("Welcome")
}
