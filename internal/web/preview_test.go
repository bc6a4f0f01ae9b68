package web_test

import (
	"bytes"
	"mime/multipart"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/web"
)

// uploadRoutes sends a file to the import page.
func (s *site) uploadRoutes(name, content string) page {
	s.tb.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	fixture.Must(0, form.WriteField("csrf", s.csrf))(s.tb)
	fixture.Must(fixture.Must(form.CreateFormFile("file", name))(s.tb).Write([]byte(content)))(s.tb)
	fixture.Must(0, form.Close())(s.tb)
	req := s.newRequest(http.MethodPost, "/import", body.String())
	req.Header.Set("Content-Type", form.FormDataContentType())
	return s.send(req)
}

func (s *site) previewOf(name, content string) page {
	s.tb.Helper()
	return s.get(s.uploadRoutes(name, content).want(http.StatusSeeOther).header.Get("Location"))
}

var shownFields = regexp.MustCompile(`name="(shown_\w+)" value="(\w+)"`)

// submit sends a preview's form as a browser without JavaScript would, with some fields filled in.
func (s *site) submit(preview page, pairs ...string) page {
	s.tb.Helper()
	for _, field := range shownFields.FindAllStringSubmatch(preview.body, -1) {
		pairs = append(pairs, field[1], field[2])
	}
	path, _, _ := strings.Cut(preview.path, "?")
	return s.post(path, pairs...)
}

func TestWhatIsImportedIsWhatWasLastShown(t *testing.T) {
	const refused = http.StatusUnprocessableEntity
	s := newSite(t, web.Tiles{}).signedIn()
	first := s.previewOf("stops.csv", fixture.Paper).want(http.StatusOK, "It adds 2 customers and 3 locations.")
	s.submit(first, "again", "", "depot", "", "column.revenue", "(leave out)").goesTo(first.path + "?column.revenue=%28leave+out%29")

	second := s.submit(first, "column.revenue", "(leave out)").want(refused, "the settings have changed", "columns left out")
	s.Import(fixture.Header + fixture.RandomRoute("2026-12-15", "R2", 3, 1))
	third := s.submit(second, "column.revenue", "(leave out)").want(refused, "what is stored has changed")
	s.post(first.path).want(refused, "Nothing was imported")
	if got := s.Count("stops WHERE location = 'S1' AND customer = 'Acme'"); got != 0 {
		t.Fatal("a refused form was imported")
	}

	s.submit(third, "column.revenue", "(leave out)").goesTo("/weeks/2026-W51")
	if got := s.Count("stops WHERE location = 'S1' AND customer = 'Acme' AND revenue IS NULL"); got != 1 {
		t.Error("the setting that was last shown wasn't used")
	}
	s.submit(third, "column.revenue", "(leave out)").want(http.StatusNotFound, "has been imported")
}

func TestTheServerDemandsAChoiceForRepeatedDeliveries(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.Import(fixture.Paper)
	s.Import(strings.ReplaceAll(fixture.Paper, "12-14", "12-17"))
	preview := s.previewOf("renamed.csv", strings.ReplaceAll(fixture.Paper, "R1", "<i>A</i>")).want(http.StatusOK,
		"2026-W51 will have 1 route with 2 deliveries.",
		"2026-W51 will have 3 routes with 6 deliveries.",
		`It drops "R1" of Mon 14 Dec 2026.`,
		"It also drops all of Thu 17 Dec 2026")
	if strings.Contains(preview.body, "checked") || strings.Contains(preview.body, "<i>") {
		t.Errorf("a choice is made already, or a route's name is markup:\n%s", preview.body)
	}
	for _, others := range []string{"", "on"} {
		s.submit(preview, "others", others).want(http.StatusUnprocessableEntity, "Choose whether")
	}
	s.submit(preview, "others", "keep").goesTo("/weeks/2026-W51")
	if s.Count("revisions") != 3 || s.Count("latest_revisions WHERE routes = 3") != 1 {
		t.Error("the file wasn't added just once")
	}
}

func TestAFileThatDoesNotFitWaitsForADiscard(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.Config.Limits.MaxUploadMB = 1
	s.Config.Limits.WaitingPerTokenMB = 1
	first := s.previewOf("first.csv", fixture.Paper)
	s.uploadRoutes("second.csv", fixture.Paper).want(http.StatusTooManyRequests, "Import or discard one", "first.csv")
	s.post(first.path + "/discard").goesTo("/import")
	s.previewOf("second.csv", fixture.Paper).want(http.StatusOK)
}

// previewFile uploads a file on the import page, and checks that its preview fits and names no flag.
func (b *browser) previewFile(site, path, picture string) {
	b.t.Helper()
	b.do(chromedp.Navigate(site + "/import"))
	b.do(chromedp.SetUploadFiles(chromedp.CSS(`[name=file]`), []string{path}))
	b.press("Preview")
	b.waitForText("How the file is read")
	b.look(picture)
	text := fixture.Must(chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.body.innerText`)))(b.t)
	if strings.Contains(text, " --") || strings.Contains(text, "fairmile ") {
		b.t.Errorf("%s names a flag or a command:\n%s", picture, text)
	}
}

func TestSlipsOnTheImportPages(t *testing.T) {
	s := newSite(t, web.Tiles{})
	b := newBrowser(t)
	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")
	b.waitForText("Sign out")
	preview := func(name string) {
		b.previewFile(s.url, refdata.Path(t, "mistakes/"+name+".xlsx"), "preview-"+name)
	}
	for _, name := range []string{"three-weeks", "week-50", "week-50-other-spellings", "week-51-customer-numbers"} {
		preview(name)
		b.press("Import and compute")
		b.waitUntil(`location.pathname.startsWith("/weeks/")`)
	}
	imports := s.Count("imports")

	preview("week-50-renamed-routes")
	b.waitForText("This file may count deliveries twice")
	b.press("Import and compute")
	b.waitUntil(`document.activeElement.name == "others"`) // The browser asks for the choice.
	b.do(chromedp.Click(chromedp.CSS(`[name=others][value=drop]`)))
	b.fill("column.quantity", "(leave out)")
	b.press("Import and compute")
	b.waitForText("the settings have changed")
	b.do(chromedp.Focus(chromedp.CSS(`[name=depot]`)), chromedp.KeyEvent(kb.Enter))
	b.waitUntil(`location.search.includes("others=drop")`)
	if s.Count("imports") != imports {
		t.Fatal("something was imported without the button")
	}
	b.press("Import and compute")
	b.waitUntil(`location.pathname == "/weeks/2026-W50"`)
	if s.Count("latest_revisions WHERE week = '2026-W50' AND routes = 6") != 1 {
		t.Error("the week wasn't replaced")
	}

	preview("wrong-year")
	b.waitForText("Is the year 2027 a slip for 2026?")
	b.press("Import and compute")
	b.waitForText("it may be a mistake")
	b.look("imported-wrong-year")
	b.press("2027-W49")
	b.waitUntil(`location.pathname == "/weeks/2027-W49"`)

	b.previewFile(s.url, refdata.ModuleRoot(t)+"/examples/prospects.csv", "preview-prospects")
	b.waitForText("looks like a list of prospects")
	b.do(chromedp.Navigate(s.url + "/import"))
	b.look("upload")
	b.press("Discard")
	b.waitUntil(`!document.getElementById("waiting")`)
}
